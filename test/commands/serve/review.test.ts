import { cpSync, existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../../support/cli.js';
import { SMALL_CLUB, saveMatch, startClub } from '../../support/club.js';
import { connect, eventually } from '../../support/live.js';
import { play } from '../../support/mistakes.js';
import { CORNER_TO_CORNER, driveFolder } from '../../support/survey-drive.js';

describe("a club's server", () => {
  it('refuses to record without a device, a player or a placed anchor, and keeps no empty recording', async () => {
    const club = await startClub();
    const start = async () => (await club.send('POST', '/api/take')).text;
    expect(await start()).toContain('no device');
    const devices = [{ id: 'd1', source: 'bridgeSerial', path: join(club.outside, 'unplugged') }];
    await club.save((now) => ({
      ...now,
      devices,
      athletes: [{ id: '4' }],
      resting: ['4'],
      anchors: [{ id: 'A1', z: 2 }],
    }));
    expect(await start()).toContain('Nobody plays');
    await club.save((now) => ({ ...now, resting: [] }));
    expect(await start()).toContain('Anchor A1 has no place');
    await club.save((now) => ({ ...now, anchors: [] }));
    const { id } = JSON.parse(await start()).state.take;
    expect(await start()).toContain('already');
    expect((await club.save((now) => now)).text).toContain('cannot change during a recording');
    expect((await club.send('DELETE', `/api/recordings/${id}`)).text).toContain('still being recorded');
    await eventually(async () => (await club.state()).take.problem).toContain('nothing is being saved');
    expect((await club.send('DELETE', '/api/take')).json.state).toMatchObject({
      take: null,
      failure: expect.stringContaining('No data came'),
    });
    expect(readdirSync(club.folder)).toEqual(['club.json']);
  });

  it('records corrected samples, and finishes the recording when it is stopped', async () => {
    const corrections = [{ stream: 'ranges', athlete: '5', factor: 0.01 }];
    const club = await startClub({ 'club.json': { ...SMALL_CLUB, corrections } });
    const { id } = (await club.send('POST', '/api/take', { name: '../Crème / 1' })).json.state.take;
    expect(id).toMatch(/^\d{4}-\d\d-\d\d-creme-1-simulated$/);
    await eventually(
      async () => (await club.send('POST', '/api/take/mark', { name: 'Break 1', kind: 'break' })).status,
    ).toBe(200);
    await eventually(async () => (await club.list()).recordings[0].seconds).toBeGreaterThan(1);
    await club.stop();
    expect(club.read(id, 'recording.json')).toMatchObject({
      name: '../Crème / 1 (simulated)',
      periods: [{ name: 'Break 1', kind: 'break' }],
    });
    expect(readdirSync(join(club.folder, id))).toEqual(['gyros.csv', 'ranges.csv', 'recording.json']);
    const rows = readFileSync(join(club.folder, id, 'ranges.csv'), 'utf8')
      .split('\n')
      .map((line) => line.split(','));
    const longest = (athlete) =>
      Math.max(...rows.filter((row) => row[1] === athlete).map((row) => Number(row[3])));
    expect([longest('4') > 10, longest('5') < 0.5]).toEqual([true, true]);
  });

  it('makes a report once, again after a change, and names a recording that is broken', async () => {
    const club = await startClub({ 'broken/recording.json': '{' });
    await saveMatch(join(club.folder, 'one'), play({ athletes: 1, seconds: 4 }));
    const madeAt = () => statSync(join(club.folder, '.results/one/report.html')).mtimeMs;
    expect((await club.send('GET', '/results/one/report.html')).status).toBe(404);
    expect(await club.job({ kind: 'report', recording: 'one' })).toMatchObject({ stage: 'done' });
    const first = madeAt();
    await club.job({ kind: 'report', recording: 'one' });
    expect(madeAt()).toBe(first);
    await club.send('PATCH', '/api/recordings/one', { name: 'Renamed' });
    await club.job({ kind: 'report', recording: 'one' });
    const page = await club.send('GET', '/results/one/report.html');
    expect([page.text, page.headers.get('content-security-policy')]).toEqual([
      expect.stringContaining('Renamed'),
      expect.stringContaining("default-src 'none'"),
    ]);

    expect((await club.list()).recordings.find(({ id }) => id === 'broken').problem).toContain(
      'not valid JSON',
    );
    await club.job({ kind: 'season' });
    expect((await club.send('GET', '/results/season.html')).text).toContain('Skipped broken');
    expect((await club.send('GET', '/results/season.csv')).text).toContain('Renamed');
    const replay = await connect(`${club.url}?recording=broken`);
    await eventually(() => replay.last('failure')?.message).toContain('not valid JSON');
    expect(replay.messages[0].type).toBe('hello');
  });

  it('dates a recording by the name of its folder, as the season does', async () => {
    const club = await startClub({
      '20260304-drills/recording.json': { version: 1, anchors: [], athletes: [{ id: '4' }] },
    });
    expect((await club.list()).recordings).toMatchObject([{ date: '2026-03-04' }]);
  });

  it('takes a dropped recording as it is, and erases a deleted one only when asked', async () => {
    const club = await startClub();
    const [from, upload] = [
      join(ROOT, 'test/fixtures/v1/recording'),
      (await club.send('POST', '/api/uploads')).json.result,
    ];
    for (const name of readdirSync(from))
      await club.send('PUT', `/api/uploads/${upload}/old%2F${name}`, readFileSync(join(from, name)));
    const { id } = (await club.job({ kind: 'import', upload })).result;
    expect((await club.send('GET', `/recordings/${id}/ranges.csv`)).text).toBe(
      readFileSync(join(from, 'ranges.csv'), 'utf8'),
    );
    await club.send('DELETE', `/api/recordings/${id}`);
    expect(await club.list()).toMatchObject({ recordings: [], deleted: [{ id }] });
    await club.send('DELETE', `/api/deleted/${id}`);
    expect(existsSync(join(club.folder, '.deleted', id))).toBe(false);
  });

  it('places the anchors from a drive between two marks', async () => {
    const club = await startClub({ 'club.json': { ...SMALL_CLUB, devices: [] } });
    const drive = driveFolder({ script: CORNER_TO_CORNER, known: ['A1', 'A2', 'A3', 'A4'] });
    cpSync(drive.folder, join(club.folder, '.work/survey'), { recursive: true });
    const { result } = await club.job({ kind: 'survey', start: 'near-left', end: 'far-right', athlete: '4' });
    const errors = result.anchors.map(({ x, y }, i) =>
      Math.hypot(x - SMALL_CLUB.anchors[i].x, y - SMALL_CLUB.anchors[i].y),
    );
    expect([Math.min(...errors) > 0, Math.max(...errors) < 0.5]).toEqual([true, true]);
  });
});
