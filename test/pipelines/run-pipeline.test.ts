import { setImmediate as nextTurn } from 'node:timers/promises';
import { EMPTY, concat, defer, from, map, of, switchMap, throwError } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { Diagnostics } from '../../src/runtime/diagnostics.js';
import { stateful } from '../../src/operators/stateful.js';
import { writeTo } from '../../src/operators/write-to.js';
import { collect, runPipeline } from '../../src/pipelines/run-pipeline.js';
import { trackPoses } from '../../src/pipelines/track-poses.js';
import { fromBatches } from '../../src/runtime/from-batches.js';
import { simulate } from '../support/scenarios.js';

/** A sink that notes all that is done to it. `parts` replace its own. */
const spy = (log, name, parts = () => ({})) => ({
  open: async (context) => {
    log.push(`open ${name}`);
    return {
      write: (value) => log.push(`${name} ${value}`),
      close: () => void log.push(`close ${name}`),
      abort: () => void log.push(`abort ${name}`),
      ...parts(context),
    };
  },
});
const fail = (message) => () => {
  throw new Error(message);
};
const dropAll = (code) =>
  stateful((_, { diagnostics }) => ({ next: () => diagnostics.drop({ code, message: code }) }));

/** A sink that holds the valve for a few turns of the event loop after every hundred values. */
const slowSink = (onWrite) => ({
  open: ({ valve }) => {
    let count = 0;
    const write = () => {
      onWrite(valve.open);
      if (++count % 100 === 0) nextTurn().then(nextTurn).then(nextTurn).then(valve.hold());
    };
    return { write, close() {}, abort() {} };
  },
});

describe('runPipeline', () => {
  it('opens every sink before the source starts, and closes each after it ends', async () => {
    const log = [];
    const source = defer(() => (log.push('start'), of(1, 2)));
    await runPipeline(() => ({ source, sinks: [spy(log, 'a'), spy(log, 'b')] }));
    expect(log).toEqual(['open a', 'open b', 'start', 'a 1', 'b 1', 'a 2', 'b 2', 'close a', 'close b']);
  });

  it.each([
    ['the source fails', concat(of(1), throwError(fail('broken'))), {}],
    ['an operator throws', of(1).pipe(stateful(() => ({ next: fail('broken') }))), {}],
    [
      'an operator throws as it flushes',
      EMPTY.pipe(stateful(() => ({ next() {}, flush: fail('broken') }))),
      {},
    ],
    ['a sink cannot write', of(1), { write: fail('broken') }],
    ['a sink cannot close', of(1), { close: fail('broken') }],
  ])('aborts the other sinks and rejects when %s', async (_, source, parts) => {
    const log = [];
    await expect(
      runPipeline(() => ({ source, sinks: [spy(log, 'a', () => parts), spy(log, 'b')] })),
    ).rejects.toThrow('broken');
    expect(log.at(-1)).toBe('abort b');
    expect(log).not.toContain('close b');
  });

  it('never starts the source when a sink cannot open', async () => {
    const log = [];
    const source = defer(() => (log.push('start'), EMPTY));
    await expect(
      runPipeline(() => ({ source, sinks: [spy(log, 'a'), { open: fail('no port') }] })),
    ).rejects.toThrow('no port');
    expect(log).toEqual(['open a', 'abort a']);
  });

  it('closes the later sinks in good order when an earlier one asks to fail at the end', async () => {
    const log = [];
    const full = spy(log, 'a', ({ failAtEnd }) => ({ close: () => failAtEnd(new Error('disk full')) }));
    await expect(
      runPipeline(() => ({ source: of(1).pipe(writeTo([full])), sinks: [spy(log, 'b')] })),
    ).rejects.toThrow('disk full');
    expect(log.at(-1)).toBe('close b');
  });

  it('stops an endless source on the signal, which closes it and flushes what follows', async () => {
    const controller = new AbortController();
    let closed = false;
    const endless = fromBatches(function* () {
      try {
        for (let n = 0; ; n++) yield [n];
      } finally {
        closed = true;
      }
    });
    const last = stateful((emit) => {
      let newest;
      return { next: (n) => (newest = n) === 3 && controller.abort(), flush: () => emit(newest) };
    });
    expect(await collect(endless.pipe(last), { signal: controller.signal })).toEqual([3]);
    await expect.poll(() => closed).toBe(true);
  });

  it('reads no further while a sink holds the valve', async () => {
    const source = fromBatches(() => Array.from({ length: 30 }, () => Array(100).fill(0)));
    const states = [];
    await runPipeline(() => ({ source, sinks: [slowSink((open) => states.push(open))] }));
    expect(states).toEqual(Array(3000).fill(true));
  });

  it('emits the poses of a full smoothing no faster than a sink takes them', async () => {
    const { setup, samples } = simulate({ athletes: 2, seconds: 20 });
    let [written, sinceOpen, longest] = [0, 0, 0];
    const sink = slowSink((open) => {
      written++;
      longest = Math.max(longest, (sinceOpen = open ? 0 : sinceOpen + 1));
    });
    await runPipeline(() => ({
      source: from(samples).pipe(trackPoses({ setup, rate: 200 })),
      sinks: [sink],
    }));
    expect(written).toBeGreaterThan(7800);
    expect(longest).toBeLessThanOrEqual(1000);
  });

  it('keeps the diagnostics of runs apart that go on at the same time', async () => {
    const run = (code) =>
      runPipeline(() => ({ source: fromBatches(() => [[1], [2]]).pipe(dropAll(code)), sinks: [] }));
    const summaries = await Promise.all([run('one'), run('two')]);
    expect(summaries.map(({ diagnostics }) => diagnostics)).toMatchObject([
      [{ code: 'one', count: 2 }],
      [{ code: 'two', count: 2 }],
    ]);
  });

  it('finds the run from a subscription that is made later', async () => {
    const source = from(nextTurn()).pipe(
      switchMap(() => of(1).pipe(dropAll('late'))),
      map(String),
    );
    expect((await runPipeline(() => ({ source, sinks: [] }))).diagnostics).toMatchObject([{ code: 'late' }]);
  });
});

describe('Diagnostics', () => {
  it('counts a trouble once until it is cleared, and tells listeners of both ends', () => {
    const [diagnostics, heard] = [new Diagnostics(), []];
    diagnostics.listen(({ kind }) => heard.push(kind));
    const trouble = { code: 'unplugged', source: 'port', message: 'Unplugged.' };
    diagnostics.raise(trouble);
    diagnostics.raise(trouble);
    expect(diagnostics.summary().troubles).toEqual([trouble]);
    diagnostics.clear(trouble);
    expect(diagnostics.summary().troubles).toEqual([]);
    expect(heard).toEqual(['raised', 'cleared']);
  });

  it('loses no count and stays bounded when every subject is new', () => {
    const diagnostics = new Diagnostics();
    for (let i = 0; i < 10_000; i++) diagnostics.drop({ code: 'junk', athlete: String(i), message: 'Junk.' });
    const counted = diagnostics.summary().diagnostics;
    expect(counted.length).toBeLessThan(2100);
    expect(counted.reduce((sum, { count }) => sum + count, 0)).toBe(10_000);
  });
});
