import { InputError, requireOneOf } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import type { Point3 } from '../../model/setup.js';
import { faber } from './faber.js';
import { gaussNewton } from './gauss-newton.js';
import { larsson } from './larsson.js';
import { murphy } from './murphy.js';
import { Problem, type AnchorRange } from './problem.js';

export type { AnchorRange };

export const SOLVERS = ['larsson', 'murphy', 'faber'] as const;

/** A way to find a position from ranges. */
export type Solver = (typeof SOLVERS)[number];

/** Options of `solvePosition`. */
export interface SolvePositionOptions {
  /** Ranges that no radio could have measured (zero, negative, not finite, over 1 km) are left out. */
  readonly ranges: readonly AnchorRange[];
  /** The tag's height in metres, which makes the problem 2-D. Default: unknown, and the problem is 3-D. */
  readonly height?: number | undefined;
  /** Default `larsson`. */
  readonly solver?: Solver | undefined;
}

/** What the ranges say. `residual` is the RMS in metres of the differences between them and the best point. */
export type PositionSolution =
  | { readonly kind: 'point'; readonly point: Point3; readonly residual: number }
  /** The anchors are in or near a line (2-D) or plane (3-D), and both sides fit. The better comes first. */
  | { readonly kind: 'mirror'; readonly points: readonly [Point3, Point3]; readonly residual: number }
  | {
      readonly kind: 'undetermined';
      readonly reason: 'too-few-ranges' | 'anchors-at-one-spot' | 'anchors-in-line' | 'not-finite';
    };

/** Metres. Ranges are taken to be at least this noisy when two sides are weighed against each other. */
const RANGE_NOISE = 0.1;

/** One side wins when the other's misfit is higher by this many variances: odds of about 3000 to 1. */
const DECISIVE = 16;

/** A misfit in square metres that only noise-free ranges reach, which decide for a side however thin the layout. */
const EXACT = 1e-14;

/** Metres within which the two sides are one point. */
const SAME_POINT = 1e-3;

/** Anchors that span less than this share of the range along an axis magnify its noise a hundredfold. */
const LEAST_SPAN = 0.01;

const problem = new Problem();
const found = new Float64Array(3);
const above = new Float64Array(3);
const below = new Float64Array(3);

const residualOf = (misfit: number): number => Math.sqrt(misfit / problem.count);

const onePoint = (point: Float64Array, misfit: number): PositionSolution => ({
  kind: 'point',
  point: problem.toPoint(point),
  residual: residualOf(misfit),
});

/** The rise in misfit that rules a point out, given the misfit of a better one. */
function margin(misfit: number): number {
  const variance = misfit / Math.max(1, problem.count - problem.dimensions);
  return DECISIVE * Math.max(RANGE_NOISE * RANGE_NOISE, variance);
}

/** Looks for a minimum on each side of the anchors, and says whether the solver's point is the only good one. */
function weighSides(misfit: number): PositionSolution {
  above.set(found);
  below.set(found);
  above[2] = Math.max(Math.abs(found[2]!), problem.offPlane(found));
  below[2] = -above[2];
  const misfits = [gaussNewton(problem, above), gaussNewton(problem, below)] as const;
  if (Math.abs(above[2] - below[2]) < SAME_POINT) return onePoint(found, misfit);

  const [best, other] = misfits[0] <= misfits[1] ? [above, below] : [below, above];
  const least = Math.min(...misfits);
  const most = Math.max(...misfits);
  if (most - least < margin(least) && !(least < EXACT && most > 1000 * EXACT)) {
    const points = [problem.toPoint(best), problem.toPoint(other)] as const;
    return { kind: 'mirror', points, residual: residualOf(least) };
  }
  // On so thin a layout a linear solve can land on the wrong side, or between the two.
  return misfit - least < margin(least) ? onePoint(found, misfit) : onePoint(best, least);
}

/**
 * Finds a tag from its ranges to anchors: in 2-D when its height is given, otherwise in 3-D. One point takes three
 * anchors in 2-D and four in 3-D; one fewer gives a mirror pair.
 *
 * @example
 * const solution = solvePosition({ ranges: anchors.map((anchor, i) => ({ anchor, range: measured[i] })), height: 0.7 });
 * if (solution.kind === 'point') console.log(solution.point);
 */
export function solvePosition({
  ranges,
  height,
  solver = 'larsson',
}: SolvePositionOptions): PositionSolution {
  if (ranges.length > LIMITS.anchors) {
    throw new InputError(`A position takes at most ${LIMITS.anchors} ranges, not ${ranges.length}.`);
  }
  requireOneOf('solver', solver, SOLVERS);
  problem.load(ranges, height);
  const { count, longestRange, layout } = problem;
  if (count < problem.dimensions) return { kind: 'undetermined', reason: 'too-few-ranges' };
  const leastSpread = (LEAST_SPAN * longestRange) ** 2 / count;
  if (layout.spread[0]! < leastSpread) return { kind: 'undetermined', reason: 'anchors-at-one-spot' };
  if (layout.spread[1]! < leastSpread) return { kind: 'undetermined', reason: 'anchors-in-line' };

  if (solver === 'larsson') larsson(problem, found);
  else if (solver === 'murphy') murphy(problem, found);
  else faber(problem, found);

  const misfit = problem.misfit(found);
  if (!Number.isFinite(misfit)) return { kind: 'undetermined', reason: 'not-finite' };
  // Mirroring the point changes range j by about 2 w w_j / d_j. Mostly that rules the other side out at once.
  const change = (4 * found[2]! ** 2 * layout.spread[2]! * count) / longestRange ** 2;
  return change > 2 * margin(misfit) ? onePoint(found, misfit) : weighSides(misfit);
}
