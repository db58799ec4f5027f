import { Matrix, inverse } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { BorderedBand } from '../../src/math/survey/slam/bordered-band.js';
import { locate } from '../../src/math/survey/slam/locate.js';

describe('BorderedBand', () => {
  it.each([1, 2, 3])('gives the solution and variances of dense least squares (seed %d)', (seed) => {
    const [shared, length, width, random] = [4, 15, 3, new Random(seed)];
    const equations = new BorderedBand(shared, length, width);
    const [rows, residuals] = [[], []];
    for (let k = 0; k < 80; k++) {
      const first = shared + (k % (length - width + 1));
      const entries = [first + 2, k % shared, first, first + 1, (k + 1) % shared].map((index) => [
        index,
        random.normal(),
      ]);
      const [residual, sd] = [random.normal(), random.uniform(0.5, 2)];
      equations.add(entries.flat(), residual, sd ** -2);
      rows.push(Array.from({ length: shared + length }, (_, i) => (new Map(entries).get(i) ?? 0) / sd));
      residuals.push(residual / sd);
    }
    const design = new Matrix(rows);
    const covariance = inverse(design.transpose().mmul(design));
    const solution = covariance.mmul(design.transpose()).mmul(Matrix.columnVector(residuals));
    expect([...equations.solve()]).toEqual(solution.to1DArray().map((value) => expect.closeTo(value, 4)));
    expect(equations.variance(2)).toBeCloseTo(covariance.get(2, 2), 6);
  });
});

describe('locate', () => {
  const rangesFrom = (places) =>
    places.map(([x, y]) => ({ x, y, rise: 2, range: Math.hypot(x - 7, y - 12, 2) }));

  it('finds a point although a fifth of the ranges are metres off', () => {
    const ranges = rangesFrom(Array.from({ length: 50 }, (_, k) => [5 * Math.cos(k), 3 * Math.sin(k)]));
    const [best] = locate(
      ranges.map((from, k) => (k % 5 === 0 ? { ...from, range: from.range + 4 } : from)),
      0.2,
    );
    expect(Math.hypot(best.x - 7, best.y - 12)).toBeLessThan(0.02);
  });

  it('gives both sides of a straight line', () => {
    const sides = locate(rangesFrom([0, 1, 2, 5].map((x) => [x, 2])), 0.2).sort((a, b) => a.y - b.y);
    expect(sides).toMatchObject([-8, 12].map((y) => ({ x: expect.closeTo(7, 6), y: expect.closeTo(y, 6) })));
  });
});
