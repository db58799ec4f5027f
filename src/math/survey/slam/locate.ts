/** Robust trilateration from many ranges, of which some are wrong. It keeps both sides of the known points' axis. */
import type { Point } from '../../../model/setup.js';
import { mean } from '../../statistics.js';

/** A range from a known point, which is `rise` metres above or below the wanted one. */
export interface RangeFrom extends Point {
  readonly range: number;
  readonly rise: number;
}

/** A point that fits. */
export interface Located extends Point {
  /** The sum of ln(1 + (residual / tolerance)^2): Cauchy's loss. */
  readonly cost: number;
  /** The point's error for each metre of error in a range. */
  readonly dilution: number;
}

const ITERATIONS = 8;

/** At most `count` of the items, evenly spread. */
export function thinned<T>(items: readonly T[], count: number): readonly T[] {
  if (items.length <= count) return items;
  // The golden ratio keeps the choice from falling in step with the anchors' turns.
  return Array.from(
    { length: count },
    (_, k) => items[Math.floor(((k + ((k * 0.618) % 1)) * items.length) / count)]!,
  );
}

/** Iteratively reweighted Gauss-Newton. */
function descend(ranges: readonly RangeFrom[], start: Point, tolerance: number): Located {
  let { x, y } = start;
  for (let iteration = 0; ; iteration++) {
    let [xx, xy, yy, gx, gy, cost] = [1e-6, 0, 1e-6, 0, 0, 0];
    for (const from of ranges) {
      const dx = x - from.x;
      const dy = y - from.y;
      const distance = Math.sqrt(dx * dx + dy * dy + from.rise * from.rise) || 1e-9;
      const residual = from.range - distance;
      const misfit = 1 + (residual / tolerance) ** 2;
      const weight = 1 / (misfit * distance * distance);
      xx += weight * dx * dx;
      xy += weight * dx * dy;
      yy += weight * dy * dy;
      gx += weight * dx * distance * residual;
      gy += weight * dy * distance * residual;
      if (iteration === ITERATIONS) cost += Math.log(misfit);
    }
    const determinant = xx * yy - xy * xy;
    if (iteration === ITERATIONS) return { x, y, cost, dilution: Math.sqrt((xx + yy) / determinant) };
    const [stepX, stepY] = [(yy * gx - xy * gy) / determinant, (xx * gy - xy * gx) / determinant];
    const share = Math.min(1, (10 * tolerance) / Math.hypot(stepX, stepY));
    x += share * stepX;
    y += share * stepY;
  }
}

/** The best point from each side, the better one first. They are the same point when only one side fits. */
export function locate(ranges: readonly RangeFrom[], tolerance: number): [Located, Located] {
  const meanOf = (value: (from: RangeFrom) => number): number => mean(ranges.map(value));
  const [cx, cy] = [meanOf(({ x }) => x), meanOf(({ y }) => y)];
  const axis =
    Math.atan2(
      meanOf(({ x, y }) => 2 * (x - cx) * (y - cy)),
      meanOf(({ x, y }) => (x - cx) ** 2 - (y - cy) ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(axis), Math.sin(axis)];
  const alongOf = ({ x, y }: Point): number => (x - cx) * cos + (y - cy) * sin;
  // With p and q measured from the centre, range^2 - |q|^2 = |p|^2 - 2 p.q, which is linear in q.
  const excess = ({ x, y, range, rise }: RangeFrom): number =>
    range ** 2 - rise ** 2 - (x - cx) ** 2 - (y - cy) ** 2;
  const along =
    -meanOf((from) => excess(from) * alongOf(from)) / (2 * meanOf((from) => alongOf(from) ** 2) + 1e-9);
  const across = Math.sqrt(Math.max(tolerance ** 2, meanOf(excess) - along ** 2));
  const from = (side: number): Located =>
    descend(ranges, { x: cx + along * cos - side * sin, y: cy + along * sin + side * cos }, tolerance);
  const [left, right] = [from(across), from(-across)];
  return left.cost <= right.cost ? [left, right] : [right, left];
}
