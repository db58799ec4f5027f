import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { from } from 'rxjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { InputError } from '../../src/model/errors.js';
import { LIMITS } from '../../src/model/limits.js';
import { POSE_COLUMNS, toPoseRecord } from '../../src/format/pose-record.js';
import { runPipeline } from '../../src/pipelines/run-pipeline.js';
import { POSE_FORMATS, poseFileSink } from '../../src/sinks/pose-file-sink.js';
import { tempFolder } from '../support/files.js';
import { startScript } from './library-script.js';

const pose = (more = {}) => ({
  time: 0,
  athlete: '4',
  x: 1,
  y: 2,
  stage: 'smoothed',
  status: 'ranges',
  ...more,
});
const motion = { heading: Math.PI / 2, speed: -1.5, yawRate: -Math.PI, status: 'ranges+wheels' };
const full = pose({
  ...motion,
  time: 1700000000.05,
  x: 4.00004,
  y: -3.25,
  sdX: 0.05,
  sdY: 0.1,
  sdHeading: 0.01,
});

async function write(format, poses, athletes = [{ id: '4' }], folder = tempFolder()) {
  const sink = poseFileSink({ format, path: join(folder, 'poses.out'), setup: { athletes } });
  const { diagnostics } = await runPipeline(() => ({ source: from(poses), sinks: [sink] }));
  const files = Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );
  return { files, text: files['poses.out'], diagnostics };
}

describe.each(POSE_FORMATS)('the %s format', (format) => {
  it('skips live poses, and counts those without a finite position', async () => {
    const { text, diagnostics } = await write(format, [{ ...full, stage: 'live' }, pose({ x: NaN }), full]);
    expect(text).toBe((await write(format, [full])).text);
    expect(diagnostics).toMatchObject([{ code: 'impossible-pose', count: 1 }]);
  });

  it('refuses more rows than the limit, and leaves no file', async () => {
    const [limits, folder] = [{ ...LIMITS }, tempFolder()];
    Object.assign(LIMITS, { outputRows: 2 });
    onTestFinished(() => void Object.assign(LIMITS, limits));
    await write(format, [full, full]);
    await expect(write(format, [full, full, full], undefined, folder)).rejects.toThrow('at most 2 poses');
    expect(readdirSync(folder)).toEqual([]);
  });
});

describe('CSV', () => {
  it('has the columns of a pose file, with what is not known empty', async () => {
    expect((await write('csv', [pose({ x: -0.00001, speed: NaN }), full])).text).toBe(
      'time_s,athlete,x_m,y_m,heading_deg,speed_m_s,yaw_rate_deg_s,sd_x_m,sd_y_m,sd_heading_deg,status\n' +
        '0,4,0,2,,,,,,,ranges\n' +
        '1700000000.05,4,4,-3.25,90,-1.5,-180,0.05,0.1,0.57,ranges+wheels\n',
    );
  });

  it('has its header even without poses', async () => {
    expect((await write('csv', [])).text).toBe(`${POSE_COLUMNS.join(',')}\n`);
  });

  it('spells any numbers as the JSON formats do', async () => {
    const number = fc.oneof(
      fc.double({ min: -1e7, max: 1e7, noNaN: true }),
      fc.integer({ min: -2e6, max: 2e6 }).map((n) => n / 2e4),
    );
    const fields = ['time', 'x', 'y', 'heading', 'speed', 'yawRate', 'sdX', 'sdY', 'sdHeading'];
    const values = fc.record(Object.fromEntries(fields.map((field) => [field, number])));
    const poses = fc.sample(values, { seed: 1, numRuns: 1000 }).map(pose);
    const rows = poses
      .map(toPoseRecord)
      .map((record) => POSE_COLUMNS.map((column) => record[column]).join(','));
    expect((await write('csv', poses)).text.split('\n').slice(1, -1)).toEqual(rows);
  });

  it('keeps awkward ids as text', async () => {
    const { text } = await write(
      'csv',
      ['a,"b"', 'two\nlines', '=1+1'].map((athlete) => pose({ athlete })),
    );
    expect(parse(text, { columns: true }).map(({ athlete }) => athlete)).toEqual([
      'a,"b"',
      'two\nlines',
      "'=1+1",
    ]);
  });
});

describe('JSON Lines', () => {
  it('has one object a line, with null for what is not known', async () => {
    const lines = (await write('jsonl', [pose({ athlete: 'a\nb' }), full])).text.trimEnd().split('\n');
    expect(lines.map((line) => JSON.parse(line))).toMatchObject([
      { time_s: 0, athlete: 'a\nb', x_m: 1, y_m: 2, heading_deg: null, sd_x_m: null },
      { time_s: 1700000000.05, heading_deg: 90, speed_m_s: -1.5, status: 'ranges+wheels' },
    ]);
  });
});

describe('TUM', () => {
  it('has eight fields between single spaces, with the heading as a quaternion', async () => {
    expect((await write('tum', [full])).text).toBe('1700000000.05 4 -3.25 0 0 0 0.707107 0.707107\n');
  });

  it('gives a pose without a heading no rotation, and warns', async () => {
    expect(await write('tum', [pose()])).toMatchObject({
      text: '0 1 2 0 0 0 0 1\n',
      diagnostics: [{ code: 'no-heading', kind: 'warning' }],
    });
  });

  it('writes a file for each athlete, in the same folder and distinct on any disk', async () => {
    const ids = ['a', 'A', '../b'];
    const { files } = await write(
      'tum',
      ids.map((athlete, x) => pose({ athlete, x })),
      ids.map((id) => ({ id })),
    );
    expect(files).toEqual({
      'poses-a.out': '0 0 2 0 0 0 0 1\n',
      'poses-A_2.out': '0 1 2 0 0 0 0 1\n',
      'poses-___b.out': '0 2 2 0 0 0 0 1\n',
    });
  });

  it.each([undefined, '/dev/null'])('refuses to mix athletes in the stream %s', async (path) => {
    const sink = poseFileSink({ format: 'tum', path, setup: { athletes: [{ id: '4' }, { id: '5' }] } });
    await expect(runPipeline(() => ({ source: from([]), sinks: [sink] }))).rejects.toThrow('--out poses.tum');
  });

  it('leaves no file when an athlete comes who is not in the setup', async () => {
    const folder = tempFolder();
    const run = write('tum', [pose(), pose({ athlete: '9' })], [{ id: '4' }, { id: '5' }], folder);
    await expect(run).rejects.toThrow('"9" is not in the setup');
    expect(readdirSync(folder)).toEqual([]);
  });
});

describe('Kinexon', () => {
  const grid = (rate, steps) => steps.map((step) => pose({ time: (1.7e9 * rate + step) / rate }));

  it('has whole milliseconds, no byte-order mark, and a last column that can be lost', async () => {
    expect((await write('kinexon', [full], [{ id: '4', name: 'No. 4', team: 'home' }])).text).toBe(
      'ts in ms,sensor id,full name,group name,x in m,y in m,speed in m/s\n1700000000050,4,No. 4,home,4,-3.25,1.5\n',
    );
  });

  it('keeps any names apart, as text, for a reader that splits at every comma', async () => {
    const athletes = [
      { id: '1', name: 'No. 4, left', team: 'a,b' },
      { id: '2', name: 'No. 4 left', team: 'a b' },
      { id: '3,', name: ' =SUM(A1);@x\r\n"é"', team: 'a,b' },
      { id: '__proto__' },
    ];
    const { text } = await write(
      'kinexon',
      athletes.map(({ id }) => pose({ athlete: id })),
      athletes,
    );
    expect(text.split('\n').slice(1, -1)).toEqual([
      '0,1,No. 4 left,a b,1,2,',
      '0,2,No. 4 left_2,a b_2,1,2,',
      "0,3,'=SUM(A1) @x 'é',a b,1,2,",
      '0,__proto__,__proto__,no team,1,2,',
    ]);
  });

  it.each([1, 8, 20, 25, 125, 1000])('takes %d Hz, with holes', async (rate) => {
    const steps = [0, 3, 4, 7, 10, 11];
    const stamps = (await write('kinexon', grid(rate, steps))).text.match(/^\d+/gm);
    expect(stamps.map((stamp) => (stamp - 1.7e12) / (1000 / rate))).toEqual(steps);
  });

  it.each([0.5, 12.5, 16, 30, 60])('refuses %d Hz, which floodlight would misread', async (rate) => {
    await expect(write('kinexon', grid(rate, [0, 1, 2, 3]))).rejects.toThrow('a rate that divides 1000');
  });
});

it('refuses an unknown format', () => {
  expect(() => poseFileSink({ format: 'constructor', setup: { athletes: [] } })).toThrow(InputError);
});

it('prints poses in columns on the console, and anything else as a line', async () => {
  const values = `[{ ...pose(1.5), heading: 1, speed: 2, stage: 'live' }, pose(12), { laps: [1] }, 'a\\x1b[2J']`;
  expect((await startScript(`run(() => [${values}], consoleSink());`).exited).stdout.split('\n')).toEqual([
    '    1.50 s  4     x   1.00 m  y   2.00 m    57 deg   2.00 m/s  live      ranges',
    '   12.00 s  4     x   1.00 m  y   2.00 m     - deg      - m/s  smoothed  ranges',
    '{ laps: [ 1 ] }',
    'a\\u001b[2J',
    '',
  ]);
});
