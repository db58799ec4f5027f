import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { Diagnostics } from '../../../src/runtime/diagnostics.js';
import { Random } from '../../../src/math/random.js';
import { createContext, withContext } from '../../../src/runtime/run-context.js';
import { collect } from '../../../src/pipelines/run-pipeline.js';
import { inTimeOrder } from '../../../src/sources/recording/in-time-order.js';
import { openRecording, recordingSource, trackSource } from '../../../src/sources/recording/index.js';
import { tempFolder } from '../../support/files.js';

const chair = { wheelRadius: 0.31, trackWidth: 0.8, camberDeg: 18 };
const SETUP = {
  version: 1,
  anchors: [
    { id: 'A1', x: 0, y: 0, z: 2 },
    { id: 'A2', x: 28, y: 15, z: 2 },
  ],
  athletes: [{ id: '4', chair }, { id: '07', chair }, { id: '=x' }],
};
const HEADERS = {
  ranges: 'time_s,athlete,anchor,range_m',
  gyros: 'time_s,athlete,sensor,rate_deg_s',
  positions: 'time_s,athlete,x_m,y_m',
  odometry: 'time_s,athlete,speed_m_s,yaw_rate_deg_s',
  sync: 'time_s,channel,level',
  truth: 'time_s,athlete,x_m,y_m,heading_deg',
};

const rowsOf = (count, row) => Array.from({ length: count }, (_, i) => row(i));
const ranges = (count) =>
  rowsOf(count, (i) => [
    Math.floor(i / 4) / 8,
    i % 2 ? '4' : '07',
    i % 4 < 2 ? 'A2' : 'A1',
    3 + (i % 97) / 4,
  ]);

function folderWith(tables, json = {}) {
  const files = Object.entries(tables).map(([name, rows]) => [
    `${name}.csv`,
    typeof rows === 'string' ? rows : `${[HEADERS[name], ...rows].join('\n')}\n`,
  ]);
  return tempFolder({ 'recording.json': { ...SETUP, ...json }, ...Object.fromEntries(files) });
}

async function run(source) {
  const diagnostics = new Diagnostics();
  const values = await collect(source, { diagnostics });
  return { values, reported: diagnostics.summary().diagnostics };
}

const read = async (tables, json) =>
  run(recordingSource({ recording: await openRecording({ folder: folderWith(tables, json) }) }));

describe('recordingSource', () => {
  it('merges the tables by time, in SI units, and reads nothing of the truth', async () => {
    const { values, reported } = await read({
      ranges: ['3,4,A1,5.5'],
      positions: ["2,'=x,1,2"],
      gyros: ['1,4,Left,180'],
      odometry: ['4,07,1.5,-90'],
      sync: ['0,ranges,1', '0,truth,1'],
      truth: 'not a table',
    });
    expect(reported).toEqual([]);
    expect(values).toEqual([
      { kind: 'sync', time: 0, channel: 'ranges', level: 1 },
      { kind: 'gyro', time: 1, athlete: '4', sensor: 'left', rate: Math.PI },
      { kind: 'position', time: 2, athlete: '=x', x: 1, y: 2 },
      { kind: 'range', time: 3, athlete: '4', anchor: 'A1', range: 5.5 },
      { kind: 'odometry', time: 4, athlete: '07', speed: 1.5, yawRate: -Math.PI / 2 },
    ]);
  });

  it('gives the same samples however the rows of a long file are ordered', async () => {
    const rows = ranges(12_000);
    const random = new Random(1);
    const by = (key) =>
      rows
        .map((row) => [key(row), row])
        .sort(([a], [b]) => a - b)
        .map(([, row]) => row);
    const { values } = await read({ ranges: rows });
    expect(values.map(({ time }) => time)).toEqual(rows.map(([time]) => time));
    for (const order of [
      rows.toReversed(),
      by((row) => row[1]),
      by((row) => row[2][1]),
      by(() => random.uniform()),
    ]) {
      expect(JSON.stringify(await read({ ranges: order }))).toBe(JSON.stringify({ values, reported: [] }));
    }
  });

  it('applies the most specific clock correction to each row', async () => {
    const clocks = [
      { stream: 'gyros', athlete: '4', sensor: 'left', offset_s: -1e9, drift_ppm: 1000, at_s: 1e9 },
      { stream: 'gyros', offset_s: 60 },
      { stream: 'gyros', athlete: '4', offset_s: -60 },
    ];
    const gyros = ['1,07,left,0', '1,4,frame,0', '1000000010,4,left,0'];
    const { values } = await read({ gyros, ranges: ['1,4,A1,5'], sync: ['2,gyros/4/right,1'] }, { clocks });
    expect(values.map(({ time }) => time)).toEqual([-59, -58, 1, 10.01, 61]);
  });

  it('reads rad/s and date-times in the zone of the recording', async () => {
    const gyros = 'Time,Athlete,Sensor,Rate (rad/s)\n2026-01-05 13:00:00.5,4,frame,2\n';
    const { values } = await read({ gyros }, { timeZone: 'Europe/Amsterdam' });
    expect(values).toMatchObject([{ time: Date.UTC(2026, 0, 5, 12) / 1000 + 0.5, rate: 2 }]);
  });

  it('finds ids that a spreadsheet has worn', async () => {
    const { values } = await read({ ranges: ['1,7,a1,5', '2,4.0,A2,5'] });
    expect(values).toMatchObject([{ athlete: '07', anchor: 'A1' }, { athlete: '4' }]);
  });

  it('counts impossible ranges as drops, even when they are most of the file', async () => {
    const junk = [0, -1, 'NaN', 'inf', 4294967.295, 65535, ''];
    const bad = rowsOf(700, (i) => [i / 100, 4, 'A1', junk[i % junk.length]]);
    const { values, reported } = await read({ ranges: [...bad, ...ranges(20)] });
    expect(values).toHaveLength(20);
    expect(reported).toMatchObject([{ code: 'impossible-range', kind: 'drop', count: 700 }]);
  });

  it('drops the pulses of a clock that is not aligned, rather than refuse the span', async () => {
    const { values, reported } = await read({ ranges: ['1,4,A1,5'], sync: ['1772615700,camera,1'] });
    expect(values).toHaveLength(1);
    expect(reported).toMatchObject([{ code: 'far-pulse' }]);
  });

  it('counts missing and impossible rates as drops', async () => {
    const { values, reported } = await read({
      gyros: ['1,4,left,2000', '2,4,left,4294967.295', '3,4,left,'],
    });
    expect(values).toHaveLength(1);
    expect(reported).toMatchObject([{ code: 'impossible-rate' }, { code: 'missing-value' }]);
  });

  it.each([1e12, -1e300, 86_400])('drops the wild stamp %d and names its line', async (time) => {
    const { values, reported } = await read({ ranges: ranges(100).with(50, [time, 4, 'A1', 5]) });
    expect(values).toHaveLength(99);
    expect(reported).toMatchObject([
      { code: 'wild-time', message: expect.stringContaining('ranges.csv:52:') },
    ]);
  });

  const scaled = (column, factor) => ranges(400).map((row) => row.with(column, row[column] * factor));
  it.each([
    ['no samples', { truth: [] }, /no table of samples/],
    [
      'an unknown anchor',
      { ranges: ['1,4,A1,5', '2,4,A9,5'] },
      /ranges.csv:3: Unknown anchor "A9".*"A1", "A2"/,
    ],
    [
      'one on a doubtful last line',
      { ranges: `${HEADERS.ranges}\n1,4,A1,5.25\n2,4,A9,5` },
      /:3: Unknown anchor/,
    ],
    ['an unknown athlete', { gyros: ['1,5,left,0'] }, /gyros.csv:2: Unknown athlete "5"/],
    ['an unknown sensor', { gyros: ['1,4,seat,0'] }, /Unknown sensor "seat"/],
    [
      'a wheel gyro without a chair',
      { gyros: ['1,=x,frame,0', '1,=x,left,0'] },
      /:3: .*no chair. Add "chair"/,
    ],
    ['millimetres as metres', { ranges: scaled(3, 1000) }, /ranges.csv:2: .*millimetres \(range_mm\)/],
    ['centimetres as metres', { ranges: scaled(3, 100) }, /centimetres \(range_cm\)/],
    ['metres as millimetres', { ranges: scaled(3, 0.001) }, /metres \(range_m\)/],
    ['positions in millimetres', { positions: rowsOf(9, (i) => [i, 4, 5000 + i, 900]) }, /x_mm/],
    ['speeds in millimetres', { odometry: rowsOf(20, (i) => [i, 4, 1500, 0]) }, /speed_mm_s/],
    ['milliseconds as seconds', { ranges: scaled(0, 1000) }, /time_ms/],
    ['days as seconds', { ranges: scaled(0, 1 / 86_400) }, /hardly moves/],
    ['Unix milliseconds', { ranges: ['1772615700125,4,A1,5'] }, /too large to be in seconds/],
    ['a wild stamp among few', { ranges: ['1,4,A1,5', '2,4,A1,5', '9e9,4,A1,5'] }, /:4: .*limit is 7 days/],
    [
      'clocks years apart',
      { ranges: ranges(9), gyros: ['1772615700,4,left,0'] },
      /gyros.csv:2: .*wheeltrack sync/,
    ],
  ])('refuses %s before it emits', async (_, tables, message) => {
    const recording = await openRecording({ folder: folderWith(tables) });
    const next = vi.fn();
    const failure = { name: 'InputError', message: expect.stringMatching(message) };
    await expect(recordingSource({ recording }).forEach(next)).rejects.toMatchObject(failure);
    expect(next).not.toHaveBeenCalled();
  });

  it.each([
    ['no-rows', { ranges: [] }],
    ['unstated-unit', { gyros: 'time,athlete,sensor,rate\n1,4,left,2\n' }],
    ['coarse-times', { gyros: rowsOf(500, (i) => [Math.floor(i / 100), 4, 'left', i]) }],
  ])('warns of %s', async (code, tables) => {
    expect((await read(tables)).reported).toMatchObject([{ code, kind: 'warning', count: 1 }]);
  });

  it('waits while the valve is held, and reports its progress', async () => {
    const recording = await openRecording({ folder: folderWith({ ranges: ranges(12_000) }) });
    const context = createContext();
    const waiting = vi.spyOn(context.valve, 'opened');
    const progress = [];
    let [count, release] = [0, undefined];
    const source = recordingSource({ recording, onProgress: (fraction) => progress.push(fraction) });
    const done = withContext(context, () =>
      source.forEach(() => ++count === 1 && (release = context.valve.hold())),
    );
    await vi.waitFor(() => expect(waiting).toHaveBeenCalled(), 20_000);
    expect(count).toBeLessThan(3000);
    release();
    await done;
    expect([count, progress.at(-1)]).toEqual([12_000, 1]);
  });
});

describe('inTimeOrder', () => {
  const byTime = (a, b) => a.time - b.time;
  const piece = (times, onLoad = () => {}) => ({
    file: '',
    first: Math.min(...times),
    load: () => (onLoad(), times.map((time) => ({ time }))),
  });

  it('equals sorting everything', () => {
    const property = fc.property(fc.array(fc.array(fc.nat(50), { minLength: 1 })), (pieces) => {
      const merged = [
        ...inTimeOrder(
          pieces.map((times) => piece(times)),
          byTime,
        ),
      ].flat();
      expect(merged.map(({ time }) => time)).toEqual(pieces.flat().sort((a, b) => a - b));
    });
    fc.assert(property, { seed: 1 });
  });

  it('holds a few pieces per group, however long the file', () => {
    let [held, most] = [0, 0];
    const load = () => (most = Math.max(most, (held += 10)));
    const pieces = rowsOf(3000, (i) =>
      piece(
        rowsOf(10, (k) => (i % 1000) * 10 + k),
        load,
      ),
    );
    for (const batch of inTimeOrder(pieces, byTime)) held -= batch.length;
    expect([held, most]).toEqual([0, 30]);
  });
});

describe('trackSource', () => {
  const track = (name, content) => run(trackSource({ path: join(tempFolder({ [name]: content }), name) }));
  const POINTS = [
    { time: 1, athlete: '=x', x: 1, y: 2, heading: undefined },
    { time: 2, athlete: '4', x: 3, y: 4, heading: -Math.PI / 2 },
  ];

  it('reads a table, skipping rows without a position', async () => {
    const { values, reported } = await track('t.csv', `${HEADERS.truth}\n2,4,3,4,270\n1,'=x,1,2,\n3,4,,,\n`);
    expect(values).toEqual(POINTS);
    expect(reported).toMatchObject([{ code: 'missing-value', count: 1 }]);
  });

  it('reads JSON Lines, whose last line may be cut', async () => {
    const lines = [
      '{"time_s":1,"athlete":"=x","x_m":1,"y_m":2,"heading_deg":null}',
      '{"time_s":2,"athlete":"4","x_m":3,"y_m":4,"heading_deg":-90}',
      '{"time_s":3,"ath',
    ];
    const { values, reported } = await track('poses', lines.join('\n'));
    expect(values).toEqual(POINTS);
    expect(reported).toMatchObject([{ code: 'cut-line' }]);
    await expect(track('poses', lines.toReversed().join('\n'))).rejects.toThrow(/poses:1: .* is not a pose/);
  });

  it("moves a recording's truth to the recording's clock", async () => {
    const folder = folderWith({ truth: ['10,4,1,2,'] }, { clocks: [{ stream: 'truth', offset_s: -7 }] });
    expect((await run(trackSource({ path: join(folder, 'truth.csv') }))).values).toMatchObject([{ time: 3 }]);
  });

  it.each([
    ['millimetres', rowsOf(100, (i) => [i / 10, 4, 150 * i, 900, '']), /x_mm/],
    ['too many athletes', rowsOf(501, (i) => [1, i, 1, 1, '']), /:502: .*limit of 500 athletes/],
  ])('refuses %s', async (_, rows, message) => {
    await expect(track('t.csv', `${[HEADERS.truth, ...rows].join('\n')}\n`)).rejects.toThrow(message);
  });
});
