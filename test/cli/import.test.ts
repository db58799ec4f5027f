import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT, runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { LAB_START, labSession } from '../support/lab.js';
import { dataPath, describeWith } from '../support/needs.js';

/** The commands of each shell block on the page. */
const [WALKTHROUGH, ADDING] = Array.from(
  readFileSync(join(ROOT, 'docs/import.md'), 'utf8').matchAll(/```sh\n([^`]*)\n```/g),
  ([, block]) => block.split('\n').map((line) => line.split(' ').slice(1)),
);

const session = await labSession({ imus: ['frame', 'left', 'right'] });
const labFolder = () =>
  tempFolder(Object.fromEntries(Object.entries(session.files).map(([name, text]) => [`logs/${name}`, text])));

async function runAll(commands, cwd) {
  const results = [];
  for (const args of commands) {
    results.push(await runCli(args, { cwd }));
    expect(results.at(-1), args.join(' ')).toMatchObject({ code: 0 });
  }
  return results;
}

/** The RMSE of a pose file against the simulator's own truth, which no import or sync has touched. */
function rmseOf(path, start) {
  const truth = new Map(session.truth.map((point) => [Math.round(point.time * 20), point]));
  const squares = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .flatMap((line) => {
      const [time, , x, y] = line.split(',').map(Number);
      const point = truth.get(Math.round((time - start) * 20));
      return point?.time >= 5 ? [(x - point.x) ** 2 + (y - point.y) ** 2] : [];
    });
  expect(squares.length).toBeGreaterThan(0.97 * 55 * 20);
  return Math.sqrt(squares.reduce((a, b) => a + b) / squares.length);
}

describe('wheeltrack import', () => {
  it("takes a lab's files on five clocks to good poses, by the commands of its page", async () => {
    const cwd = labFolder();
    const [imported, , , evaluated] = await runAll(WALKTHROUGH, cwd);
    expect(imported.stderr).toBe('');
    expect(imported.stdout).toContain(
      /```\n(logs\/frame.json: [^`]*)```/.exec(readFileSync(join(ROOT, 'docs/import.md'), 'utf8'))[1],
    );
    expect(imported.stdout).toMatch(
      /Next: wheeltrack sync tuesday\nThen: wheeltrack track tuesday --out poses.csv\n$/,
    );
    expect(rmseOf(join(cwd, 'poses.csv'), LAB_START)).toBeLessThan(0.07);
    expect(Number(/overall +(\d+)/.exec(evaluated.stdout)[1])).toBeLessThan(70);

    expect(evaluated.stderr).toContain('Its times are corrected by the "clocks" of recording.json');

    // The take itself starts 7.25 s into the session: the motion shows that, from far off or from nearby.
    for (const [offset, code] of [
      [0, 2],
      [LAB_START, 0],
    ]) {
      const raw = await runCli(['evaluate', 'poses.csv', 'logs/take.csv', '--offset', `${offset}`], { cwd });
      expect(raw.code).toBe(code);
      expect(/another clock.*--offset ([\d.]*\d)/.exec(raw.stderr)[1] - LAB_START).toBeCloseTo(7.25, 1);
    }

    const checked = await runCli(['import', '--out', 'tuesday', '--track-width', '0.7'], { cwd });
    expect(checked.stderr).toMatch(/disagree with a track width of 0.70 m.* 0\.8\d m fits/);
  });

  it('builds a recording step by step, saying each time what is missing', async () => {
    const results = await runAll(ADDING, labFolder());
    expect(results.map(({ stdout }) => /Next: .*/.exec(stdout)[0])).toEqual([
      'Next: wheeltrack import --wheel-radius R --track-width W --camber DEG --out wednesday',
      'Next: wheeltrack import --wheel-radius R --track-width W --camber DEG --out wednesday',
      'Next: wheeltrack sync wednesday',
    ]);
  });

  it('aligns logs by their sync columns where the chair gives no other clue', async () => {
    const pulses = [2, 5.5, 16];
    const table = (header, rate, clock, cells) => {
      const rows = Array.from({ length: 20 * rate }, (_, i) => {
        const isOn = pulses.some((start) => i / rate >= start && i / rate < start + 0.5);
        return `${clock + i / rate},${cells},${Number(isOn)}\n`;
      });
      return `${header},sync\n${rows.join('')}`;
    };
    const cwd = tempFolder({
      'logs/anchors.csv': 'anchor,x_m,y_m,height_m\nA1,0,0,2\nA2,8,0,2\nA3,0,6,2\n',
      'logs/uwb.csv': table('time_s,A1,A2,A3', 50, 100, '5.4,5.4,5.4'),
      'logs/frame.csv': table('time_s,gx_deg_s,gy_deg_s,gz_deg_s', 100, 112.5, '0,0,0'),
    });
    const commands = ['import logs --out r --axis z', 'sync r --json'].map((line) => line.split(' '));
    const [, synced] = await runAll(commands, cwd);
    expect(JSON.parse(synced.stdout).clocks).toMatchObject([
      { stream: 'gyros', from: 'pulses', offset_s: expect.closeTo(-12.5, 1) },
    ]);
  });

  it('describes a log that leaves a doubt, and refuses only to make a recording of it', async () => {
    const cwd = tempFolder({ 'imu.csv': 'time_s,gx_deg_s,gy_deg_s,gz_deg_s\n0,0,0,0\n0.01,0,0,0\n' });
    const asked = expect.stringContaining('--sensor');
    expect(await runCli(['import', 'imu.csv'], { cwd })).toMatchObject({ code: 0, stdout: asked });
    expect(await runCli(['import', 'imu.csv', '--out', 'r'], { cwd })).toMatchObject({
      code: 2,
      stderr: asked,
    });
  });

  it('maps columns and units, and takes anchors from flags', async () => {
    const cwd = tempFolder({ 'uwb.txt': 'clock|near|far\n100|525|1250\n' });
    const flags =
      '--column time=clock --column N=near --column S=far --range-unit cm --time-unit ms --anchor N=-2,0,2.5 --anchor S=9,0,2';
    await runAll([['import', 'uwb.txt', '--out', 'r', ...flags.split(' ')]], cwd);
    expect(readFileSync(join(cwd, 'r/ranges.csv'), 'utf8')).toBe(
      'time_s,athlete,anchor,range_m\n0.1,1,N,5.25\n0.1,1,S,12.5\n',
    );
    expect(JSON.parse(readFileSync(join(cwd, 'r/recording.json'), 'utf8')).anchors[0]).toEqual({
      id: 'N',
      x: -2,
      y: 0,
      z: 2.5,
    });
  });

  it.each([
    [[], /nothing to import/],
    [['log.csv', '--axis', 'up'], /Give x, y, z, -x, -y, -z/],
    [['log.csv', '--tag', '1,2'], /Give x,y,z/],
  ])('exits with 2 for %j', async (args, message) => {
    expect(await runCli(['import', ...args])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
  });
});

describeWith(['data'], "a real wheelchair's IMUs, with no UWB", () => {
  it('give the 39.6 m and 2.66 m/s of the worklab package', async () => {
    const chair = '--wheel-radius 0.32 --track-width 0.93 --camber 18'.split(' ');
    const commands = [
      ['import', dataPath('devices/ngimu-wheelchair'), '--out', 'r', ...chair],
      ['report', 'r', '--json'],
    ];
    const [, { stdout }] = await runAll(commands, tempFolder({}));
    const [{ distance_m, max_speed_m_s }] = JSON.parse(stdout).athletes;
    expect(Math.abs(distance_m - 39.6)).toBeLessThan(0.4);
    expect(Math.abs(max_speed_m_s - 2.66)).toBeLessThan(0.08);
  });
});

describe('examples/logs.config.ts', () => {
  it('tracks straight from logs that share a clock', async () => {
    const { setup, files, ximu3 } = await labSession();
    const cwd = tempFolder({
      'setup.json': { version: 1, ...setup },
      'uwb.csv': files['uwb.csv'],
      'frame/Inertial.csv': ximu3('frame'),
      'right/Inertial.csv': ximu3('right'),
    });
    await runAll([['run', join(ROOT, 'examples/logs.config.ts')]], cwd);
    expect(rmseOf(join(cwd, 'poses.csv'), LAB_START)).toBeLessThan(0.1);
  });
});
