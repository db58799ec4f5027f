import { Subject, VirtualTimeScheduler, firstValueFrom, skip, tap } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { pace } from '../../src/operators/pace.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { fromBatches } from '../../src/runtime/from-batches.js';
import { marbles } from '../../src/testing.js';

const values = { a: { time: 100 }, b: { time: 100.004 }, c: { time: 100.01 }, z: { time: 4000 } };

describe('pace', () => {
  it.each([
    ['emits each value when its time is due', {}, '-(abc|)', '-a---b-----(c|)'],
    ['goes faster by the speed', { speed: 2 }, '(abc|)', 'a-b--(c|)'],
    ['does not delay a source that is already late', {}, 'a-----b---c|', 'a-----b---c|'],
    ['lets an older value follow at once', {}, '(bac|)', '(ba)--(c|)'],
    ['shortens a long hole', {}, '(az|)', 'a 1999ms (z|)'],
    ['keeps a hole when told to', { maxGap: Infinity }, '(az|)', 'a 3899999ms (z|)'],
    ['does not race after a long stall', {}, 'a 4999ms (bc|)', 'a 4999ms b-----(c|)'],
    ['completes when empty', {}, '-|', '-|'],
    ['waits for a source that never ends', {}, '-', '-'],
    ['passes an error on at once', {}, 'ac#', 'a-#'],
  ])('%s', (_, options, input, output) => {
    marbles(({ cold, expectObservable, scheduler }) => {
      expectObservable(cold(input, values).pipe(pace({ ...options, scheduler }))).toBe(output, values);
    });
  });

  it('emits nothing more, and lets go of its source, when unsubscribed', () => {
    marbles(({ cold, expectObservable, expectSubscriptions, scheduler }) => {
      const source = cold('(abc)', values);
      expectObservable(source.pipe(pace({ scheduler })), '------!').toBe('a---b', values);
      expectSubscriptions(source.subscriptions).toBe('^-----!');
    });
  });

  it('carries on when the clock is set back', () => {
    const virtual = new VirtualTimeScheduler();
    let offset = 3_600_000;
    const scheduler = { now: () => virtual.now() + offset, schedule: (...args) => virtual.schedule(...args) };
    const [source, seen] = [new Subject(), []];
    source.pipe(pace({ scheduler })).subscribe(() => seen.push(virtual.now()));
    source.next(values.a);
    offset = 0;
    source.next(values.b);
    source.next(values.c);
    virtual.flush();
    expect(seen).toEqual([0, 4, 10]);
  });

  function endless(read = { count: 0 }) {
    return fromBatches(function* () {
      for (;;) yield Array.from({ length: 100 }, () => ({ time: read.count++ / 1000 }));
    });
  }

  it('reads an endless source only a little ahead', async () => {
    const read = { count: 0 };
    await firstValueFrom(endless(read).pipe(pace(), skip(300)));
    expect(read.count).toBeLessThanOrEqual(1000);
  });

  it('emits what it holds and completes when the run is stopped', async () => {
    const [read, stop] = [{ count: 0 }, new AbortController()];
    const stopSoon = tap(({ time }) => time === 0.2 && setImmediate(() => stop.abort()));
    const emitted = await collect(endless(read).pipe(stopSoon, pace({ speed: 1e-6 })), {
      signal: stop.signal,
    });
    expect(emitted).toHaveLength(read.count);
  });

  it('refuses a speed of zero', () => expect(() => pace({ speed: 0 })).toThrow(/speed must be/));
});
