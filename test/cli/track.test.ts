import { spawnSync } from 'node:child_process';
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { simulateRecording } from '../../src/commands/simulate.js';
import { BIN, runCli, startCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { dataPath, describeWith } from '../support/needs.js';

const HEADER =
  'time_s,athlete,x_m,y_m,heading_deg,speed_m_s,yaw_rate_deg_s,sd_x_m,sd_y_m,sd_heading_deg,status';
const anchors = [
  [0, 0],
  [8, 0],
  [8, 6],
  [0, 6],
].map(([x, y], i) => ({ id: `A${i + 1}`, x, y, z: 0 }));

/** Athlete 4 sits for 3 s in the middle, 5 m from every anchor. */
const still = (files = {}) =>
  tempFolder({
    'recording.json': { version: 1, anchors, athletes: [{ id: '4' }] },
    'ranges.csv': `time_s,athlete,anchor,range_m\n${Array.from({ length: 120 }, (_, i) => `${i / 40},4,A${(i % 4) + 1},5.000\n`).join('')}`,
    ...files,
  });

async function simulated(athletes, seconds) {
  const folder = join(tempFolder(), 'match');
  await simulateRecording({ folder, athletes, seconds, seed: 1, onProgress() {} });
  return folder;
}

describe('wheeltrack track', () => {
  it.each(['ranges', 'baseline', 'uwb'])(
    'writes poses to standard output with the %s method',
    async (method) => {
      const { code, stdout, stderr } = await runCli(['track', still(), '--method', method, '--rate', '2']);
      expect(code, stderr).toBe(0);
      const [header, ...rows] = stdout.trim().split('\n');
      expect(header).toBe(HEADER);
      const [time, athlete, x, y, heading, ...rest] = rows.find((row) => row.startsWith('2,')).split(',');
      expect([time, athlete, heading, rest.at(-1)]).toEqual(['2', '4', '', 'ranges']);
      expect(Math.hypot(x - 4, y - 3)).toBeLessThan(0.01);
    },
  );

  it('closes with what was used, dropped and learnt, and shows no progress bar in a pipe', async () => {
    const folder = await simulated(1, 20);
    appendFileSync(
      join(folder, 'ranges.csv'),
      ['0', '-2', 'NaN', '4294967.295'].map((range) => `19.999,4,A1,${range}\n`).join(''),
    );
    const { code, stdout, stderr } = await runCli(['track', folder, '--out', join(folder, 'poses.csv')]);
    expect([code, stdout]).toEqual([0, '']);
    expect(stderr).toMatch(/^Samples used: [\d,]+ gyro, \d+ range\. Dropped: 4\./);
    expect(stderr).toMatch(
      /Learnt for athlete 4: range noise 0\.\d\d m, range scale [\d.]+, gyro bias .* wheel scale/,
    );
    expect(stderr).toMatch(/A3 reads 0\.\d\d m (long|short) and is blocked \d+ % of the time/);
    expect(stderr).not.toContain('\r');
  });

  it('tracks vendor positions without any anchors', async () => {
    const folder = tempFolder({
      'recording.json': { version: 1, anchors: [], athletes: [{ id: '4' }] },
      'positions.csv': `time_s,athlete,x_m,y_m\n${Array.from({ length: 41 }, (_, i) => `${i / 10},4,${i / 10},2\n`).join('')}`,
    });
    const { stdout } = await runCli(['track', folder, '--format', 'jsonl']);
    const pose = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
      .find(({ time_s }) => time_s === 2);
    expect(pose).toMatchObject({
      x_m: expect.closeTo(2, 1),
      y_m: expect.closeTo(2, 1),
      speed_m_s: expect.closeTo(1, 1),
      heading_deg: null,
      status: 'positions',
    });
  });

  it('gives one athlete the poses that they have among all', async () => {
    const folder = await simulated(2, 8);
    const rows = async (...flags) =>
      (await runCli(['track', folder, '--lag', '1', ...flags])).stdout.split('\n').slice(1, 200);
    const among = (await rows()).filter((row) => row.split(',')[1] === '5');
    expect(among.length).toBeGreaterThan(90);
    expect((await rows('--athlete', '5')).slice(0, among.length)).toEqual(among);
  });

  it('gives the same poses whatever the truth file holds', async () => {
    const folder = await simulated(1, 8);
    const { stdout } = await runCli(['track', folder]);
    writeFileSync(join(folder, 'truth.csv'), 'nonsense');
    expect(await runCli(['track', folder])).toMatchObject({ code: 0, stdout });
  });

  it('warns of an athlete who has no poses', async () => {
    const { code, stderr } = await runCli([
      'track',
      still({ 'recording.json': { version: 1, anchors, athletes: [{ id: '4' }, { id: '5' }] } }),
    ]);
    expect(code).toBe(0);
    expect(stderr).toContain('Athlete "5" has no poses');
  });

  it.each([
    [
      'a broken recording.json',
      { 'recording.json': '{ "version": 1,\n "anchors": [' },
      /recording\.json:2: /,
    ],
    [
      'an unknown anchor',
      { 'ranges.csv': 'time_s,athlete,anchor,range_m\n0,4,A1,5\n1,4,B7,5\n' },
      /ranges\.csv:3: .*"B7".*recording\.json/,
    ],
    [
      'an unknown athlete',
      { 'ranges.csv': 'time_s,athlete,anchor,range_m\n0,9,A1,5\n' },
      /ranges\.csv:2: .*"9".*recording\.json/,
    ],
    [
      'a wheel gyro without a chair',
      { 'gyros.csv': 'time_s,athlete,sensor,rate_deg_s\n0,4,left,5\n' },
      /gyros\.csv:2: .*chair/,
    ],
  ])('exits with 2 for %s, says where, and leaves an earlier output alone', async (_, files, message) => {
    const folder = still({ ...files, 'poses.csv': 'earlier' });
    const before = readdirSync(folder);
    const { code, stderr } = await runCli(['track', folder, '--out', join(folder, 'poses.csv')]);
    expect(stderr).toMatch(message);
    expect(code).toBe(2);
    expect(readdirSync(folder)).toEqual(before);
    expect(readFileSync(join(folder, 'poses.csv'), 'utf8')).toBe('earlier');
  });

  it.each([
    [['--lag', '-1'], /--lag.*"full"/],
    [['--rate', '1e9'], /--rate.*1000/],
    [['--athlete', '9'], /no athlete "9".*"4"/],
    [['--method', 'best'], /ranges, baseline, uwb/],
    [['--format', 'kinexon', '--rate', '30'], /divides 1000/],
    [['--out', 'ranges.csv'], /part of the recording/],
    [['--out', 'nowhere/poses.csv'], /nowhere/],
  ])('refuses %j with exit 2', async (flags, message) => {
    const { code, stderr } = await runCli(['track', '.', ...flags], { cwd: still() });
    expect(stderr).toMatch(message);
    expect(code).toBe(2);
  });

  it('names a recording that is not there', async () => {
    expect(await runCli(['track', 'nowhere'])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/nowhere: There is no such folder/),
    });
    expect(await runCli(['track', tempFolder()])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/recording\.json: There is no such file/),
    });
  });

  it('fails when it is interrupted, and ends quietly when its reader does', async () => {
    const folder = await simulated(4, 120);
    const interrupted = startCli(['track', folder, '--lag', '0']);
    await interrupted.printed(/time_s/);
    interrupted.child.kill('SIGINT');
    expect(await interrupted.exited).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Interrupted'),
    });

    const headed = startCli(['track', folder, '--lag', '0']);
    await headed.printed(/time_s/);
    headed.child.stdout.destroy();
    expect(await headed.exited).toMatchObject({ code: 0, stderr: '' });
  });
});

describeWith(['socat'], 'wheeltrack track on a terminal', () => {
  it('shows a progress bar, and clears it for the summary', () => {
    const command = `EXEC:${process.execPath} ${BIN} track . --out poses.csv,pty,stderr`;
    const { stdout } = spawnSync('socat', ['-u', command, '-'], { cwd: still(), encoding: 'utf8' });
    expect(stdout).toMatch(/Tracking \[#+\.*\] \d+ %/);
    expect(stdout).toContain('\r\x1b[KSamples used: 120 range');
  });
});

describeWith(['data'], 'wheeltrack track on real ranges and wheels', () => {
  it('gives poses that evaluate finds within 145 mm with the baseline', async () => {
    const [folder, out] = [dataPath('recordings/labyrinth'), join(tempFolder(), 'poses.csv')];
    expect((await runCli(['track', folder, '--method', 'baseline', '--out', out])).code).toBe(0);
    const { stdout } = await runCli(['evaluate', out, join(folder, 'truth.csv'), '--skip', '5', '--json']);
    expect(JSON.parse(stdout).overall.rmse_m).toBeLessThan(0.145);
  });
});
