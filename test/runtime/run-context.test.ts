import { setTimeout as sleep } from 'node:timers/promises';
import { concat, defer, of, switchMap, tap, timer } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { mergeByTime } from '../../src/operators/merge-by-time.js';
import { pace } from '../../src/operators/pace.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { Diagnostics } from '../../src/runtime/diagnostics.js';
import { fromBatches } from '../../src/runtime/from-batches.js';
import { currentContext } from '../../src/runtime/run-context.js';

const slow = (name, count) =>
  fromBatches(async function* ({ diagnostics }) {
    diagnostics.warn({ code: name, message: '' });
    for (let time = 0; time < count; time++) yield await sleep(1, [{ name, time }]);
  });
const codes = (diagnostics) => diagnostics.summary().diagnostics.map(({ code }) => code);

describe('runs in one process', () => {
  it.each([
    ['concat', (late) => concat(slow('a', 3), late)],
    ['a timer', (late) => timer(5).pipe(switchMap(() => late))],
  ])('share no stop signal or diagnostics with a part that %s subscribes late', async (_, after) => {
    const [own, other, stop] = [new Diagnostics(), new Diagnostics(), new AbortController()];
    const first = collect(after(slow('b', 10).pipe(tap(() => stop.abort()))), { diagnostics: own });
    const second = collect(slow('c', Infinity), { diagnostics: other, signal: stop.signal });
    expect((await first).filter(({ name }) => name === 'b')).toHaveLength(10);
    await second;
    expect(codes(own)).toContain('b');
    expect(codes(other)).toEqual(['c']);
  });

  it('leave alone a subscription that belongs to no run', async () => {
    const stop = new AbortController();
    const run = collect(slow('c', Infinity), { signal: stop.signal });
    const seen = [];
    await slow('a', 5).forEach((value) => {
      seen.push(value);
      stop.abort();
    });
    await run;
    expect(seen).toHaveLength(5);
  });

  it.each([
    ['mergeByTime', mergeByTime([slow('a', 2)])],
    ['pace', slow('a', 2).pipe(pace({ speed: 1000 }))],
  ])("give a part that starts after %s the run's own valve", async (_, first) => {
    const valve = defer(() => of(currentContext().valve));
    const values = await collect(concat(valve, first.pipe(switchMap(() => valve)), valve));
    expect(values).toHaveLength(4);
    expect(new Set(values).size).toBe(1);
  });
});
