import { LIMITS } from '../../model/limits.js';
import { PrincipalAxes } from './principal-axes.js';
import type { Problem } from './problem.js';

/** Good layouts need three or four. Far from the root each step gains a factor of 1.5, so this spans any double. */
const MAX_STEPS = 200;

/** Newton's error is about the square of its step, so a step of this share of the root leaves none to speak of. */
const SETTLED = 1e-7;

/** A root below this share of the layout's spread is the pole itself: the anchors do not tell the two sides apart. */
const AT_POLE = 1e-13;

const weights = new Float64Array(LIMITS.anchors);
const anchors = new Float64Array(3 * LIMITS.anchors);
const frame = new PrincipalAxes();

/**
 * The global minimum of sum w (|x - a|^2 - d^2)^2 with w proportional to 1/d^2, after Larsson, Larsson, Åström and
 * Oskarsson (ICASSP 2019).
 *
 * Along the weighted anchors' principal axes the gradient vanishes where (y'y + D_i) y_i + c_i = 0. The paper finds
 * y'y as the largest real eigenvalue of a matrix. That eigenvalue is also the only root of
 * f(t) = sum (c_i / (t + D_i - D_min))^2 - (t - D_min) with t = y'y + D_min above zero. There f falls and is convex,
 * so Newton's method finds it, from the t that exact ranges would give.
 */
export function larsson(problem: Problem, point: Float64Array): void {
  const { count, ranges, rises } = problem;
  let total = 0;
  for (let j = 0; j < count; j++) total += weights[j] = problem.weight(j);
  for (let j = 0; j < count; j++) weights[j]! /= total;
  frame.fit(problem.anchors, weights, count, problem.dimensions);
  frame.toLocal(problem.anchors, count, anchors);

  let power = 0;
  let c0 = 0;
  let c1 = 0;
  let c2 = 0;
  for (let j = 0; j < count; j++) {
    const u = anchors[3 * j]!;
    const v = anchors[3 * j + 1]!;
    const w = anchors[3 * j + 2]!;
    const share = weights[j]! * (ranges[j]! ** 2 - rises[j]! - u * u - v * v - w * w);
    power += share;
    c0 += share * u;
    c1 += share * v;
    c2 += share * w;
  }

  const { spread } = frame;
  const gap0 = 2 * (spread[0]! - spread[2]!);
  const gap1 = 2 * (spread[1]! - spread[2]!);
  const leastD = 2 * spread[2]! - power;
  const pole = AT_POLE * spread[0]!;
  let t = Math.max(2 * spread[2]!, 2 * pole);
  for (let steps = 0; steps < MAX_STEPS && t > pole; steps++) {
    const y0 = (c0 / (t + gap0)) ** 2;
    const y1 = (c1 / (t + gap1)) ** 2;
    const y2 = (c2 / t) ** 2;
    const step = (y0 + y1 + y2 + leastD - t) / (1 + 2 * (y0 / (t + gap0) + y1 / (t + gap1) + y2 / t));
    // From the right Newton overshoots, perhaps past the pole.
    t = Math.max(t + step, t / 8);
    if (Math.abs(step) < SETTLED * t) break;
  }

  point[0] = -c0 / (t + gap0);
  point[1] = -c1 / (t + gap1);
  point[2] = t > pole ? -c2 / t : Math.sqrt(Math.max(0, t - leastD - point[0] ** 2 - point[1] ** 2));
  frame.fromLocal(point);
}
