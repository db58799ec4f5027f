import fc from 'fast-check';
import { from, tap } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { mergeByTime } from '../../src/operators/merge-by-time.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { fromBatches } from '../../src/runtime/from-batches.js';
import { marbles } from '../../src/testing.js';

/** Each digit is a value at that time. */
const at = {
  ...Object.fromEntries([...'0123456789'].map((digit) => [digit, { time: +digit }])),
  w: { time: 1e9 },
  n: { time: NaN },
};
const drops = ({ diagnostics }) => diagnostics.map(({ code, count }) => [code, count]);

describe('mergeByTime', () => {
  it('emits a value once every source has passed it', () => {
    marbles(({ cold, expectObservable }) => {
      const fast = cold('1-2-4---5-|', at);
      const slow = cold('------3---|', at);
      const expected = ' ------(123)';
      const merged = mergeByTime([fast, slow], { window: 0, maxWait: 9 });
      expectObservable(merged, '^------!').toBe(expected, at);
    });
  });

  it('sorts within the window, and emits the rest at completion', () => {
    marbles(({ cold, expectObservable }) => {
      const source = cold('2-1-3-5----4-|', at);
      const expected = '   ----1-(23)---(45|)';
      expectObservable(mergeByTime([source], { window: 2 })).toBe(expected, at);
    });
  });

  it('waits no longer than maxWait for a silent source, and counts what it then sends late', () => {
    const summary = marbles(({ cold, expectObservable }) => {
      const steady = cold('1-2-3-4-5-|', at);
      const silent = cold('-------1--|', at);
      const expected = '   ----1-2-3-(45|)';
      expectObservable(mergeByTime([steady, silent], { window: 0, maxWait: 2 })).toBe(expected, at);
    });
    expect(drops(summary)).toEqual([['late-sample', 1]]);
  });

  it('drops a lone wild stamp and one that is no number, without making the rest late', () => {
    const summary = marbles(({ cold, expectObservable }) => {
      expectObservable(mergeByTime([cold('1-w-2-n-3|', at)], { window: 0 })).toBe('1---2---3|', at);
    });
    expect(drops(summary)).toEqual([['impossible-time', 2]]);
  });

  it('believes a jump in time that the next value confirms', () => {
    marbles(({ cold, expectObservable }) => {
      expectObservable(mergeByTime([cold('0-8-9----|', at)], { window: 0 })).toBe('0---(89)-|', at);
    });
  });

  it('handles no sources, empty and endless ones, errors and early unsubscription', () => {
    marbles(({ cold, expectObservable, expectSubscriptions }) => {
      expectObservable(mergeByTime([])).toBe('|');
      expectObservable(mergeByTime([cold('-|'), cold('---|')])).toBe('---|');
      expectObservable(mergeByTime([cold('-|'), cold('-')])).toBe('-');
      const [healthy, left] = [cold('1----|', at), cold('1-2-3|', at)];
      expectObservable(mergeByTime([healthy, cold('--#')], { maxWait: 9 })).toBe('--#');
      expectSubscriptions(healthy.subscriptions).toBe('^-!');
      expectObservable(mergeByTime([left], { window: 0 }), '^--!').toBe('1-2', at);
      expectSubscriptions(left.subscriptions).toBe('^--!');
    });
  });

  it('gives the sorted stream for any shuffle within the window', async () => {
    const property = fc.asyncProperty(fc.integer(), fc.integer({ min: 1, max: 4 }), async (seed, count) => {
      const random = new Random(seed);
      const streams = Array.from({ length: count }, () =>
        Array.from({ length: 200 }, () => random.uniform(0, 10))
          .map((time) => ({ time, arrival: time + random.uniform(0, 0.2) }))
          .sort((a, b) => a.arrival - b.arrival),
      );
      const merged = await collect(mergeByTime(streams.map((stream) => from(stream))));
      expect(merged).toEqual(streams.flat().sort((a, b) => a.time - b.time));
    });
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });

  it('reads a fast file no faster than a slow one, and drops nothing of either', async () => {
    let [read, emitted, mostHeld] = [0, 0, 0];
    const file = (perBatch) =>
      fromBatches(function* () {
        for (let first = 0; first < 60_000; first += perBatch) {
          read += perBatch;
          yield Array.from({ length: perBatch }, (_, i) => ({ time: (first + i) / 100 }));
        }
      });
    const counted = tap(() => (mostHeld = Math.max(mostHeld, read - emitted++)));
    const merged = await collect(mergeByTime([file(2000), file(50)]).pipe(counted));
    expect(merged).toHaveLength(120_000);
    expect(merged.every(({ time }, i) => time === Math.floor(i / 2) / 100)).toBe(true);
    expect(mostHeld).toBeLessThan(10_000);
  });

  it('refuses a negative window', () => {
    expect(() => mergeByTime([], { window: -1 })).toThrow(/window must be zero or more/);
  });
});
