/** Where the antenna could be by one round of measurements alone, with no help from the track. */
import type { Point } from '../../../model/setup.js';
import type { Hypothesis } from './hypothesis.js';
import type { Observation } from './measurement-model.js';

const ITERATIONS = 12;
/**
 * Metres: the step of the numerical slopes, and the deviation of a direction that the measurements hardly fix. A narrow
 * one would hold a track near a bad first place, and the calibration would take up the difference.
 */
const DELTA = 1e-3;
const WIDEST = 8;
/** The least ratio of the information in the two main directions. Below it the measurements fix only one. */
const MIN_CONDITION = 1e-5;
/** The cost above the best place's up to which others count, and how many do. */
const MAX_EXTRA_COST = 4;
const MAX_PLACES = 3;

/** A place that fits, with the covariance of its position and minus its log likelihood. */
export interface Place extends Point {
  readonly xx: number;
  readonly xy: number;
  readonly yy: number;
  readonly cost: number;
}

/** Minus the log density of Student's t with three degrees of freedom, so that one wrong range cannot spoil a place. */
const costOf = (misfit: number): number => 2 * Math.log(1 + (misfit * misfit) / 3);

export function costAt(
  hypothesis: Hypothesis,
  round: readonly Observation[],
  time: number,
  { x, y }: Point,
): number {
  return round.reduce((sum, each) => sum + costOf(each.misfitAt(hypothesis, x, y, time - each.time)), 0);
}

/** Iteratively reweighted Gauss-Newton. Undefined if the measurements do not fix a point. */
function descend(
  hypothesis: Hypothesis,
  round: readonly Observation[],
  time: number,
  { x, y }: Point,
): Place | undefined {
  for (let iteration = 0; ; iteration++) {
    let [a, b, c, gx, gy, cost] = [0, 0, 0, 0, 0, 0];
    for (const each of round) {
      const age = time - each.time;
      const misfit = each.misfitAt(hypothesis, x, y, age);
      const jx = (misfit - each.misfitAt(hypothesis, x + DELTA, y, age)) / DELTA;
      const jy = (misfit - each.misfitAt(hypothesis, x, y + DELTA, age)) / DELTA;
      const weight = 3 / (3 + misfit * misfit);
      a += weight * jx * jx;
      b += weight * jx * jy;
      c += weight * jy * jy;
      gx += weight * jx * misfit;
      gy += weight * jy * misfit;
      cost += costOf(misfit);
    }
    const fixed = a * c - b * b > MIN_CONDITION * (a + c) ** 2;
    const last = iteration === ITERATIONS;
    const damping = last ? WIDEST ** -2 : MIN_CONDITION * (a + c) + 1e-9;
    const determinant = (a + damping) * (c + damping) - b * b;
    const [xx, xy, yy] = [(c + damping) / determinant, -b / determinant, (a + damping) / determinant];
    if (last) return fixed ? { x, y, xx, xy, yy, cost } : undefined;
    const [dx, dy] = [xx * gx + xy * gy, xy * gx + yy * gy];
    const step = Math.hypot(dx, dy);
    const share = Math.min(1, WIDEST / step);
    x += share * dx;
    y += share * dy;
    if (step < 10 * DELTA) iteration = ITERATIONS - 1;
  }
}

/** The squared Mahalanobis distance of a point from a place. */
export function squaredDistance({ x, y, xx, xy, yy }: Place, point: Point): number {
  const [dx, dy] = [point.x - x, point.y - y];
  return (yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) / (xx * yy - xy * xy);
}

/** The distinct places that fit the round about as well as any, the best first. A mirror pair gives two. */
export function findPlaces(hypothesis: Hypothesis, round: readonly Observation[], time: number): Place[] {
  if (round.length < 2) return [];
  // Any one measurement may be wrong, so the search starts from two.
  const seeds = [...round[0]!.seeds(), ...round.at(-1)!.seeds()];
  const found = seeds
    .flatMap((seed) => descend(hypothesis, round, time, seed) ?? [])
    .sort((a, b) => a.cost - b.cost);
  const places: Place[] = [];
  for (const place of found) {
    if (place.cost > found[0]!.cost + MAX_EXTRA_COST || places.length === MAX_PLACES) break;
    if (places.every((other) => squaredDistance(other, place) > 1)) places.push(place);
  }
  return places;
}
