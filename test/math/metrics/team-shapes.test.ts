import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hullArea } from '../../../src/math/metrics/team-shapes.js';

const points = (...pairs) => pairs.map(([x, y]) => ({ x, y }));

/** A slow reference: an edge is on the hull when every other point is to its left. */
function areaByEdges(all) {
  const leftOf = (a, b, p) => (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x) > 0;
  const edges = all.flatMap((a) => all.map((b) => [a, b])).filter(([a, b]) => a !== b);
  const outer = edges.filter(([a, b]) => all.every((p) => p === a || p === b || leftOf(a, b, p)));
  return outer.reduce((sum, [a, b]) => sum + (a.x * b.y - b.x * a.y) / 2, 0);
}

describe('hullArea', () => {
  it('ignores points inside, on an edge or repeated', () => {
    expect(hullArea(points([0, 0], [4, 3], [1, 1], [4, 0], [2, 0], [0, 3], [4, 3]))).toBe(12);
  });

  it('is zero for points in a line or in one place', () => {
    expect(hullArea(points([0, 0], [1, 1], [3, 3]))).toBe(0);
    expect(hullArea(points([2, 2], [2, 2], [2, 2]))).toBe(0);
  });

  it('agrees with a search over all edges', () => {
    // On this spiral no three points are in a line, which the reference needs.
    const onSpiral = (i) => ({ x: 14 + Math.sqrt(i) * Math.cos(i), y: 7 + Math.sqrt(i) * Math.sin(i) });
    const team = fc.uniqueArray(fc.integer({ min: 1, max: 200 }), { minLength: 3, maxLength: 12 });
    const property = fc.property(team, (numbers) => {
      expect(hullArea(numbers.map(onSpiral))).toBeCloseTo(areaByEdges(numbers.map(onSpiral)), 8);
    });
    fc.assert(property, { seed: 1 });
  });
});
