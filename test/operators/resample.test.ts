import fc from 'fast-check';
import { from } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { toRadians } from '../../src/model/units.js';
import { resample } from '../../src/operators/resample.js';
import { marbles } from '../../src/testing.js';

const point = (time, x, more) => ({ time, athlete: '4', x, y: 0, ...more });
const gyro = (time, sensor, rate) => ({ kind: 'gyro', time, athlete: '4', sensor, rate });

function run(values, options) {
  const output = [];
  from(values)
    .pipe(resample(options))
    .subscribe((value) => output.push(value));
  return output;
}

describe('resample', () => {
  it('interpolates onto the grid, maxGap late, and flushes on completion', () => {
    marbles(({ cold, expectObservable }) => {
      const source = cold('a-b-c-|', { a: point(0.5, 0), b: point(1.5, 4), c: point(3, 1) });
      const output = source.pipe(resample({ rate: 1, maxGap: 1.5 }));
      expectObservable(output).toBe('----x-(yz|)', { x: point(1, 2), y: point(2, 3), z: point(3, 1) });
    });
  });

  it('passes ticks in their place, after the values of their time', () => {
    const ticks = { s: { kind: 'tick', time: 1 }, t: { kind: 'tick', time: 2 } };
    marbles(({ cold, expectObservable }) => {
      const source = cold('asbt----|', { a: point(0.5, 0), b: point(1.5, 4), ...ticks });
      const output = source.pipe(resample({ rate: 1, maxGap: 1 }));
      expectObservable(output).toBe('---(xs)-(t|)', { x: point(1, 2), ...ticks });
    });
  });

  it('leaves a gap empty and keeps the values at its edges', () => {
    const output = run([point(0, 0), point(1, 1), point(5, 5), point(6, 6)], { rate: 2, maxGap: 1 });
    expect(output.map(({ time }) => time)).toEqual([0, 0.5, 1, 5, 5.5, 6]);
  });

  it.each([1, -1])('turns a heading the short way through 180 degrees (direction %i)', (sign) => {
    const ends = [170, -150].map((degrees, time) => point(time, 0, { heading: toRadians(sign * degrees) }));
    expect(run(ends, { rate: 2 })[1].heading).toBeCloseTo(toRadians(sign * -170), 12);
  });

  it('takes text from the nearer value, and claims no number that one end lacks', () => {
    const output = run([point(0, 0, { status: 'wheels', heading: 1 }), point(1, 3, { status: 'ranges' })], {
      rate: 3,
    });
    expect(output.map(({ status, heading }) => [status, heading])).toEqual([
      ['wheels', 1],
      ['wheels', undefined],
      ['ranges', undefined],
      ['ranges', undefined],
    ]);
  });

  it('gives each series every grid time once, in time order, from uneven and repeated Unix stamps', () => {
    const slopes = { left: 2, right: -3 };
    const steps = fc.array(fc.tuple(fc.integer({ min: 0, max: 50 }), fc.constantFrom('left', 'right')));
    const property = fc.property(steps, (events) => {
      let ms = 0;
      const stamped = events.map(([step, sensor]) => ({ ms: (ms += step), sensor }));
      const samples = stamped.map((at) => gyro(1.7e9 + at.ms / 1000, at.sensor, slopes[at.sensor] * at.ms));
      const output = run(samples, { rate: 100 });
      expect(output).toEqual(output.toSorted((a, b) => a.time - b.time));
      for (const [sensor, slope] of Object.entries(slopes)) {
        const own = stamped.filter((at) => at.sensor === sensor).map((at) => at.ms);
        const grid = Array.from({ length: 60 }, (_, i) => 10 * i).filter(
          (t) => t >= own[0] && t <= own.at(-1),
        );
        const rates = output.filter((value) => value.sensor === sensor).map(({ rate }) => rate);
        expect(rates).toEqual(grid.map((t) => expect.closeTo(slope * t, 2)));
      }
    });
    fc.assert(property, { seed: 4, numRuns: 200 });
  });

  it('counts a value out of order, and does not hang on a wild stamp', () => {
    const { diagnostics } = marbles(({ expectObservable }) => {
      const source = from([point(2, 0), point(1, 0), point(1e300, 0)]);
      expectObservable(source.pipe(resample())).toBe('(a|)', { a: point(2, 0) });
    });
    expect(diagnostics).toMatchObject([{ code: 'out-of-order', count: 1 }]);
  });

  it('handles empty, never, error and early unsubscription', () => {
    marbles(({ cold, expectObservable, expectSubscriptions }) => {
      for (const marble of ['|', '-', '-#']) expectObservable(cold(marble).pipe(resample())).toBe(marble);
      const source = cold('a---|', { a: point(0, 0) });
      expectObservable(source.pipe(resample()), '--!').toBe('--');
      expectSubscriptions(source.subscriptions).toBe('^-!');
    });
  });

  it('refuses a rate or gap that makes no sense', () => {
    for (const rate of [0, NaN, 1e6]) expect(() => resample({ rate })).toThrow(/rate must be/);
    expect(() => resample({ maxGap: Infinity })).toThrow(/maxGap/);
  });
});
