import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { filter, from } from 'rxjs';
import { describe, expect, it } from 'vitest';
import {
  Diagnostics,
  athleteMetrics,
  collect,
  matchReport,
  openRecording,
  runPipeline,
  simulateMatch,
  trackPoses,
} from 'wheeltrack';
import { Random } from '../../src/math/random.js';
import { reportOf, reportRecording } from '../../src/pipelines/report.js';
import { writeRecording } from '../../src/sinks/write-recording.js';
import { matchBatches } from '../../src/sources/simulator/index.js';
import { drive, lengthOf } from '../support/drives.js';
import { tempFolder } from '../support/files.js';

const { setup, samples, truth } = simulateMatch({ athletes: 1, seconds: 50, seed: 2 });
const [{ id: athlete }] = setup.athletes;

const measure = async (source) => (await collect(source.pipe(trackPoses({ setup }), athleteMetrics())))[0];

describe.each([
  ['with gyros', () => true],
  ['from ranges alone', ({ kind }) => kind === 'range'],
])('figures through the tracker, %s', (_, isKept) => {
  it('show no distance for a chair at rest under noisy and blocked ranges', async () => {
    const random = new Random(1);
    const resting = Array.from({ length: 1800 }, (_item, i) => {
      const [time, { id: anchor, x, y, z }] = [i / 30, setup.anchors[i % 4]];
      const error = random.normal(0, 0.15) + (random.chance(0.1) ? random.exponential(1) : 0);
      const gyro = (sensor) => ({ kind: 'gyro', time, athlete, sensor, rate: random.normal(0.01, 0.02) });
      const range = Math.hypot(x - 10, y - 6, z - 0.7) + error;
      return [{ kind: 'range', time, athlete, anchor, range }, ...['frame', 'left', 'right'].map(gyro)];
    });
    const metrics = await measure(from(resting.flat().filter(isKept)));
    expect(metrics.trackedTime).toBeGreaterThan(55);
    expect(metrics.distance).toBeLessThan(0.1);
  });

  it('show only the distance outside a hole in the data', async () => {
    const points = await collect(truth);
    const outside = [({ time }) => time < 20, ({ time }) => time > 30];
    const metrics = await measure(
      samples.pipe(filter((each) => isKept(each) && outside.some((is) => is(each)))),
    );
    const expected = lengthOf(points.filter(outside[0])) + lengthOf(points.filter(outside[1]));
    expect(metrics).toMatchObject({ gaps: 1, longestGap: expect.closeTo(10, -0.5) });
    expect(Math.abs(metrics.distance / expected - 1)).toBeLessThan(0.08);
  });
});

it('finds the collisions of a simulated match, and no impact without one', async () => {
  const match = matchBatches({
    athletes: 10,
    seconds: 82,
    seed: 3,
    imus: ['frame'],
    gyroRate: 50,
    rangeRate: 0.1,
  });
  const batches = [...match.batches()];
  const points = batches.flatMap((batch) => batch.truth);
  const jolts = (least) =>
    points.filter(({ x, y }, i) => {
      const [before, after] = [points[i - 10], points[i + 10]];
      return (
        before &&
        after &&
        Math.hypot(before.x - 2 * x + after.x, before.y - 2 * y + after.y) / 0.05 ** 2 > least
      );
    });
  const options = { setup: match.setup, samples: from(batches.flatMap((batch) => batch.samples)) };
  const [report] = await collect(from(drive({ seconds: 1 })).pipe(matchReport(options)));
  const impacts = report.athletes.flatMap((each) =>
    each.impacts.map(({ time }) => ({ athlete: each.athlete.id, time })),
  );
  const lacking = (wanted, among) =>
    wanted.filter(
      (one) => !among.some((other) => one.athlete === other.athlete && Math.abs(one.time - other.time) < 0.2),
    );
  expect(impacts.length).toBeGreaterThan(0);
  expect([lacking(impacts, jolts(12)), lacking(jolts(22), impacts)]).toEqual([[], []]);
});

it("warns first of a wheel that is twice its size, and counts impacts with a frame's IMU", async () => {
  const match = simulateMatch({ athletes: 1, seconds: 40, imus: ['frame', 'right'], gyroRate: 50 });
  const athletes = match.setup.athletes.map((each) => ({
    ...each,
    chair: { ...each.chair, wheelRadius: 0.62 },
  }));
  const folder = tempFolder();
  const sinks = [writeRecording({ folder, setup: { ...match.setup, athletes } })];
  await runPipeline(() => ({ source: match.samples, sinks }));
  const run = { thresholds: {}, signal: new AbortController().signal, onProgress: () => undefined };
  const [report] = await collect(reportOf(await openRecording({ folder }), run));
  expect(report).toMatchObject({
    setupFindings: [expect.stringMatching(/wheel/)],
    athletes: [{ impacts: [] }],
  });
});

it('fails and writes nothing when it is interrupted', async () => {
  const rows = Array.from({ length: 50_000 }, (_, i) => `${i / 10},4,5,5\n`);
  const folder = tempFolder({
    'recording.json': { version: 1, anchors: setup.anchors, athletes: [{ id: '4' }] },
    'positions.csv': `time_s,athlete,x_m,y_m\n${rows.join('')}`,
  });
  const controller = new AbortController();
  const run = reportRecording({
    folder,
    outputs: [{ path: join(folder, 'report.html') }],
    thresholds: {},
    diagnostics: new Diagnostics(),
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  await expect(run).rejects.toThrow('Interrupted');
  expect(readdirSync(folder)).toEqual(['positions.csv', 'recording.json']);
});
