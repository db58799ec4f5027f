import { describe, expect, it } from 'vitest';
import { formatResult, intraClassCorrelation, study } from '../../examples/solver-study.js';

describe('the solver study', () => {
  it("gives the ICC(2,1) of Shrout and Fleiss's worked example", () => {
    const judges = [
      [9, 6, 8, 7, 10, 6],
      [2, 1, 4, 1, 5, 2],
      [5, 3, 6, 2, 6, 4],
      [8, 2, 8, 6, 9, 7],
    ];
    expect(intraClassCorrelation(judges)).toBeCloseTo(0.29, 2);
  });

  it.each([3, 4, 5, 6, 7])('finds every solver exact without noise, with %i anchors', (anchors) => {
    const { solvers } = study({ anchors, points: 200, noise: 0 });
    expect(solvers.map(({ rmse }) => rmse)).toEqual(Array(3).fill(expect.closeTo(0, 8)));
  });

  it('finds every solver better with seven anchors than with three', () => {
    const [few, many] = [3, 7].map((anchors) => study({ anchors, points: 500 }));
    few.solvers.forEach(({ rmse }, k) => expect(many.solvers[k].rmse).toBeLessThan(0.9 * rmse));
    expect(formatResult(many)).toMatch(/^ +7 +murphy( +\d+\.\d+){6}\n.*larsson.*\n.*faber/);
  });
});
