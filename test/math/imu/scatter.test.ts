import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Scatter } from '../../../src/math/imu/scatter.js';
import { Random } from '../../../src/math/random.js';

describe('Scatter', () => {
  it.each([0, 0.01, 0.05])('fits the plane that an eigensolver does, with %f of noise across it', (noise) => {
    const random = new Random(1);
    const draw = (sd) => [0, 0, 0].map(() => random.normal(0, sd));
    const [a, b] = [draw(1), draw(1)];
    const rows = Array.from({ length: 200 }, () => {
      const [p, q] = draw(1);
      return draw(noise).map((off, i) => p * a[i] + q * b[i] + off);
    });
    const scatter = new Scatter();
    for (const [x, y, z] of rows) scatter.add({ x, y, z }, 1);
    scatter.fitPlane();

    const moments = new Matrix(rows).transpose().mmul(new Matrix(rows));
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(moments, {
      assumeSymmetric: true,
    });
    const [x, y, z] = eigenvectorMatrix.getColumn(0);
    expect(Math.abs(scatter.normal.dot({ x, y, z }))).toBeCloseTo(1, 6);
    expect([scatter.least, scatter.middle]).toEqual(
      realEigenvalues.slice(0, 2).map((value) => expect.closeTo(value, 4)),
    );
  });
});
