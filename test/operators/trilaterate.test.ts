import { describe, expect, it } from 'vitest';
import { trilaterate } from '../../src/operators/trilaterate.js';
import { marbles } from '../../src/testing.js';

const PLACES = { A: [-2, -2], B: [14, -2], C: [30, -2], D: [30, 17], E: [-2, 17], M: [14, 7.5] };
const anchors = Object.entries(PLACES).map(([id, [x, y]]) => ({ id, x, y, z: 2.5 }));
const athlete = { id: '4', tag: { x: -0.2, y: 0, z: 0.7 } };
const onCourt = trilaterate({ venue: { anchors, court: 'basketball' }, athlete });

function round(ids, x, y) {
  const rangeTo = ([ax, ay] = [0, 0]) => Math.hypot(ax - x, ay - y, 1.8);
  const ranges = [...ids].map((anchor) => ({ anchor, range: rangeTo(PLACES[anchor]) }));
  return { kind: 'round', time: 3, athlete: '4', ranges };
}
const position = (x, y, anchors = 3) => ({ kind: 'position', time: 3, athlete: '4', x, y, anchors });

describe('trilaterate', () => {
  it("turns a round into the antenna's position and passes other readings", () => {
    const t = { kind: 'tick', time: 4 };
    marbles(({ cold, expectObservable }) => {
      const source = cold('r-t|', { r: round('ACDE', 9, 4), t });
      expectObservable(source.pipe(onCourt)).toBe('p-t|', { p: position(9, 4, 4), t });
    });
  });

  it.each(['basketball', undefined])('takes the inner side of a mirror pair with court %s', (court) => {
    const operator = trilaterate({ venue: { anchors, court }, athlete });
    marbles(
      ({ cold, expectObservable }) => {
        const source = cold('rs|', { r: round('ABC', 9, 4), s: round('CBA', 20, 12) });
        expectObservable(source.pipe(operator)).toBe('pq|', { p: position(9, 4), q: position(20, 12) });
      },
      { decimals: 6 },
    );
  });

  it('counts rounds that give no single position, and unknown anchors', () => {
    const values = {
      a: round('AC', 9, 4),
      b: round('AMD', 12, 9),
      c: round('AAA', 9, 4),
      d: round('ACD?', 9, 4),
    };
    const { diagnostics } = marbles(({ cold, expectObservable }) => {
      expectObservable(cold('abcd|', values).pipe(onCourt)).toBe('---p|', { p: position(9, 4) });
    });
    expect(diagnostics.map(({ kind, code }) => `${kind} ${code}`)).toEqual([
      'drop too-few-anchors',
      'drop mirror-pair',
      'drop undetermined-position',
      'drop unknown-anchor',
    ]);
  });

  it('handles empty, never, error and early unsubscription', () => {
    marbles(({ cold, expectObservable, expectSubscriptions }) => {
      for (const marble of ['|', '-', '-#']) expectObservable(cold(marble).pipe(onCourt)).toBe(marble);
      const source = cold('---r|', { r: round('ACDE', 9, 4) });
      expectObservable(source.pipe(onCourt), '--!').toBe('--');
      expectSubscriptions(source.subscriptions).toBe('^-!');
    });
  });
});
