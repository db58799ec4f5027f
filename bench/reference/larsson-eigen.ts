import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { SolvePositionOptions } from '../../src/math/trilateration/index.js';
import { SHORTEST_WEIGHTED_RANGE } from '../../src/math/trilateration/problem.js';
import type { Point3 } from '../../src/model/setup.js';

/**
 * Larsson's method as published, through ml-matrix's general eigensolver: what the fast version is tested and timed
 * against. Of a mirror pair it gives either point.
 */
export function larssonByEigensolver({ ranges, height }: Omit<SolvePositionOptions, 'solver'>): Point3 {
  const n = height === undefined ? 3 : 2;
  const places = new Matrix(ranges.map(({ anchor }) => [anchor.x, anchor.y, anchor.z].slice(0, n)));
  const squares = ranges.map(({ anchor, range }) => range ** 2 - (anchor.z - (height ?? anchor.z)) ** 2);
  if (!Number.isFinite(places.sum() + squares.reduce((a, b) => a + b))) {
    throw new RangeError('The eigensolver never returns from a matrix that is not finite.');
  }
  const weights = Matrix.rowVector(ranges.map(({ range }) => Math.max(range, SHORTEST_WEIGHTED_RANGE) ** -2));
  weights.div(weights.sum());
  const origin = weights.mmul(places);
  places.subRowVector(origin);

  const A = Matrix.zeros(n, n);
  const b = Matrix.zeros(n, 1);
  squares.forEach((square, j) => {
    const a = places.getRowVector(j).transpose();
    const w = weights.get(0, j);
    A.add(Matrix.eye(n, n, w * (a.dot(a) - square))).add(a.mmul(a.transpose()).mul(2 * w));
    b.add(Matrix.mul(a, w * (square - a.dot(a))));
  });
  const { realEigenvalues: D, eigenvectorMatrix: U } = new EigenvalueDecomposition(A, {
    assumeSymmetric: true,
  });
  const c = U.transpose().mmul(b).to1DArray();

  const M = Matrix.zeros(2 * n + 1, 2 * n + 1);
  for (let i = 0; i < n; i++) {
    M.set(i, i, -D[i]!).set(i, n + i, -c[i]!);
    M.set(n + i, n + i, -D[i]!).set(n + i, 2 * n, -c[i]!);
    M.set(2 * n, i, 1);
  }
  // The largest real eigenvalue also has the largest real part, which spares deciding what counts as real.
  const lambda = Math.max(...new EigenvalueDecomposition(M).realEigenvalues);

  // D ascends, so the first coordinate is the ill-conditioned one. It comes from y'y = lambda.
  const rest = c.slice(1).map((value, i) => -value / (lambda + D[i + 1]!));
  const first = (c[0]! > 0 ? -1 : 1) * Math.sqrt(Math.max(0, lambda - Math.hypot(...rest) ** 2));
  const [x, y, z] = U.mmul(Matrix.columnVector([first, ...rest]))
    .add(origin.transpose())
    .to1DArray();
  return { x: x!, y: y!, z: height ?? z! };
}
