import { beforeAll, describe, expect, it } from 'vitest';
import { correctTime, entryFor, syncChannel } from '../../src/model/clocks.js';
import { Diagnostics } from '../../src/runtime/diagnostics.js';
import { Random } from '../../src/math/random.js';
import { wrapAngle } from '../../src/model/units.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { findClocks } from '../../src/commands/sync/find-clocks.js';
import { openRecording } from '../../src/sources/recording/index.js';
import { simulateMatch } from '../../src/sources/simulator/index.js';
import { skewedRecording, streamOf } from '../support/skewed-recording.js';

let setup, samples, truth;

beforeAll(async () => {
  const match = simulateMatch({ athletes: 2, seconds: 100, seed: 3, gyroRate: 50 });
  [setup, samples, truth] = [match.setup, await collect(match.samples), await collect(match.truth)];
});

const ranges = () => samples.filter(({ kind }) => kind === 'range');
const shifted = (kind, clock) => (row) => (streamOf(row) === kind ? clock(row) : row.time);
const pulses = (channel, starts) =>
  starts.flatMap((time) => [1, 0].map((level) => ({ kind: 'sync', time: time + 1 - level, channel, level })));

/** Finds the clocks. `worst` is the largest error that is left in any stamp. */
async function sync({ rows = samples, stamp = (row) => row.time, json }) {
  const diagnostics = new Diagnostics();
  const recording = await openRecording({ folder: skewedRecording({ setup, rows, stamp, json }) });
  const { findings, corrections } = await findClocks({ recording, diagnostics });
  let worst = 0;
  for (const row of rows.filter(({ kind }, i) => kind !== 'sync' && i % 7 === 0)) {
    const clock = entryFor(corrections, { ...row, stream: streamOf(row) }) ?? { offset: 0 };
    worst = Math.max(worst, Math.abs(correctTime(stamp(row), clock) - row.time));
  }
  const found = Object.fromEntries(
    findings.map(({ clock, ...owner }) => [syncChannel(owner), clock.source ?? clock]),
  );
  return { found, corrections, worst, warnings: diagnostics.summary().diagnostics.map(({ code }) => code) };
}

describe('clocks from motion', () => {
  it('are left alone when they agree', async () => {
    expect(await sync({})).toMatchObject({ found: { gyros: 'motion' }, corrections: [] });
  });

  it.each([
    ['a minute early', ({ time }) => time - 60],
    ['late and drifting', ({ time }) => 31.7 + time * 1.001],
    ['on Unix time', ({ time }) => time + 1_772_615_700],
  ])('are one for gyros that are all %s', async (_, clock) => {
    const { found, worst } = await sync({ stamp: shifted('gyros', clock) });
    expect(found).toEqual({ gyros: 'motion' });
    expect(worst).toBeLessThan(0.02);
  });

  it('are found across a break of days', async () => {
    const rows = samples.map((row) => (row.time > 60 ? { ...row, time: row.time + 400_000 } : row));
    const { found, worst } = await sync({ rows, stamp: shifted('gyros', ({ time }) => time + 8) });
    expect(found).toEqual({ gyros: 'motion' });
    expect(worst).toBeLessThan(0.02);
  });

  it('come with a warning when one jumps', async () => {
    const { warnings } = await sync({ stamp: shifted('gyros', ({ time }) => time + (time > 65 ? 9 : 5)) });
    expect(warnings).toContain('partial-match');
  });

  it('are one per athlete where those differ', async () => {
    const { found, worst } = await sync({
      stamp: shifted('gyros', (row) => row.time + (row.athlete === '4' ? 9 : 9.2)),
    });
    expect(found).toEqual({ 'gyros/4': 'motion', 'gyros/5': 'motion' });
    expect(worst).toBeLessThan(0.02);
  });

  const ownClocks = shifted(
    'gyros',
    ({ time, sensor }) => time + { frame: -41.3, left: 17.9, right: 1e6 }[sensor],
  );
  it.each([
    ['none', 6, 0.02],
    ['left', 4, 0.04],
    ['frame', 4, 0.04],
  ])('are one per gyro where those differ, with %s missing', async (missing, count, limit) => {
    const { found, worst } = await sync({
      rows: samples.filter(({ sensor }) => sensor !== missing),
      stamp: ownClocks,
    });
    expect(Object.values(found)).toEqual(Array(count).fill('motion'));
    expect(worst).toBeLessThan(limit);
  });

  it("are found for odometry against a vendor's positions", async () => {
    const random = new Random(1);
    const rows = truth.slice(0, -2).flatMap(({ time, athlete, x, y, heading }, i) => {
      const [next, tag] = [truth[i + 2], setup.athletes.find(({ id }) => id === athlete).tag];
      const [cos, sin, step] = [Math.cos(heading), Math.sin(heading), next.time - time];
      const speed = ((next.x - x) * cos + (next.y - y) * sin) / step;
      return [
        {
          kind: 'odometry',
          time: time + step / 2,
          athlete,
          speed,
          yawRate: wrapAngle(next.heading - heading) / step,
        },
        {
          kind: 'position',
          time,
          athlete,
          x: random.normal(x + tag.x * cos, 0.15),
          y: random.normal(y + tag.x * sin, 0.15),
        },
      ];
    });
    const { found, worst } = await sync({ rows, stamp: shifted('odometry', ({ time }) => time + 12.34) });
    expect(found).toEqual({ odometry: 'motion' });
    expect(worst).toBeLessThan(0.015);
  });

  it('are found for truth in another frame, which has no say in the others', async () => {
    const stamp = (row) => row.time + ({ gyros: 5, truth: -33 }[streamOf(row)] ?? 0);
    const turned = truth.map((point) => ({
      ...point,
      x: 3 - point.y,
      y: point.x,
      heading: point.heading + Math.PI / 2,
    }));
    const withTruth = await sync({ rows: [...samples, ...turned], stamp });
    expect(withTruth.worst).toBeLessThan(0.015);
    expect(withTruth.corrections.slice(0, -1)).toEqual((await sync({ stamp })).corrections);
  });

  it('replace earlier corrections, and follow one of the UWB stream', async () => {
    const clocks = [
      { stream: 'ranges', offset_s: 100 },
      { stream: 'gyros', athlete: '4', offset_s: 7 },
    ];
    const { corrections } = await sync({ json: { clocks } });
    expect(corrections).toMatchObject([
      { stream: 'ranges', offset: 100 },
      { stream: 'gyros', offset: expect.closeTo(100, 1) },
    ]);
  });
});

describe('no clock is guessed', () => {
  /** One athlete's ranges and odometry, going round a circle with the given angle over time. */
  function circling(angleAt) {
    const random = new Random(2);
    const [{ id: athlete, tag }] = setup.athletes;
    return Array.from({ length: 3000 }, (_, i) => {
      const [time, anchor, radius] = [i / 30, setup.anchors[i % 4], 4];
      const [cos, sin] = [Math.cos(angleAt(time)), Math.sin(angleAt(time))];
      const yawRate = (angleAt(time + 0.01) - angleAt(time - 0.01)) / 0.02;
      const [x, y] = [14 + radius * cos - tag.x * sin, 7 + radius * sin + tag.x * cos];
      const range = random.normal(Math.hypot(x - anchor.x, y - anchor.y, tag.z - anchor.z), 0.1);
      return [
        { kind: 'range', time, athlete, anchor: anchor.id, range },
        {
          kind: 'odometry',
          time,
          athlete,
          speed: random.normal(radius * yawRate, 0.02),
          yawRate: random.normal(yawRate, 0.01),
        },
      ];
    }).flat();
  }

  it.each([
    ['at rest', () => 0],
    ['at a steady speed', (time) => time / 2],
    ['for a drill that repeats exactly', (time) => time / 2 + Math.sin(time) / 3],
  ])('%s', async (_, angleAt) => {
    const { found, corrections } = await sync({
      rows: circling(angleAt),
      stamp: shifted('odometry', ({ time }) => time + 8),
    });
    expect(found.odometry).toMatch(/too-steady|ambiguous/);
    expect(corrections).toEqual([]);
  });

  it("for another athlete's gyros", async () => {
    const rows = samples.filter(({ kind, athlete }) => athlete === (kind === 'gyro' ? '5' : '4'));
    const { found } = await sync({ rows: rows.map((row) => ({ ...row, athlete: '4' })) });
    expect(found).toEqual({ gyros: 'no-match' });
  });

  it("for another athlete's frame gyro", async () => {
    const rows = samples.filter(({ athlete, sensor }) =>
      sensor ? athlete === '5' && sensor === 'frame' : athlete === '4',
    );
    const { found } = await sync({ rows: rows.map((row) => ({ ...row, athlete: '4' })) });
    expect(found).toEqual({ gyros: 'no-match' });
  });

  it("for one wheel's gyro", async () => {
    const rows = samples.filter(({ sensor }) => sensor === undefined || sensor === 'left');
    expect((await sync({ rows })).found).toEqual({ gyros: 'one-gyro' });
  });
});

describe('clocks of small kits and IMUs', () => {
  let imus;
  beforeAll(async () => {
    const match = simulateMatch({
      athletes: 2,
      seconds: 100,
      seed: 3,
      gyroRate: 50,
      imus: ['frame', 'left', 'right'],
    });
    imus = (await collect(match.samples)).filter(({ kind }) => kind === 'imu');
  });
  const of = (rows, ...sensors) =>
    rows.filter(({ athlete, sensor }) => athlete === '4' && sensors.includes(sensor));
  const OFFSETS = { frame: -41.3, left: 17.9, right: 1e6 };
  const ownClocks = ({ time, sensor }) => time + (OFFSETS[sensor] ?? 0);

  it.each([
    ['a frame gyro', () => of(samples, 'frame'), ['gyros'], 0.05],
    ['a frame IMU', () => of(imus, 'frame'), ['imus'], 0.05],
    ['a wheel IMU', () => of(imus, 'right'), ['imus'], 0.02],
    [
      'three IMUs',
      () => of(imus, 'frame', 'left', 'right'),
      ['imus/4/frame', 'imus/4/left', 'imus/4/right'],
      0.02,
    ],
    [
      'a frame IMU and a wheel gyro',
      () => [...of(imus, 'frame'), ...of(samples, 'left')],
      ['imus', 'gyros'],
      0.04,
    ],
    [
      'a wheel IMU and a wheel gyro',
      () => [...of(imus, 'right'), ...of(samples, 'left')],
      ['gyros', 'imus'],
      0.02,
    ],
    ['one log in both tables', () => [...of(imus, 'left'), ...of(samples, 'left')], ['gyros', 'imus'], 0.02],
  ])('are found for %s', async (_, rows, clocks, limit) => {
    const { found, worst } = await sync({ rows: [...of(samples, undefined), ...rows()], stamp: ownClocks });
    expect(Object.entries(found)).toEqual(clocks.map((clock) => [clock, 'motion']));
    expect(worst).toBeLessThan(limit);
  });

  it("keep IMUs that are on time from following the gyros' correction", async () => {
    const rows = [...of(samples, undefined, 'frame'), ...of(imus, 'left')];
    const { worst } = await sync({ rows, stamp: shifted('gyros', ({ time }) => time + 9) });
    expect(worst).toBeLessThan(0.02);
  });

  it.each([
    ['IMUs', () => of(imus, 'frame', 'right')],
    ['three gyros', () => of(samples, 'frame', 'left', 'right')],
  ])("are set to the frame's for %s without UWB, which keeps its correction", async (_, rows) => {
    const json = { anchors: [], clocks: [{ stream: 'gyros', offset_s: -OFFSETS.frame }] };
    expect((await sync({ rows: rows(), stamp: ownClocks, json })).worst).toBeLessThan(0.005);
  });

  it('are not guessed for two gyros without UWB', async () => {
    const { found, corrections } = await sync({ rows: of(samples, 'frame', 'left'), stamp: ownClocks });
    expect([found, corrections]).toEqual([{ gyros: 'two-gyros' }, []]);
  });
});

describe('clocks from pulses', () => {
  const resting = () => samples.filter(({ kind }) => kind === 'gyro').map((row) => ({ ...row, rate: 0 }));
  const stampBy = (clocks) => (row) => {
    const owners = [row.channel, syncChannel({ ...row, stream: streamOf(row) }), streamOf(row)];
    return clocks[owners.find((owner) => owner in clocks)]?.(row.time) ?? row.time;
  };

  it('give offset and drift without any motion, by the most specific channel', async () => {
    const channels = ['ranges', 'gyros', 'gyros/5/left', 'camera'];
    const rows = [...ranges(), ...resting(), ...channels.flatMap((channel) => pulses(channel, [2, 95]))];
    const stamp = stampBy({ gyros: (time) => 500 + time * 1.0003, 'gyros/5/left': (time) => time - 3 });
    const { found, worst, warnings } = await sync({ rows, stamp });
    expect(Object.keys(found)).toEqual(['gyros/4', 'gyros/5/frame', 'gyros/5/left', 'gyros/5/right']);
    expect(worst).toBeLessThan(0.001);
    expect(warnings).toEqual(['unknown-channel']);
  });

  it('take the drift from the motion when there is only one', async () => {
    const rows = [...samples, ...pulses('ranges', [2]), ...pulses('gyros', [2])];
    const { found, worst } = await sync({ rows, stamp: stampBy({ gyros: (time) => 20 + time * 1.002 }) });
    expect(found).toEqual({ gyros: 'pulses' });
    expect(worst).toBeLessThan(0.03);
  });

  it("pair a logged edge with a sampled LED on the truth's far-off clock", async () => {
    const led = truth
      .filter(({ athlete }) => athlete === '4')
      .map(({ time }) => ({ kind: 'sync', time, channel: 'truth', level: Number(time >= 2 && time < 3) }));
    const rows = [...ranges(), ...truth.slice(0, 100), ...led, ...pulses('ranges', [2])];
    const { found, worst } = await sync({ rows, stamp: stampBy({ truth: (time) => time + 1e9 }) });
    expect([found, worst]).toEqual([{ truth: 'pulses' }, expect.closeTo(0, 3)]);
  });

  it('align tags that stamp their own ranges', async () => {
    const rows = [...ranges(), ...pulses('ranges/4', [2]), ...pulses('ranges/5', [2])];
    const stamp = (row) => row.time + ((row.athlete ?? row.channel).endsWith('5') ? 77 : 0);
    expect(await sync({ rows, stamp })).toMatchObject({
      found: { 'ranges/5': 'pulses' },
      worst: expect.closeTo(0, 3),
    });
  });

  it('win over the motion, with a warning when the two disagree', async () => {
    const rows = [...samples, ...pulses('ranges', [2]), ...pulses('gyros', [5])];
    expect(await sync({ rows })).toMatchObject({
      corrections: [{ offset: -3 }],
      warnings: ['pulses-against-motion'],
    });
  });
});
