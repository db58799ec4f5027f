import { describe, expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { dataPath, describeWith } from '../support/needs.js';

const HEADER = 'time_s,athlete,x_m,y_m,heading_deg';
const DEGREE = Math.PI / 180;

/** Ten seconds on an ellipse-like loop, ten points a second. */
const loop = Array.from({ length: 100 }, (_, i) => ({
  time: 100 + i / 10,
  x: 14 + 6 * Math.cos(i / 20),
  y: 7 + 3 * Math.sin(i / 10),
  heading: 3 * i,
}));

function table(athletes, change?) {
  const rows = loop.flatMap((point) =>
    athletes.map((athlete) => {
      const { time, x, y, heading } = { ...point, ...change?.(point, athlete) };
      return [time, athlete, x, y, heading].join(',');
    }),
  );
  return `${[HEADER, ...rows].join('\n')}\n`;
}

/**
 * The loop as Motive would export it, Y up and in millimetres, from time 0, with every tenth frame lost. Its frame
 * has its origin at (10, 5) on the court and is turned 30 degrees; each body's X axis is `askew` degrees off.
 */
function motive(bodies, askew = 0) {
  const each = (cells) => bodies.flatMap(cells).join(',');
  const seven = (cell) => each((body) => Array(7).fill(cell ?? body));
  const [cos, sin] = [Math.cos(30 * DEGREE), Math.sin(30 * DEGREE)];
  const frames = loop.map(({ x, y, heading }, i) => {
    const half = ((heading - 30 + askew) * DEGREE) / 2;
    const [u, v] = [(x - 10) * cos + (y - 5) * sin, (y - 5) * cos - (x - 10) * sin];
    const cells = (_, n) => [0, Math.sin(half), 0, Math.cos(half), 1000 * u * (1 + n), 400, -1000 * v];
    return `${i},${i / 10},${i % 10 === 5 ? seven('') : each(cells)}`;
  });
  return [
    'Format Version,1.23,Take Name,drill,Export Frame Rate,10.000000,Rotation Type,Quaternion,Length Units,Millimeters,Coordinate Space,Global',
    '',
    `,Type,${seven('Rigid Body')}`,
    `,Name,${seven()}`,
    `,ID,${seven()}`,
    `,,${each(() => [...Array(4).fill('Rotation'), ...Array(3).fill('Position')])}`,
    `Frame,Time (Seconds),${each(() => [...'XYZWXYZ'])}`,
    ...frames,
    '',
  ].join('\r\n');
}

const evaluate = (files, args) => runCli(['evaluate', ...args.split(' ')], { cwd: tempFolder(files) });

describe('wheeltrack evaluate', () => {
  const straight = `${HEADER}\n${loop.map(({ time }) => `${time},4,${2 * time},0,0`).join('\n')}\n`;
  const stating = (status) =>
    loop.map(({ time }, i) => ({
      time_s: time,
      athlete: '4',
      x_m: 2 * time,
      y_m: i < 10 ? 1 : 0,
      speed_m_s: 2.25,
      sd_x_m: 0.06,
      sd_y_m: 0.08,
      status,
    }));
  const asCsv = (rows) => `${[Object.keys(rows[0]), ...rows.map(Object.values)].join('\n')}\n`;
  const asLines = (rows) => rows.map((row) => `${JSON.stringify(row)}\n`).join('');

  it.each([asCsv, asLines])('says how honest the sd is, and how far the speed is off (%#)', async (spell) => {
    const { stdout } = await evaluate({ p: spell(stating('ranges')), t: straight }, 'p t');
    expect(stdout).toMatch(/misleading % +speed RMSE m\/s\n4 +3\.16 +10\.0 +0\.250\n/);
  });

  it('judges only the speed of dead-reckoned poses, and says so', async () => {
    const { code, stdout } = await evaluate({ p: asCsv(stating('dead-reckoned')), t: straight }, 'p t');
    expect(code).toBe(0);
    expect(stdout).toContain('100 dead-reckoned poses are no places on the court');
    expect(stdout).toMatch(/overall +- +- +0\.250\n/);
  });

  const off = ({ time, x, y, heading }, athlete) =>
    athlete === '4'
      ? { x: x + (time < 105 ? 0.2 : 0.1), heading: heading + 2 }
      : { y: y - 0.05, heading: '' };

  it("prints a table against a recording folder's truth", async () => {
    const files = {
      'poses.csv': table(['4', '5'], off),
      'match/truth.csv': table(['4', '5']),
      'match/recording.json': { version: 1, anchors: [], athletes: [{ id: '4' }, { id: '5' }] },
    };
    expect(await evaluate(files, 'poses.csv match --skip 5')).toMatchObject({
      code: 0,
      stderr: '',
      stdout: [
        'athlete  RMSE mm  mean mm  median mm  95 % mm  max mm  heading deg  coverage',
        '4            100      100        100      100     100         2.00   100.0 %',
        '5             50       50         50       50      50            -   100.0 %',
        'overall       79       75         75      100     100         2.00   100.0 %',
        '',
        "Compared 100 of 100 points of truth, leaving out each athlete's first 5 s.\n",
      ].join('\n'),
    });
  });

  it('prints JSON, skips missing truth, and names athletes who are in one file only', async () => {
    const gappy = ({ time }, athlete) => (athlete === '4' && time < 105 ? { x: '', y: '' } : {});
    const files = { 'p.csv': table(['4', '9'], off), 't.csv': table(['4', '5'], gappy) };
    const { stdout, stderr } = await evaluate(files, 'p.csv t.csv --json');
    const measures = {
      rmse_m: 0.1,
      mean_m: 0.1,
      median_m: 0.1,
      p95_m: 0.1,
      max_m: 0.1,
      heading_rmse_deg: 2,
      compared: 50,
      rmse_over_sd: null,
      misleading: null,
      speed_rmse_m_s: null,
    };
    expect(JSON.parse(stdout)).toEqual({
      overall: { ...measures, coverage: 0.333333, expected: 150 },
      athletes: [
        { id: '4', ...measures, coverage: 1, expected: 50 },
        expect.objectContaining({ id: '5', rmse_m: null, heading_rmse_deg: null, coverage: 0 }),
      ],
      dead_reckoned_poses: 0,
      skip_s: 0,
      offset_s: 0,
      fit: null,
    });
    expect(stderr).toMatch(/lack of truth: "9"[^]*lack of poses: "5"[^]*Left out 50 x/);
  });

  it.each(['p.csv t.csv', 't.csv p.csv'])('pairs ids that were saved as decimals, in %s', async (paths) => {
    const files = { 'p.csv': table(['4', '5']), 't.csv': table(['4.0', '5.0']) };
    const { stdout, stderr } = await evaluate(files, `${paths} --json`);
    expect([JSON.parse(stdout).overall.compared, stderr]).toEqual([200, '']);
  });

  it('pairs an athlete with another id of the truth', async () => {
    const files = { 'p.csv': table(['4', '5'], off), 't.csv': table(['a', 'b']) };
    const { stdout } = await evaluate(files, 'p.csv t.csv --athlete 5 --body b --json');
    expect(JSON.parse(stdout).athletes).toMatchObject([{ id: '5', rmse_m: 0.05 }]);
  });

  it("fits a Motive export's frame to the court, and says what it found", async () => {
    const files = { 'poses.csv': table(['4', '5']), 'take.csv': motive(['Chair', 'Ball']) };
    const { stdout } = await evaluate(
      files,
      'poses.csv take.csv --body Chair --athlete 4 --offset 100 --fit',
    );
    expect(stdout).toMatch(/^4 +0 +0 +0 +0 +0 +0\.00 +100\.0 %$/m);
    expect(stdout).toContain('Compared 90 of 90 points');
    expect(stdout).toContain('turned it 30 degrees about its origin, then moved it 10 m in x and 5 m in y');
  });

  it('takes the one body for the one athlete, and its forward axis from a flag', async () => {
    const files = { 'p.csv': table(['4']), 'take.csv': motive(['Chair'], -90) };
    const { stdout, stderr } = await evaluate(files, 'p.csv take.csv --offset 100 --fit --forward -z --json');
    expect(stderr).toContain('Took "Chair" as the truth of athlete "4"');
    expect(JSON.parse(stdout)).toMatchObject({
      overall: { heading_rmse_deg: 0 },
      fit: { rotation_deg: 30, x_m: 10, y_m: 5 },
    });
  });

  it.each([
    ['add --fit', motive(['4']), '--offset 100'],
    ['by a steady 90 degrees', motive(['4'], -90), '--offset 100 --fit'],
    ['A mirror image', table(['4'], ({ y }) => ({ y: -y })), '--fit'],
  ])('warns: %s', async (warning, truth, flags) => {
    const { code, stderr } = await evaluate(
      { 'p.csv': table(['4']), 't.csv': truth },
      `p.csv t.csv ${flags}`,
    );
    expect({ code, stderr }).toEqual({ code: 0, stderr: expect.stringContaining(warning) });
  });

  it.each([
    ['--offset 100 would make them start together', motive(['4']), ''],
    ['the poses have "4" and the truth has "5"', table(['5']), ''],
    ['the truth has "Chair", "Ball"', motive(['Chair', 'Ball']), ''],
    ['p.csv: It has no athlete "7". It has "4"', table(['4']), ' --athlete 7'],
    ['Nothing is left after skipping 60 s', table(['4']), ' --skip 60'],
    ['cannot tell how its frame is turned', table(['4'], () => ({ x: 1, y: 1 })), ' --fit'],
    ['--forward is for a Motive export', table(['4']), ' --forward z'],
    ['t.csv: ', `${HEADER}\n`, ''],
  ])('refuses with exit 2: %s', async (message, truth, flags) => {
    const result = await evaluate({ 'p.csv': table(['4']), 't.csv': truth }, `p.csv t.csv${flags}`);
    expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
  });

  it.each([
    ['p.csv match', 'match: This recording has no truth.csv'],
    ['match p.csv', 'Name the pose file first'],
    ['p.csv none.csv', 'none.csv: There is no such file'],
    ['p.csv p.csv/t.csv', 'There is no such file'],
  ])('refuses the paths %s', async (args, message) => {
    const files = {
      'p.csv': table(['4']),
      'match/recording.json': { version: 1, anchors: [], athletes: [{ id: '4' }] },
    };
    expect(await evaluate(files, args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });
});

describeWith(['data'], 'wheeltrack evaluate on public data', () => {
  it('finds no error in real truth against itself, despite its uneven steps', async () => {
    const folder = dataPath('recordings/trolley');
    const { stdout } = await runCli(['evaluate', `${folder}/truth.csv`, folder, '--json']);
    expect(JSON.parse(stdout).overall).toMatchObject({ max_m: 0, coverage: 1, heading_rmse_deg: null });
  });
});
