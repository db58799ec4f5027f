import type { Timed } from '../../model/samples.js';
import type { Point } from '../../model/setup.js';

/** Where a straight, steady run through noisy positions is at one moment. */
export interface FittedMotion extends Point {
  /** M/s along x. */
  readonly vx: number;
  /** M/s along y. */
  readonly vy: number;
  /** Standard deviation in metres of the positions about the fit, per axis. */
  readonly scatter: number;
}

type Fix = Timed & Point;

/** Scatters from the first fit at which a position counts half in the second. */
const OUTLIER_SCALE = 2;

function weightedFit(fixes: readonly Fix[], time: number, weightOf: (fix: Fix) => number): FittedMotion {
  const origin = fixes[0] ?? { x: 0, y: 0 };
  const sum = { w: 0, t: 0, x: 0, y: 0, tt: 0, tx: 0, ty: 0, rr: 0 };
  for (const fix of fixes) {
    const [w, t, x, y] = [weightOf(fix), fix.time - time, fix.x - origin.x, fix.y - origin.y];
    sum.w += w;
    sum.t += w * t;
    sum.x += w * x;
    sum.y += w * y;
    sum.tt += w * t * t;
    sum.tx += w * t * x;
    sum.ty += w * t * y;
    sum.rr += w * (x * x + y * y);
  }
  const [t, x, y] = [sum.t / sum.w, sum.x / sum.w, sum.y / sum.w];
  const tt = fixes.length > 1 ? sum.tt / sum.w - t * t : Infinity;
  const [tx, ty] = [sum.tx / sum.w - t * x, sum.ty / sum.w - t * y];
  const [vx, vy] = [tx / tt, ty / tt];
  const unexplained = Math.max(0, sum.rr / sum.w - x * x - y * y - vx * tx - vy * ty);
  return { x: origin.x + x - vx * t, y: origin.y + y - vy * t, vx, vy, scatter: Math.sqrt(unexplained / 2) };
}

/** Fits one or more positions by least squares, and then again with less weight on those far from the fit. */
export function fitMotion(fixes: readonly Fix[], time: number): FittedMotion {
  const first = weightedFit(fixes, time, () => 1);
  if (first.scatter === 0) return first;
  return weightedFit(fixes, time, ({ time: at, x, y }) => {
    const off = (x - first.x - first.vx * (at - time)) ** 2 + (y - first.y - first.vy * (at - time)) ** 2;
    return 1 / (1 + (off / (OUTLIER_SCALE * first.scatter) ** 2) ** 2);
  });
}
