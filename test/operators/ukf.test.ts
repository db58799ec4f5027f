import { from, map, pipe } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { wrapAngle } from '../../src/model/units.js';
import { livePoses } from '../../src/operators/live-poses.js';
import { fixedLagRts } from '../../src/operators/fixed-lag-rts.js';
import { ukf } from '../../src/operators/ukf.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { marbles } from '../../src/testing.js';
import { itBehavesLikeAnOperator } from '../support/operator-basics.js';

const venue = { anchors: [{ id: 'A1', x: 0, y: 0, z: 2 }] };
const athlete = { id: '4', tag: { x: -0.3, y: 0.1, z: 0 } };
const fix = (time, x = 1, y = 2) => ({ kind: 'position', athlete: '4', time, x, y });
const tick = (time) => ({ kind: 'tick', time });
const label = map(({ kind, time }) => `${kind} ${time}`);

/** A chair on a circle at 2 m/s, seen by perfect sensors. */
function circle(startHeading, yawRate, seconds = 6) {
  const poseAt = (time) => {
    const heading = startHeading + yawRate * time;
    return { x: 10 + (2 / yawRate) * Math.sin(heading), y: 10 - (2 / yawRate) * Math.cos(heading), heading };
  };
  const readings = Array.from({ length: seconds * 50 }, (_, i) => i / 50).flatMap((time, i) => {
    const { x, y, heading } = poseAt(time);
    const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
    const odometry = { kind: 'odometry', athlete: '4', time, speed: 2, yawRate };
    return i % 5 ? [odometry] : [odometry, fix(time, x - 0.3 * cos - 0.1 * sin, y - 0.3 * sin + 0.1 * cos)];
  });
  return { poseAt, readings };
}

describe.each(['ranges', 'baseline'])('ukf with the %s model', (model) => {
  const filter = (rate) => ukf({ venue, athlete, model, rate });
  const poses = (readings, lag) => collect(from(readings).pipe(filter(20), fixedLagRts({ lag })));

  itBehavesLikeAnOperator(filter(1));

  it('emits each grid time once a later reading has come, and the last one at completion', () => {
    marbles(({ cold, expectObservable }) => {
      const source = cold('a-b-c-d-e-|', { a: fix(0.5), b: fix(1), c: fix(1), d: fix(1.5), e: fix(2) });
      const expected = '   ------x---(y|)';
      expectObservable(source.pipe(filter(1), label)).toBe(expected, { x: 'estimate 1', y: 'estimate 2' });
    });
  });

  it('emits one tick for a stretch without a track, however long', () => {
    marbles(({ cold, expectObservable }) => {
      const source = cold('a-b-c-|', { a: tick(0.5), b: tick(1.5), c: tick(1e9 + 0.5) });
      expectObservable(source.pipe(filter(1), label)).toBe('--x-y-|', { x: 'tick 1', y: 'tick 1000000000' });
    });
  });

  it('counts and drops what is late, impossible or from an unknown anchor', () => {
    const range = (anchor, value) => ({ kind: 'range', athlete: '4', time: 0.6, anchor, range: value });
    const bad = [
      fix(0.1),
      fix(NaN),
      fix(0.6, NaN),
      range('A9', 5),
      { kind: 'odometry', athlete: '4', time: 0.6, speed: Infinity, yawRate: 0 },
    ];
    const readings = [
      fix(0.5),
      ...bad,
      ...[0, -1, NaN, Infinity, 4294967.295].map((value) => range('A1', value)),
      fix(1),
    ];
    const { diagnostics } = marbles(({ expectObservable }) => {
      const where = pipe(
        filter(1),
        livePoses(),
        map(({ x, y }) => [x, y]),
      );
      expectObservable(from(readings).pipe(where)).toBe('(p|)', { p: [1, 2] });
    });
    expect(Object.fromEntries(diagnostics.map(({ code, count }) => [code, count]))).toEqual({
      'late-sample': 2,
      'impossible-position': 1,
      'unknown-anchor': 1,
      'impossible-odometry': 1,
      'impossible-range': 5,
    });
  });

  it.each([0, 45, 90, 135, 179, -179, -135, -90, -45])(
    'finds a heading of %i degrees and the axle, and follows through 180 degrees both ways',
    async (degrees) => {
      for (const yawRate of [1.2, -1.2]) {
        const { poseAt, readings } = circle((degrees * Math.PI) / 180, yawRate);
        for (const lag of [0, Infinity]) {
          const settled = (await poses(readings, lag)).filter(({ time }) => time > 2.5);
          expect(settled.length).toBeGreaterThan(60);
          for (const { time, x, y, heading } of settled) {
            const truth = poseAt(time);
            expect(Math.hypot(x - truth.x, y - truth.y)).toBeLessThan(0.04);
            expect(Math.abs(heading)).toBeLessThanOrEqual(Math.PI);
            expect(Math.abs(wrapAngle(heading - truth.heading))).toBeLessThan(0.03);
          }
        }
      }
    },
  );

  it('stays finite through a long dropout of fixes, gives up past its limit, and then finds the chair again', async () => {
    const { poseAt, readings } = circle(3, 0.02, 400);
    const all = await poses(
      readings.filter(({ kind, time }) => kind !== 'position' || time < 3 || time > 394),
      0,
    );
    const blind = all.filter(({ time }) => time > 5 && time < 394);
    expect(new Set(blind.map(({ status }) => status))).toEqual(new Set(['wheels']));
    expect(blind.at(-1).time).toBeLessThan(390);
    expect(Math.max(...blind.flatMap(({ sdX, sdY }) => [sdX, sdY]))).toBeCloseTo(3, 1);
    const last = all.at(-1);
    expect(Math.hypot(last.x - poseAt(last.time).x, last.y - poseAt(last.time).y)).toBeLessThan(0.1);
    expect(all.every(({ time }, i) => i === 0 || time > all[i - 1].time)).toBe(true);
  });

  it('keeps its state per subscription', async () => {
    const stream = from(circle(1, 1).readings).pipe(filter(20), fixedLagRts({ lag: 1 }));
    expect(await collect(stream)).toEqual(await collect(stream));
  });
});

describe('ukf', () => {
  it('holds everything until completion with two passes', () => {
    marbles(({ cold, expectObservable }) => {
      const source = cold('a-b-c-|', { a: fix(0.5), b: fix(1.5), c: tick(2.2) });
      const estimates = source.pipe(ukf({ venue, athlete, rate: 1, passes: 2 }), label);
      expectObservable(estimates).toBe('------(xy|)', { x: 'estimate 1', y: 'estimate 2' });
    });
  });

  it('refuses a bad rate or model', () => {
    expect(() => ukf({ venue, athlete, rate: 0 })).toThrow(/rate must be above 0/);
    expect(() => ukf({ venue, athlete, model: 'best' })).toThrow(/one of ranges, baseline/);
  });
});
