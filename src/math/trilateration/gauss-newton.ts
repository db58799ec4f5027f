import type { Problem } from './problem.js';

/** Good ranges need three or four steps; a point on the anchors' line creeps, and is cut off here. */
const MAX_STEPS = 100;

/** Metres. A step shorter than this ends the search. */
const SETTLED = 1e-7;

/** Keeps the normal equations solvable along an axis that the ranges say nothing about. */
const LEAST_DAMPING = 1e-9;

const step = new Float64Array(3);
const trial = new Float64Array(3);

/** Solves (J'J + damping I) step = J'(d - |x - a|) by elimination. */
function findStep(problem: Problem, point: Float64Array, damping: number): void {
  const { anchors, ranges, count } = problem;
  let uu = damping;
  let vv = damping;
  let ww = damping;
  let uv = 0;
  let uw = 0;
  let vw = 0;
  let gu = 0;
  let gv = 0;
  let gw = 0;
  for (let j = 0; j < count; j++) {
    const distance = problem.distance(point, j);
    const inverse = distance > 0 ? 1 / distance : 0;
    const u = (point[0]! - anchors[3 * j]!) * inverse;
    const v = (point[1]! - anchors[3 * j + 1]!) * inverse;
    const w = (point[2]! - anchors[3 * j + 2]!) * inverse;
    const short = ranges[j]! - distance;
    uu += u * u;
    vv += v * v;
    ww += w * w;
    uv += u * v;
    uw += u * w;
    vw += v * w;
    gu += u * short;
    gv += v * short;
    gw += w * short;
  }
  vv -= (uv * uv) / uu;
  vw -= (uv * uw) / uu;
  gv -= (uv * gu) / uu;
  step[2] = (gw - (uw * gu) / uu - (vw * gv) / vv) / (ww - (uw * uw) / uu - (vw * vw) / vv);
  step[1] = (gv - vw * step[2]) / vv;
  step[0] = (gu - uv * step[1] - uw * step[2]) / uu;
}

/**
 * Moves a point to the nearest minimum of sum (|x - a| - d)^2 and returns that sum. A step that makes it worse is
 * tried again with Levenberg's damping.
 */
export function gaussNewton(problem: Problem, point: Float64Array): number {
  let misfit = problem.misfit(point);
  let damping = LEAST_DAMPING;
  for (let tries = 0; tries < MAX_STEPS; tries++) {
    findStep(problem, point, damping);
    for (let k = 0; k < 3; k++) trial[k] = point[k]! + step[k]!;
    const next = problem.misfit(trial);
    if (next <= misfit) {
      for (let k = 0; k < 3; k++) point[k] = trial[k]!;
      misfit = next;
      damping = Math.max(LEAST_DAMPING, damping / 3);
    } else {
      damping = Math.max(1e-3, damping * 10);
    }
    if (step[0]! ** 2 + step[1]! ** 2 + step[2]! ** 2 < SETTLED * SETTLED) break;
  }
  return misfit;
}
