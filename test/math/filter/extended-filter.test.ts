import fc from 'fast-check';
import { Matrix, inverse } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { brysonFrazier } from '../../../src/math/filter/bryson-frazier.js';
import { ExtendedFilter } from '../../../src/math/filter/extended-filter.js';
import { Linearisation } from '../../../src/math/filter/linearisation.js';
import { Random } from '../../../src/math/random.js';

const lineOf = (slopes) => slopes.reduce((line, slope, state) => line.add(state, slope), new Linearisation());
const times = (slopes, x) => slopes.reduce((sum, slope, i) => sum + slope * x[i], 0);

/**
 * Drives a filter through random steps. Beside it, every state is kept as a sum of independent unit noises, so that one
 * conditioning on all the measurements at once gives the answer without any recursion.
 */
function randomRun(seed, markCount) {
  const random = new Random(seed);
  const NOISES = 8 + 5 * markCount;
  let used = 0;
  const noise = (variance) => Matrix.zeros(1, NOISES).set(0, used++, Math.sqrt(variance));
  const filter = new ExtendedFilter().append([0, 0, 0, 0], [1, 2, 0.5, 3]);
  const states = [1, 2, 0.5, 3].map(noise);
  const slopes = () => states.map(() => (random.chance(0.6) ? random.normal(0, 0.6) : 0));
  const combine = (by) =>
    by.reduce((sum, each, i) => sum.add(Matrix.mul(states[i], each)), Matrix.zeros(1, NOISES));
  const [marks, outputs, measured, values] = [[], [], [], []];
  for (let step = 0; step < markCount; step++) {
    if (step === 2) {
      filter.append([0, 0], [2, 1]);
      states.push(noise(2), noise(1));
    }
    const pick = () => Math.floor(random.uniform(0, states.length));
    const [replaced, by, disturbed] = [pick(), slopes(), pick()];
    filter.replace(replaced, times(by, filter.x), Object.assign(lineOf(by), { residual: 0.1 }));
    states[replaced] = combine(by).add(noise(0.1));
    filter.addNoise(disturbed, disturbed, 0.2);
    states[disturbed] = Matrix.add(states[disturbed], noise(0.2));
    if (random.chance(0.2)) {
      filter.reset(1, 0, 4);
      states[1] = noise(4);
    }
    for (let k = 0; k < 2; k++) {
      const [h, z] = [slopes(), random.normal()];
      const line = lineOf(h);
      const S = filter.project(line) + 0.3;
      filter.update(line, (z - times(h, filter.x)) / S, 1 / S);
      measured.push(combine(h).add(noise(0.3)).to1DArray());
      values.push(z);
    }
    const shown = Array.from({ length: 6 }, slopes);
    marks.push(
      filter.mark(
        shown.map((each) => times(each, filter.x)),
        shown.map(lineOf),
      ),
    );
    outputs.push(new Matrix(shown.map((each) => combine(each).to1DArray())));
  }
  const H = new Matrix(measured);
  const gain = H.transpose().mmul(inverse(H.mmul(H.transpose())));
  const [mean, covariance] = [gain.mmul(Matrix.columnVector(values)), Matrix.eye(NOISES).sub(gain.mmul(H))];
  const batch = outputs.map((A) => ({
    mean: A.mmul(mean).to1DArray(),
    covariance: A.mmul(covariance).mmul(A.transpose()).subMatrix(0, 2, 0, 2).to1DArray(),
  }));
  return { marks, batch };
}

describe('ExtendedFilter', () => {
  it.each([
    ['a few marks', 5],
    ['many marks', 16],
  ])('smooths %s to the batch solution, through resets and added states', (_, count) => {
    const property = fc.property(fc.integer(), (seed) => {
      const { marks, batch } = randomRun(seed, 16);
      const visited = [];
      brysonFrazier(marks, count, (index, { mean, covariance }) => {
        visited.push(index);
        const wanted = [...batch[index].mean, ...batch[index].covariance];
        expect(Math.max(...[...mean, ...covariance].map((v, i) => Math.abs(v - wanted[i])))).toBeLessThan(
          1e-8,
        );
      });
      expect(visited).toEqual([...Array(count).keys()].reverse());
    });
    fc.assert(property, { seed: 1, numRuns: 8 });
  });

  it('leaves a clone to itself', () => {
    const filter = new ExtendedFilter().append([1, 2], [1, 1]);
    const copy = filter.clone();
    copy.reset(0, 5, 9);
    expect([filter.x[0], filter.covariance(0, 0), copy.x[0], copy.covariance(0, 0)]).toEqual([1, 1, 5, 9]);
  });

  it('linearises a square by sigma points', () => {
    const [filter, line] = [new ExtendedFilter().append([0, 3], [1, 0.25]), new Linearisation()];
    const mean = filter.linearise({ reads: [1], size: 1, evaluate: (s, out) => (out[0] = s[1] ** 2) }, line);
    expect(mean).toBeCloseTo(3 ** 2 + 0.25, 12);
    expect(line.slopeAlong(1)).toBeCloseTo(6, 12);
    expect(line.slopeAlong(0)).toBe(0);
  });
});
