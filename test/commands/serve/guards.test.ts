import { existsSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Gate } from '../../../src/commands/serve/gate.js';
import { clientOf, startClub } from '../../support/club.js';
import { tempFolder } from '../../support/files.js';
import { connect, eventually, httpRequest } from '../../support/live.js';

const RECORDING = { 'one/recording.json': { version: 1, anchors: [], athletes: [{ id: '4' }] } };

const CHANGES = [
  'PUT /api/club',
  'POST /api/take',
  'POST /api/take/mark',
  'DELETE /api/take',
  'POST /api/jobs',
  'DELETE /api/jobs/season',
  'PATCH /api/recordings/one',
  'DELETE /api/recordings/one',
  'POST /api/deleted/one',
  'DELETE /api/deleted/one',
  'POST /api/uploads',
  'PUT /api/uploads/any/log.csv',
  'POST /api/search',
].map((route) => route.split(' '));

describe("a club's server", () => {
  it('refuses every change that has a foreign Origin or Host', async () => {
    const club = await startClub(RECORDING);
    const { port } = new URL(club.url);
    const strangers = [
      { origin: 'http://example.test' },
      { origin: 'null' },
      { origin: 'http://127.0.0.1:1' },
      { host: `example.test:${port}` },
    ];
    for (const [method, path] of CHANGES)
      for (const headers of strangers)
        expect((await httpRequest(port, path, { method, headers })).status, path).toBe(403);
    expect(
      (await club.send('DELETE', '/api/recordings/one', undefined, { origin: `http://127.0.0.1:${port}` }))
        .status,
    ).toBe(200);
  });

  it('lets one token watch the court, and only the other see or change anything else', async () => {
    const club = await startClub(RECORDING, { token: 'control', watchToken: 'watch' });
    const [watcher, stranger] = [clientOf(club.watchUrl), clientOf(club.url.replace('control', 'wrong'))];
    const reads = [
      '/api/recordings',
      '/recordings/one/recording.json',
      '/results/season.html',
      '/wheeltrack.config.ts',
    ];
    for (const [method, path] of [...CHANGES, ...reads.map((read) => ['GET', read])]) {
      expect((await watcher.send(method, path)).status, path).toBe(403);
      expect((await stranger.send(method, path)).status, path).toBe(401);
    }
    for (const path of ['/', '/court', '/api/state'])
      expect([(await watcher.send('GET', path)).status, (await stranger.send('GET', path)).status]).toEqual([
        200, 401,
      ]);
    expect(await watcher.state()).toEqual({ role: 'watch', name: null, take: null });
    const [live, replay] = [await connect(club.watchUrl), await connect(`${club.watchUrl}&recording=one`)];
    await eventually(() => live.last('health')).toBeDefined();
    await eventually(() => replay.last('failure')?.message).toContain('can only watch');
    await expect(connect(stranger.url)).rejects.toThrow('401');
  });

  it('has two different tokens whenever it would listen beyond loopback', () => {
    const { control, watch } = new Gate({ host: '0.0.0.0' });
    expect(new Set([control, watch].map((each) => each.policy().token.length))).toEqual(new Set([22]));
    expect(control.policy().token).not.toBe(watch.policy().token);
    expect(new Gate({ watchToken: 'watch' }).control.policy().token).toHaveLength(22);
    expect(() => new Gate({ token: 'same', watchToken: 'same' })).toThrow('are the same');
  });

  it('keeps names, links and uploads inside its folder', async () => {
    const club = await startClub(RECORDING);
    const other = tempFolder({ 'recording.json': RECORDING['one/recording.json'], 'private.csv': 'private' });
    symlinkSync(other, join(club.folder, 'link'));
    symlinkSync(join(other, 'private.csv'), join(club.folder, 'one/link.csv'));
    const up = encodeURIComponent;
    for (const path of [
      'one/link.csv',
      'link/private.csv',
      `one/${up('../club.json')}`,
      `${up('one/..')}/club.json`,
    ])
      expect((await club.send('GET', `/recordings/${path}`)).status, path).toBe(404);
    expect((await club.send('DELETE', '/api/recordings/link')).status).toBe(404);
    expect((await club.send('DELETE', `/api/deleted/${up('../one')}`)).status).toBe(404);
    expect((await club.send('POST', '/api/jobs', { kind: 'report', recording: other })).status).toBe(404);

    const id = (await club.send('POST', '/api/uploads')).json.result;
    for (const name of [
      '../x',
      'a/../../../../../x',
      join(club.outside, 'x'),
      '..\\x',
      'a\0b',
      'x'.repeat(300),
    ])
      expect((await club.send('PUT', `/api/uploads/${id}/${up(name)}`, 'text')).status, name).toBe(400);
    expect((await club.send('PUT', `/api/uploads/${id}/${up('left/a.csv')}`, 'text')).status).toBe(200);
    expect((await club.send('PUT', `/api/uploads/${id}/${up('left/a.csv')}`, 'more')).text).toContain(
      'Two files',
    );
    expect(readFileSync(join(club.folder, '.work/upload/logs/left/a.csv'), 'utf8')).toBe('text');
    expect(readdirSync(club.outside)).toEqual(['club']);
    await club.stop();
    expect(existsSync(join(club.folder, '.work'))).toBe(false);
  });

  it('refuses what is too large, or is no JSON', async () => {
    const club = await startClub();
    const id = (await club.send('POST', '/api/uploads')).json.result;
    const huge = { method: 'PUT', headers: { 'content-length': 2e9 + 1 } };
    expect(await httpRequest(new URL(club.url).port, `/api/uploads/${id}/log.csv`, huge)).toMatchObject({
      status: 413,
      body: expect.stringContaining('2 GB'),
    });
    expect((await club.send('PUT', '/api/club', ' '.repeat(1_000_001))).status).toBe(413);
    for (const body of ['{', '[]', '{}', '{"club":7}'])
      expect((await club.send('PUT', '/api/club', body)).status, body).toBe(400);
    expect((await club.send('POST', '/api/jobs', { kind: 'run' })).status).toBe(400);
  });

  it('runs only its own sources, and lets none of them open or write a file', async () => {
    const club = await startClub();
    const file = join(club.outside, 'notes.txt');
    writeFileSync(file, 'notes');
    const devices = [
      { id: 'a', source: 'constructor' },
      { id: 'b', source: 'bridgeSerial', path: file },
      { id: 'c', source: 'bridgeSerial', path: join(club.outside, 'tty'), capture: file },
      { id: 'd', source: 'bridgeSerial' },
    ];
    await club.save((now) => ({ ...now, devices }));
    await eventually(async () =>
      Object.values((await club.state()).devices).map(({ message }) => message),
    ).toEqual(
      ['must be one of', 'is not a serial port', 'has no option "capture"', 'Fill in: Port'].map((words) =>
        expect.stringContaining(words),
      ),
    );
    expect(readFileSync(file, 'utf8')).toBe('notes');
  });

  it('does not overwrite a change that another tablet or an editor has made', async () => {
    const club = await startClub();
    const before = await club.state();
    await club.save((now) => ({ ...now, name: 'First' }));
    expect(
      (await club.send('PUT', '/api/club', { club: before.club, revision: before.revision })).status,
    ).toBe(409);
    writeFileSync(join(club.folder, 'club.json'), JSON.stringify({ ...before.club, name: 'By hand' }));
    expect((await club.save((now) => ({ ...now, court: 'rugby' }))).status).toBe(409);
    await club.save((now) => ({ ...now, court: 'rugby' }));
    expect(club.read('club.json')).toMatchObject({ name: 'By hand', court: 'rugby' });
  });
});
