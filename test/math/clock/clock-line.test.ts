import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SAME_CLOCK, compose, fitLine, invert, simplest } from '../../../src/math/clock/clock-line.js';
import { LagCorrelation } from '../../../src/math/clock/lag-correlation.js';
import { proposeLines } from '../../../src/math/clock/propose-lines.js';
import { TimeSeries } from '../../../src/math/clock/series.js';
import { correctTime } from '../../../src/model/clocks.js';
import { Random } from '../../../src/math/random.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const lines = fc.record({
  offset: between(-1e4, 1e4),
  drift: between(-0.005, 0.005),
  at: between(-1e4, 1e4),
});
const steps = (count, step) => Array.from({ length: count }, (_, i) => i * step);

describe('clock lines', () => {
  it('compose and invert as the functions that they stand for', () => {
    const property = fc.property(lines, lines, between(-1e4, 1e4), (a, b, time) => {
      expect(correctTime(time, compose(a, b))).toBeCloseTo(correctTime(correctTime(time, a), b), 8);
      expect(correctTime(correctTime(time, a), invert(a))).toBeCloseTo(time, 8);
    });
    fc.assert(property, { seed: 1 });
  });

  it('are fitted through an outlier, with the deviations of least squares', () => {
    const readings = steps(101, 10).map((time) => ({ time, offset: 0.2 + 1e-4 * (time - 500), sd: 0.01 }));
    const fit = fitLine(readings.with(7, { ...readings[7], offset: 0.7 }), SAME_CLOCK);
    expect([fit.at, fit.offset, fit.drift * 1000]).toEqual([500, 0.2, 0.1].map((x) => expect.closeTo(x, 3)));
    expect(fit.sd).toBeCloseTo(0.01 / Math.sqrt(100), 5);
  });

  it('lose a drift and an offset that are only noise', () => {
    const random = new Random(1);
    const readings = steps(50, 10).map((time) => ({ time, offset: random.normal(0, 0.01), sd: 0.01 }));
    expect(simplest(fitLine(readings, SAME_CLOCK))).toMatchObject({ offset: 0, drift: 0 });
  });
});

describe('TimeSeries', () => {
  it('is linear between samples, averages exactly, and has no value in gaps', () => {
    const times = [...steps(11, 0.1), 5, 5.1];
    const series = new TimeSeries(
      times,
      times.map((time) => 2 * time),
    );
    expect([series.at(0.25), series.mean(0.15, 0.85), series.at(5.05)]).toEqual(
      [0.5, 1, 10.1].map((x) => expect.closeTo(x, 9)),
    );
    expect([series.at(-1), series.at(3), series.at(6), series.mean(0.5, 3)]).toEqual([NaN, NaN, NaN, NaN]);
  });
});

describe('correlation', () => {
  const random = new Random(2);
  const noise = new TimeSeries(
    steps(4000, 0.5),
    steps(4000, 1).map(() => random.normal()),
  );

  it.each([
    [300, 1500],
    [0, 1990],
  ])('proposes the true offset and drift first, for a part from %d to %d s', (start, end) => {
    const truth = { offset: -1e6, drift: 0.002, at: 1e6 };
    const own = {
      spans: [{ start: start + 1e6, end: end + 1e6 }],
      at: (time) => noise.at(correctTime(time, truth)),
    };
    const [line] = proposeLines(own, { spans: [{ start: 100, end: 1800 }], at: (time) => noise.at(time) });
    for (const time of [line.at - 300, line.at + 300]) {
      expect(Math.abs(correctTime(time, line) - correctTime(time, truth))).toBeLessThan(0.2);
    }
  });

  it.each([-7, 0, 12])('finds a running lag of %d bins', (lag) => {
    const correlation = new LagCorrelation(20);
    for (let bin = 20; bin < 400; bin++)
      correlation.add(bin, 3 * noise.values[bin - lag], noise.values[bin] + 1);
    expect(correlation.verdict()).toMatchObject({
      count: 380,
      best: expect.closeTo(1, 9),
      lag: expect.closeTo(lag, 1),
    });
  });
});
