import { describe, expect, it } from 'vitest';
import { rms } from '../../../src/math/statistics.js';
import { expectedAccuracy } from '../../../src/math/survey/expected-accuracy.js';
import { solvePosition } from '../../../src/math/trilateration/index.js';
import { Random } from '../../../src/math/random.js';

const anchorsAt = (places, z) => places.map(([x, y], k) => ({ id: `A${k}`, x, y, z }));
const rate = (anchors, court) =>
  expectedAccuracy({ venue: { anchors, court }, rangeNoise: 0.1, tagHeight: 0.7 });

describe('expectedAccuracy', () => {
  it('equals the range noise in the middle of a square at the height of the tag', () => {
    const { grid, mirrored } = rate(
      anchorsAt(
        [
          [0, 0],
          [10, 0],
          [10, 10],
          [0, 10],
        ],
        0.7,
      ),
    );
    expect(grid[28][28]).toEqual({ x: 5, y: 5, error: expect.closeTo(0.1, 12) });
    expect(mirrored).toBe(0);
  });

  it('predicts the error of real fixes at the worst place, also with an anchor hidden', () => {
    const anchors = anchorsAt(
      [
        [-2, -2],
        [30, -2],
        [30, 17],
        [-2, 17],
      ],
      6,
    );
    const { worst, worstWithOneHidden } = rate(anchors, 'basketball');
    const random = new Random(1);
    for (const { x, y, error, anchor: hidden } of [worst, worstWithOneHidden]) {
      const misses = Array.from({ length: 3000 }, () => {
        const ranges = anchors
          .filter(({ id }) => id !== hidden)
          .map((anchor) => ({
            anchor,
            range: random.normal(Math.hypot(anchor.x - x, anchor.y - y, 5.3), 0.1),
          }));
        const { point } = solvePosition({ ranges, height: 0.7, solver: 'murphy' });
        return Math.hypot(point.x - x, point.y - y);
      });
      expect(rms(misses) / error).toBeCloseTo(1, 1);
    }
  });

  it('finds no fix on a line of anchors, and a mirror image beside it', () => {
    const { worst, mirrored } = rate(
      anchorsAt(
        [
          [0, 0],
          [14, 0],
          [28, 0],
        ],
        2.5,
      ),
      'rugby',
    );
    expect(worst).toMatchObject({ y: 0, error: Infinity });
    expect(mirrored).toBeGreaterThan(0.9);
  });
});
