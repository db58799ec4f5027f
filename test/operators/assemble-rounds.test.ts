import fc from 'fast-check';
import { from } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { ROUND_MODES, assembleRounds } from '../../src/operators/assemble-rounds.js';
import { marbles } from '../../src/testing.js';

const range = (time, anchor, metres) => ({ kind: 'range', time, athlete: '4', anchor, range: metres });
const tick = (time) => ({ kind: 'tick', time });
const odometry = (time) => ({ kind: 'odometry', time, athlete: '4', speed: 1, yawRate: 0 });
const round = (time, ranges) => ({
  kind: 'round',
  time,
  athlete: '4',
  ranges: Object.entries(ranges).map(([anchor, metres]) => ({ anchor, range: metres })),
});

/** Copies each value as it is emitted, so that a later change to it cannot go unseen. */
function run(readings, options) {
  const output = [];
  from(readings)
    .pipe(assembleRounds(options))
    .subscribe((value) => output.push({ value, copy: structuredClone(value) }));
  for (const { value, copy } of output) expect(value).toEqual(copy);
  return output.map(({ value }) => value);
}

/** Four anchors in turn, with ranges that grow by a metre a second. */
const sweeps = (perSecond, seconds) =>
  Array.from({ length: perSecond * seconds }, (_, i) =>
    range(i / perSecond, 'ABCD'[i % 4], 5 + i / perSecond),
  );

describe('assembleRounds', () => {
  const turns = { a: range(0, 'A', 1), b: range(1, 'B', 5), c: range(2, 'A', 2), d: range(3, 'B', 7) };

  it.each([
    ['interpolate', '-------(xy|)', round(0, { A: 1 }), round(2, { A: 2, B: 6 })],
    ['first', '      -------(xy|)', round(0, { A: 1, B: 5 }), round(2, { A: 2, B: 7 })],
    ['hold', '       --x---y|    ', round(0, { A: 1 }), round(2, { A: 2, B: 5 })],
  ])('makes one round per sweep with %s', (mode, expected, x, y) => {
    marbles(({ cold, expectObservable }) => {
      expectObservable(cold('a-b-c-d|', turns).pipe(assembleRounds({ mode }))).toBe(expected, { x, y });
    });
  });

  it('delays rounds, ticks and other readings by maxGap, releasing on ticks', () => {
    const values = {
      s: tick(0),
      a: range(0.5, 'A', 1),
      o: odometry(0.7),
      t: tick(1),
      p: odometry(1.9),
      u: tick(2),
    };
    marbles(({ cold, expectObservable }) => {
      const source = cold('saotpu-----|', values);
      const expected = '   ---s-(xot)-(pu|)';
      const output = source.pipe(assembleRounds({ maxGap: 1 }));
      expectObservable(output).toBe(expected, { ...values, x: round(0.5, { A: 1 }) });
    });
  });

  it('counts impossible ranges and readings out of order', () => {
    const bad = [0, -1, NaN, 4294967.295].map((metres) => range(1, 'A', metres));
    const { diagnostics } = marbles(({ expectObservable }) => {
      const source = from([...bad, range(0.5, 'A', 3), odometry(NaN)]);
      expectObservable(source.pipe(assembleRounds())).toBe('|');
    });
    expect(diagnostics).toMatchObject([
      { code: 'impossible-range', kind: 'drop', athlete: '4', anchor: 'A', count: 4 },
      { code: 'out-of-order', kind: 'drop', count: 2 },
    ]);
  });

  it('handles empty, never, error and early unsubscription', () => {
    marbles(({ cold, expectObservable, expectSubscriptions }) => {
      expectObservable(cold('|').pipe(assembleRounds())).toBe('|');
      expectObservable(cold('-').pipe(assembleRounds())).toBe('-');
      expectObservable(cold('a-#', turns).pipe(assembleRounds())).toBe('--#');
      const source = cold('a-b-c|', turns);
      expectObservable(source.pipe(assembleRounds()), '---!').toBe('---');
      expectSubscriptions(source.subscriptions).toBe('^--!');
    });
  });

  it.each([2, 8, 30, 160])('interpolates a steady change exactly at %i ranges a second', (perSecond) => {
    const rounds = run(sweeps(perSecond, 20)).slice(1);
    expect(rounds).toHaveLength(perSecond * 5 - 1);
    for (const { time, ranges } of rounds) {
      expect(ranges.map((entry) => entry.range)).toEqual(Array(4).fill(expect.closeTo(5 + time, 9)));
    }
  });

  describe.each(ROUND_MODES)('with %s', (mode) => {
    it('keeps ranges with one stamp together, also when the first anchor was missing before', () => {
      const stamped = (time, anchors) => [...anchors].map((anchor) => range(time, anchor, time));
      const rounds = run([...stamped(1, 'BCD'), ...stamped(1.1, 'ABCD'), ...stamped(1.2, 'DCBA')], { mode });
      expect(rounds.map(({ time }) => time)).toEqual([1, 1.1, 1.2]);
      for (const { time, ranges } of rounds.slice(1)) {
        expect(ranges.map((entry) => entry.range)).toEqual(Array(4).fill(time));
      }
    });

    it('bridges a missed turn, goes on without an anchor that dies, and takes it back', () => {
      const lost = ({ anchor, time }) =>
        anchor === 'A' && ((time > 1.95 && time < 2.05) || (time > 4 && time < 7));
      const rounds = run(
        sweeps(40, 10).filter((sample) => !lost(sample)),
        { mode },
      );
      const sizes = (start, end) =>
        new Set(rounds.filter(({ time }) => time > start && time < end).map(({ ranges }) => ranges.length));
      expect([sizes(1, 4), sizes(4.6, 6.4), sizes(7.2, 9.8)]).toEqual([
        new Set([4]),
        new Set([3]),
        new Set([4]),
      ]);
    });

    it('emits in time order, loses no other reading, and never changes what it has emitted', () => {
      const event = fc.tuple(fc.constantFrom(0, 0, 0.01, 0.25, 0.5, 1, 3), fc.constantFrom(...'ABCDto'));
      const property = fc.property(fc.array(event, { maxLength: 80, size: 'max' }), (events) => {
        let time = 1.7e9;
        const readings = events.map(([step, what]) => {
          time += step;
          return what === 't'
            ? tick(time)
            : what === 'o'
              ? odometry(time)
              : range(time, what, 1 + (time % 7));
        });
        const output = run(readings, { mode, maxGap: 1 });
        const times = output.map((value) => value.time);
        expect(times).toEqual(times.toSorted((a, b) => a - b));
        for (const kind of ['tick', 'odometry']) {
          const ofKind = (value) => value.kind === kind;
          expect(output.filter(ofKind)).toEqual(readings.filter(ofKind));
        }
      });
      fc.assert(property, { seed: 2, numRuns: 300 });
    });
  });

  it('refuses an unknown mode and a gap of zero', () => {
    expect(() => assembleRounds({ mode: 'last' })).toThrow(/interpolate.*"last"/);
    expect(() => assembleRounds({ maxGap: 0 })).toThrow(/maxGap/);
  });
});
