import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { larssonByEigensolver } from '../../../bench/reference/larsson-eigen.js';
import { SOLVERS, solvePosition } from '../../../src/math/trilateration/index.js';
import { Random } from '../../../src/math/random.js';

const at = (x, y, z = 2.5) => ({ x, y, z });
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);
const rangesTo = (tag, anchors, noise = () => 0) =>
  anchors.map((anchor) => ({ anchor, range: distance(tag, anchor) + noise() }));
const pointsOf = (solution) => solution.points ?? (solution.point ? [solution.point] : []);
const missOf = (solution, tag) => Math.min(...pointsOf(solution).map((point) => distance(point, tag)));
const anywhere = (random, top) => at(random.uniform(0, 30), random.uniform(0, 20), random.uniform(0, top));
const scattered = (random, count) => Array.from({ length: count }, () => anywhere(random, 10));

const CORNERS = [at(-2, -2), at(30, -2), at(30, 17), at(-2, 17)];
const TAG = at(9, 4, 0.7);

describe.each(SOLVERS)('solvePosition with %s', (solver) => {
  it.each([3, 4, 5, 6, 7])('is exact on noise-free ranges from %i anchors, in 2-D and 3-D', (count) => {
    const random = new Random(count);
    let solved = 0;
    for (let i = 0; i < 300; i++) {
      const tag = anywhere(random, 2);
      const ranges = rangesTo(tag, scattered(random, count));
      const planar = solvePosition({ solver, ranges, height: tag.z });
      expect(distance(planar.point, tag)).toBeLessThan(1e-6);
      const spatial = solvePosition({ solver, ranges });
      if (spatial.reason === 'anchors-in-line') continue;
      solved++;
      expect(spatial.kind).toBe(count === 3 ? 'mirror' : 'point');
      expect(missOf(spatial, tag)).toBeLessThan(1e-6);
    }
    expect(solved).toBeGreaterThan(290);
  });

  it('is exact at the centre, under an anchor, far outside, and in map coordinates', () => {
    for (const shift of [0, 5e6]) {
      const anchors = CORNERS.map(({ x, y }) => at(x + shift, y + shift));
      for (const [x, y] of [
        [14, 7.5],
        [30, 17],
        [-150, 90],
      ]) {
        const tag = at(x + shift, y + shift, 0.7);
        const { point } = solvePosition({ solver, ranges: rangesTo(tag, anchors), height: 0.7 });
        expect(distance(point, tag)).toBeLessThan(1e-6);
      }
    }
  });

  it.each([
    ['anchors in a slanted line', [at(0, 0), at(5, 5), at(20, 20)], 0.7, at(4, 9, 0.7)],
    ['two anchors', [at(0, 0), at(20, 0)], 0.7, at(9, -4, 0.7)],
    ['anchors at one height, in 3-D', CORNERS, undefined, at(9, 4, 4.3)],
  ])('gives both sides for %s', (_, anchors, height, image) => {
    const solution = solvePosition({ solver, ranges: rangesTo(TAG, anchors), height });
    expect(solution.kind).toBe('mirror');
    expect(missOf(solution, TAG)).toBeLessThan(1e-6);
    expect(missOf(solution, image)).toBeLessThan(1e-6);
  });

  it('gives one point for a tag on the line of the anchors', () => {
    const ranges = rangesTo(at(7, 0, 1), [at(0, 0), at(12, 0), at(20, 0)]);
    expect(distance(solvePosition({ solver, ranges, height: 1 }).point, at(7, 0, 1))).toBeLessThan(1e-4);
  });

  it.each([0, 1e-9, 0.001, 0.05, 0.3, 1, 3])(
    'never picks the wrong side of anchors %f m off a line',
    (off) => {
      const random = new Random(7);
      const anchors = [at(0, 0), at(9, off), at(19, -off), at(28, 0)];
      const kinds = new Set();
      for (let i = 0; i < 300; i++) {
        const tag = at(random.uniform(2, 26), random.uniform(5, 14) * (i % 2 ? 1 : -1), 0.7);
        const ranges = rangesTo(tag, anchors, () => random.normal(0, 0.1));
        const solution = solvePosition({ solver, ranges, height: 0.7 });
        expect(missOf(solution, tag)).toBeLessThan(1);
        kinds.add(solution.kind);
      }
      if (off <= 0.05) expect([...kinds]).toEqual(['mirror']);
      if (off >= 1) expect([...kinds]).toEqual(['point']);
    },
  );

  it.each([
    ['too-few-ranges', [], 0.7],
    ['too-few-ranges', [at(0, 0)], 0.7],
    ['too-few-ranges', [at(0, 0), at(20, 0)], undefined],
    ['anchors-at-one-spot', [at(1, 1, 1), at(1, 1, 2), at(1, 1.001, 3)], 0.7],
    ['anchors-in-line', [at(0, 0, 1), at(5, 5, 2), at(10, 10, 3), at(15, 15.001, 4)], undefined],
    ['not-finite', CORNERS, NaN],
  ])('names %s (case %#)', (reason, anchors, height) => {
    const ranges = rangesTo(TAG, anchors);
    expect(solvePosition({ solver, ranges, height })).toEqual({ kind: 'undetermined', reason });
  });

  it.each([0, -1, NaN, Infinity, 4294967.295])('leaves out a range of %f', (range) => {
    const ranges = [{ anchor: at(14, -2), range }, ...rangesTo(TAG, CORNERS)];
    expect(distance(solvePosition({ solver, ranges, height: 0.7 }).point, TAG)).toBeLessThan(1e-6);
  });

  it('returns finite numbers or a reason, whatever it is given', () => {
    const number = fc.oneof(fc.double(), fc.double({ min: -30, max: 30 }), fc.integer({ min: 0, max: 3 }));
    const range = fc.record({ anchor: fc.record({ x: number, y: number, z: number }), range: number });
    const property = fc.property(fc.array(range), fc.option(number, { nil: undefined }), (ranges, height) => {
      const solution = solvePosition({ solver, ranges, height });
      const numbers = [solution.residual, ...pointsOf(solution).flatMap(Object.values)];
      return solution.kind === 'undetermined' || numbers.every(Number.isFinite);
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});

describe('solvePosition on noisy ranges', () => {
  function* noisyCases(sd) {
    const random = new Random(3);
    for (let i = 0; i < 400; i++) {
      const tag = anywhere(random, 2);
      const anchors = [...CORNERS, at(14, 7, 12), ...scattered(random, i % 3)];
      yield { ranges: rangesTo(tag, anchors, () => random.normal(0, sd)), height: i % 2 ? tag.z : undefined };
    }
  }

  it.each([0.1, 0.3])("gives the eigensolver's answer with Larsson, at %f m of noise", (sd) => {
    const solved = [...noisyCases(sd)].map((round) => [solvePosition(round), larssonByEigensolver(round)]);
    const single = solved.filter(([{ kind }]) => kind === 'point');
    expect(single.length).toBeGreaterThan(390);
    for (const [{ point }, reference] of single) expect(distance(point, reference)).toBeLessThan(1e-6);
  });

  it('ends where no small move fits the ranges better with Murphy, and reports that fit', () => {
    for (const { ranges, height } of noisyCases(0.2)) {
      const solution = solvePosition({ solver: 'murphy', ranges, height });
      const [point] = pointsOf(solution);
      const fit = (p) => Math.hypot(...ranges.map(({ anchor, range }) => distance(p, anchor) - range));
      expect(solution.residual).toBeCloseTo(fit(point) / Math.sqrt(ranges.length), 9);
      for (const axis of height === undefined ? 'xyz' : 'xy') {
        for (const move of [-1e-4, 1e-4]) {
          expect(fit({ ...point, [axis]: point[axis] + move })).toBeGreaterThan(fit(point));
        }
      }
    }
  });

  it("solves Faber's weighted system as ml-matrix does", () => {
    for (const { ranges, height } of noisyCases(0.1)) {
      if (height === undefined) continue;
      const rows = ranges.map(({ anchor: { x, y, z }, range: d }) =>
        [-2 * x, -2 * y, 1, d * d - (z - height) ** 2 - x * x - y * y].map((cell) => cell / d ** 2),
      );
      const system = new Matrix(rows);
      const [x, y] = solve(system.subMatrixColumn([0, 1, 2]), system.getColumnVector(3)).to1DArray();
      const { point } = solvePosition({ solver: 'faber', ranges, height });
      expect(distance(point, at(x, y, height))).toBeLessThan(1e-6);
    }
  });

  it('refuses an unknown solver and more ranges than there can be anchors', () => {
    const ranges = rangesTo(TAG, CORNERS);
    expect(() => solvePosition({ ranges, height: 0.7, solver: 'chan' })).toThrow(/larsson.*"chan"/);
    expect(() => solvePosition({ ranges: Array(257).fill(ranges[0]) })).toThrow(/at most 256/);
  });
});
