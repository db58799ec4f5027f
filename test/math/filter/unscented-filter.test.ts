import fc from 'fast-check';
import { Matrix, inverse, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import * as plain from '../../../bench/reference/plain-ukf.js';
import { ChairModel, directModel, fixModel } from '../../../src/math/tracking/baseline/models.js';
import { rtsFrom } from '../../../src/math/filter/rts.js';
import { UnscentedFilter } from '../../../src/math/filter/unscented-filter.js';
import { Random } from '../../../src/math/random.js';

const randomMatrix = (random, rows, columns) =>
  Matrix.zeros(rows, columns).apply(function (i, j) {
    this.set(i, j, random.normal());
  });
const positiveDefinite = (random, n) => {
  const root = randomMatrix(random, n, n);
  return root.mmul(root.transpose()).add(Matrix.eye(n).mul(0.1));
};
const indices = (n) => Array.from({ length: n }, (_, i) => i);

/** A matrix as a model, reading only the given states. */
const linear = (matrix, reads = indices(matrix.columns), writes = indices(matrix.rows)) => ({
  reads,
  writes,
  size: writes.length,
  evaluate: (state, out) =>
    writes.forEach((row, k) => (out[k] = reads.reduce((sum, j) => sum + matrix.get(row, j) * state[j], 0))),
});

function addNoise(filter, Q) {
  for (let i = 0; i < Q.rows; i++)
    for (let j = 0; j <= i; j++) if (Q.get(i, j) !== 0) filter.addNoise(i, j, Q.get(i, j));
}

function expectSame({ mean, covariance }, { x, P }, tolerance = 1e-8) {
  const worst = (values, matrix) =>
    Math.max(...matrix.to1DArray().map((value, i) => Math.abs(value - values[i]) / (1 + Math.abs(value))));
  expect(worst(mean, x)).toBeLessThan(tolerance);
  expect(worst(covariance, P)).toBeLessThan(tolerance);
}

/** The smoothed distribution at each mark. */
function smooth(filter, links) {
  const smoothed = [];
  rtsFrom(filter.snapshot())(links, links.length, (index, { mean, covariance }) => {
    smoothed[index] = { mean: [...mean], covariance: [...covariance] };
  });
  return smoothed;
}

describe('UnscentedFilter', () => {
  it('equals a linear Kalman filter on any linear model with a full Q', () => {
    const property = fc.property(fc.integer(), fc.integer({ min: 2, max: 8 }), (seed, n) => {
      const random = new Random(seed);
      const filter = new UnscentedFilter(Array(n).fill(0), Array(n).fill(2));
      let [x, P] = [Matrix.zeros(n, 1), Matrix.eye(n).mul(2)];
      for (let step = 0; step < 6; step++) {
        const [F, Q, H] = [
          randomMatrix(random, n, n).mul(0.4),
          positiveDefinite(random, n),
          randomMatrix(random, 2, n),
        ];
        const [z, variances] = [
          [random.normal(), random.normal()],
          [0.3, 0.7],
        ];
        filter.predict(linear(F));
        addNoise(filter, Q);
        filter.update(linear(H), z, variances);

        x = F.mmul(x);
        P = F.mmul(P).mmul(F.transpose()).add(Q);
        const K = P.mmul(H.transpose()).mmul(
          inverse(H.mmul(P).mmul(H.transpose()).add(Matrix.diag(variances))),
        );
        x = x.add(K.mmul(Matrix.columnVector(z).sub(H.mmul(x))));
        P = Matrix.eye(n).sub(K.mmul(H)).mmul(P);
        expectSame(filter.snapshot(), { x, P });
      }
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it('filters and smooths the chair like the textbook version, through a half turn', () => {
    const random = new Random(3);
    const [mean, variances] = [
      [1, 2, 2.6, 1, 0, 2, 0],
      [0.1, 0.1, 0.3, 0.2, 1, 0.3, 1],
    ];
    const filter = new UnscentedFilter(mean, variances);
    const [model, links, history] = [new ChairModel(), [filter.mark()], []];
    let belief = { x: Matrix.columnVector(mean), P: Matrix.diag(variances) };
    for (let step = 0; step < 40; step++) {
      model.dt = random.uniform(0.005, 0.1);
      const Q = positiveDefinite(random, 7).mul(0.01 * model.dt);
      filter.predict(model);
      addNoise(filter, Q);
      const predicted = plain.predict(belief, plain.chairMotion(model.dt), Q);
      history.push({ filtered: belief, predicted });
      const [ours, theirs] =
        step % 3 === 0
          ? [fixModel({ x: -0.22, y: 0 }), plain.antennaAt(-0.22)]
          : [directModel(5, 3), plain.speedAndYawRate];
      const z = theirs(predicted.x.to1DArray()).map((value) => random.normal(value, 0.1));
      filter.update(ours, z, [0.02, 0.03]);
      belief = plain.update(predicted, theirs, z, Matrix.diag([0.02, 0.03]));
      expectSame(filter.snapshot(), belief);
      links.push(filter.mark());
    }
    expect(filter.x[2]).toBeGreaterThan(Math.PI);

    const smoothed = smooth(filter, links);
    for (let step = history.length - 1; step >= 0; step--) {
      belief = plain.smoothBack(history[step].filtered, history[step].predicted, belief);
      expectSame(smoothed[step], belief);
    }
  });

  it('smooths uneven steps, with several between marks, to the batch least-squares solution', () => {
    // Position, velocity and a sensor bias that never changes. The batch solves for all the unknowns at once.
    const random = new Random(5);
    const steps = 24;
    const unknowns = 2 * (steps + 1) + 1;
    const [information, weighted] = [Matrix.zeros(unknowns, unknowns), Matrix.zeros(unknowns, 1)];
    const observe = (entries, value, covariance) => {
      const A = Matrix.zeros(covariance.rows, unknowns);
      for (const [row, column, factor] of entries) A.set(row, column, factor);
      information.add(A.transpose().mmul(inverse(covariance)).mmul(A));
      weighted.add(A.transpose().mmul(inverse(covariance)).mmul(Matrix.columnVector(value)));
    };
    const bias = unknowns - 1;
    observe(
      [
        [0, 0, 1],
        [1, 1, 1],
        [2, bias, 1],
      ],
      [0, 1, 0],
      Matrix.diag([1, 1, 0.5]),
    );
    const filter = new UnscentedFilter([0, 1, 0], [1, 1, 0.5]);
    const [links, marked] = [[filter.mark()], [0]];
    for (let k = 1; k <= steps; k++) {
      const dt = random.uniform(0.02, 1);
      const Q = new Matrix([
        [dt ** 3 / 3, dt ** 2 / 2],
        [dt ** 2 / 2, dt],
      ]);
      filter.predict(linear(new Matrix([[1, dt]]), [0, 1], [0]));
      addNoise(filter, Q);
      const [p, v] = [2 * k, 2 * k + 1];
      observe(
        [
          [0, p, 1],
          [0, p - 2, -1],
          [0, v - 2, -dt],
          [1, v, 1],
          [1, v - 2, -1],
        ],
        [0, 0],
        Q,
      );
      const [z, biased] = [random.normal(k / 2), k % 2];
      filter.update(linear(new Matrix([[1, 0, biased]])), [z], [0.2]);
      observe(
        [
          [0, p, 1],
          [0, bias, biased],
        ],
        [z],
        Matrix.diag([0.2]),
      );
      if (k % 3 === 0) {
        links.push(filter.mark());
        marked.push(k);
      }
    }
    const [solution, covariance] = [solve(information, weighted), inverse(information)];
    smooth(filter, links).forEach((smoothed, i) => {
      const at = [2 * marked[i], 2 * marked[i] + 1, bias];
      expectSame(smoothed, { x: solution.selection(at, [0]), P: covariance.selection(at, at) }, 1e-7);
    });
  });

  it('keeps the mean of an angle whose variance spans several turns', () => {
    const filter = new UnscentedFilter([0, 0, 3, 0, 0, 0, 0], [1, 1, 100, 1, 1, 1, 1]);
    filter.predict(Object.assign(new ChairModel(), { dt: 0.1 }));
    expect(filter.x[2]).toBeCloseTo(3, 12);
    expect(filter.covariance(2, 2)).toBeCloseTo(100 + 0.1 ** 2 + 0.005 ** 2, 9);
  });

  it('mends and counts a covariance that is not positive definite', () => {
    const filter = new UnscentedFilter([0, 0], [1, 1]);
    filter.addNoise(0, 1, 1.001);
    filter.predict(linear(Matrix.eye(2)));
    expect(filter.repairs).toBe(1);
    expect(filter.covariance(0, 0) * filter.covariance(1, 1)).toBeGreaterThan(filter.covariance(0, 1) ** 2);
    expect(filter.covariance(0, 0)).toBeLessThan(1.02);
  });

  it('needs no repair in two hours of driving', () => {
    const random = new Random(8);
    const filter = new UnscentedFilter([0, 0, 0, 0.5, 0, 2, 0], Array(7).fill(0.1));
    const [model, fix, odometry] = [
      Object.assign(new ChairModel(), { dt: 0.05 }),
      fixModel({ x: 0, y: 0 }),
      directModel(5, 3),
    ];
    const circle = (step) => [4 * Math.sin(step / 40), 4 - 4 * Math.cos(step / 40)];
    const steps = 2 * 3600 * 20;
    for (let step = 1; step <= steps; step++) {
      filter.predict(model);
      for (let i = 0; i < 7; i++) filter.addNoise(i, i, 1e-6);
      filter.update(odometry, [random.normal(2, 0.02), random.normal(0.5, 0.01)], [4e-4, 1e-4]);
      filter.update(
        fix,
        circle(step).map((value) => random.normal(value, 0.1)),
        [0.01, 0.01],
      );
    }
    expect(filter.repairs).toBe(0);
    expect(Math.hypot(filter.x[0] - circle(steps)[0], filter.x[1] - circle(steps)[1])).toBeLessThan(0.1);
  });

  it('refuses a variance of zero', () => {
    expect(() => new UnscentedFilter([0, 0], [1, 0])).toThrow(/above zero/);
    expect(() => new UnscentedFilter([0], [1]).update(linear(Matrix.eye(1)), [0], [0])).toThrow(/above zero/);
  });

  it('throws on a covariance that is not a number, and does not hang', () => {
    const filter = new UnscentedFilter([0], [1]);
    filter.addNoise(0, 0, NaN);
    expect(() => filter.predict(linear(Matrix.eye(1)))).toThrow(/finite/);
  });
});
