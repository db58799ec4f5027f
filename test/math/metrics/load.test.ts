import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Impacts } from '../../../src/math/metrics/impacts.js';
import { Peaks } from '../../../src/math/metrics/peaks.js';
import { ALL_TIME } from '../../../src/math/metrics/spans.js';
import { resolveThresholds } from '../../../src/model/thresholds.js';
import { toRadians } from '../../../src/model/units.js';
import { drive, metricsOf, positionsOnly, reportOf, steps } from '../../support/drives.js';

/** A speed that changes steadily between some points `[time, speed]`. */
const ramps =
  (...points) =>
  (time) => {
    const i = Math.max(
      1,
      points.findIndex(([at]) => at >= time),
    );
    const [[t0, v0], [t1, v1]] = [points[i - 1], points[i]];
    return v0 + ((v1 - v0) * (time - t0)) / (t1 - t0);
  };

describe('accelerations and decelerations', () => {
  const speed = ramps([0, 0], [2, 0], [4, 3], [7, 3], [8, 0], [11, 0], [15, 3], [18, 3], [20, 0], [23, 0]);

  it('count the changes of 1.5 and 3 m/s², and not that of 0.75', () => {
    const poses = drive({ seconds: 23, speed });
    for (const each of [poses, positionsOnly(poses)])
      expect(metricsOf(each)).toMatchObject({ accelerations: 1, decelerations: 2 });
  });

  it('take the strokes of one start as one, and steady pushing as none', () => {
    const stroked = (t) => Math.max(0, Math.min(4, 1.3 * (t - 2))) + (t > 2.3 ? 0.25 * Math.sin(11 * t) : 0);
    expect(metricsOf(drive({ seconds: 20, speed: stroked }))).toMatchObject({
      accelerations: 1,
      decelerations: 0,
    });
  });
});

it('counts as hard the turns that reach 150°/s, to either side', () => {
  const rate = steps([1, 160], [1, 0], [1, 140], [1, 0], [1, -200], [1, 0], [0.1, 300]);
  const metrics = metricsOf(drive({ seconds: 8, yawRate: (t) => toRadians(rate(t)) }));
  expect(metrics).toMatchObject({ hardTurns: 2, leftTurns: 2, rightTurns: 1 });
});

it('finds the hardest minutes that a search over all windows finds, with gaps as rest', () => {
  const seconds = fc.array(fc.option(fc.nat(5)), { minLength: 30, maxLength: 700, size: 'max' });
  const property = fc.property(seconds, (middle) => {
    const [metres, peaks] = [[1, ...middle, 1], new Peaks()];
    metres.forEach((each, i) => each !== null && peaks.add(1e9 + i, 1e9 + i + 1, each));
    const best = (length) =>
      Math.max(...metres.map((_, i) => metres.slice(i, i + length).reduce((a, b) => a + b, 0)));
    const expected = [1, 3, 5].filter((minutes) => 60 * minutes <= metres.length);
    expect(peaks.value).toMatchObject(
      expected.map((minutes) => ({ minutes, distance: expect.closeTo(best(60 * minutes), 6) })),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

it('takes a leap of the clock, forward or back, as no more than a rest', () => {
  const peaks = new Peaks();
  for (const [origin, metres] of [
    [0, 1],
    [1.8e9, 2],
    [5, 1],
  ])
    for (let i = 0; i < 100; i++) peaks.add(origin + i, origin + i + 1, metres);
  expect(peaks.value[0]).toEqual({ minutes: 1, start: 1.8e9, distance: 120 });
});

describe('impacts', () => {
  /** Two collisions, one with a rebound; and hard braking, a drop and a rattle, which are none. */
  function felt(t) {
    const pulse = (at, length, size) => (t > at && t <= at + length ? size : 0);
    const forward = pulse(3, 0.08, -30) + pulse(3.2, 0.08, 25) + pulse(6, 1, -8);
    const rattle = pulse(14, 1, 30) * Math.sin(2 * Math.PI * 37 * t);
    return [forward + rattle, pulse(9, 0.1, 40), 9.81 + pulse(12, 0.08, 40)];
  }

  it.each([
    [50, 0],
    [104, 1],
    [400, 2.6],
  ])('are the same at %s Hz with the sensor tilted by %s rad', (rate, tilt) => {
    const impacts = new Impacts(resolveThresholds({}));
    for (let i = 0; i < 16 * rate; i++) {
      const [[x, ay, z], cos, sin] = [felt(i / rate), Math.cos(tilt), Math.sin(tilt)];
      impacts.add({ time: i / rate, ax: cos * x + sin * z, ay, az: cos * z - sin * x });
    }
    expect(impacts.during(ALL_TIME)).toEqual([
      { time: expect.closeTo(3.04, 1), acceleration: expect.closeTo(30, -0.5) },
      { time: expect.closeTo(9.03, 1), acceleration: expect.closeTo(40, -0.5) },
    ]);
    expect(impacts.during({ start: 4, end: 8 })).toEqual([]);
    expect(impacts.during({ start: 20, end: 30 })).toBeUndefined();
  });
});

describe('speeds that suit the athlete', () => {
  const poses = drive({ seconds: 10, speed: steps([4, 1], [4, 2.5], [3, 1]) });
  const athleteOf = (athlete, court, thresholds) =>
    reportOf({ court, anchors: [], athletes: [{ id: '4', ...athlete }] }, poses, thresholds).athletes[0];

  it.each([
    ['nothing known', {}, 'rugby', undefined, 3, 0],
    ['an own top speed', { topSpeed: 3, classification: '3.5' }, 'rugby', undefined, 2.25, 1],
    ['a rugby class', { classification: '0,5' }, 'rugby', undefined, 2.24, 1],
    ['a basketball class', { classification: '1.0' }, 'basketball', undefined, 3, 0],
    ['another share', { topSpeed: 3 }, 'rugby', { sprintPercent: 90 }, 2.7, 0],
    ['one sprint speed for all', { topSpeed: 3 }, 'rugby', { sprintSpeed: 3 }, 3, 0],
  ])('set the sprints with %s', (_, athlete, court, thresholds, sprint, sprints) => {
    expect(athleteOf(athlete, court, thresholds)).toMatchObject({ speeds: { sprint }, metrics: { sprints } });
  });

  it('give relative zones beside the absolute ones', () => {
    const shares = (...all) => all.map((share) => expect.closeTo(share, 1));
    expect(athleteOf({ topSpeed: 3 }).metrics).toMatchObject({
      relativeSpeedZones: shares(0, 0.6, 0, 0.4),
      speedZones: shares(0, 0.6, 0, 0.4),
    });
    expect(athleteOf({ topSpeed: 6 }).metrics.relativeSpeedZones).toEqual(shares(0.6, 0.4, 0, 0));
  });
});
