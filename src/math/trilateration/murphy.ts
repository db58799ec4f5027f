import { gaussNewton } from './gauss-newton.js';
import { LinearSystem } from './linear-system.js';
import type { Problem } from './problem.js';

const system = new LinearSystem(3);

/**
 * Murphy's method. The first anchor's circle taken from each other one leaves 2 (a_0 - a_j)'x = p_j - p_0, with
 * p = d^2 - a'a. Its solution starts Gauss-Newton on the ranges themselves.
 */
export function murphy(problem: Problem, point: Float64Array): void {
  const { anchors, count } = problem;
  const first = problem.power(0);
  for (let j = 1; j < count; j++) {
    for (let k = 0; k < 3; k++) system.set(j - 1, k, 2 * (anchors[k]! - anchors[3 * j + k]!));
    system.set(j - 1, 3, problem.power(j) - first);
  }
  system.solve(count - 1);
  for (let k = 0; k < 3; k++) point[k] = system.solution[k]!;
  if (problem.flat) point[2] = (point[2]! < 0 ? -1 : 1) * problem.offPlane(point);
  gaussNewton(problem, point);
}
