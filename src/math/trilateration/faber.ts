import { LinearSystem } from './linear-system.js';
import type { Problem } from './problem.js';

const system = new LinearSystem(4);

/**
 * Faber's method: one weighted linear solve, in which the mean squared distance to the anchors is a further unknown.
 * With the origin at the anchors' mean and their mean a'a taken into that unknown r, row j is
 * r - 2 a_j'x = d_j^2 - a_j'a_j, times 1/d_j^2.
 */
export function faber(problem: Problem, point: Float64Array): void {
  const { anchors, count } = problem;
  for (let j = 0; j < count; j++) {
    const weight = problem.weight(j);
    system.set(j, 0, weight);
    for (let k = 0; k < 3; k++) system.set(j, k + 1, -2 * weight * anchors[3 * j + k]!);
    system.set(j, 4, weight * problem.power(j));
  }
  system.solve(count);
  for (let k = 0; k < 3; k++) point[k] = system.solution[k + 1]!;
  if (problem.flat) point[2] = (point[2]! < 0 ? -1 : 1) * problem.offPlane(point);
}
