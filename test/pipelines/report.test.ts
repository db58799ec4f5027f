import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { filter, from } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { Diagnostics, athleteMetrics, collect, simulateMatch, trackPoses } from 'wheeltrack';
import { Random } from '../../src/math/random.js';
import { reportRecording } from '../../src/pipelines/report.js';
import { lengthOf } from '../support/drives.js';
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
