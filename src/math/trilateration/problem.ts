import { LIMITS, isPossibleRange } from '../../model/limits.js';
import type { Point3 } from '../../model/setup.js';
import { PrincipalAxes } from './principal-axes.js';

/** A measured distance in metres to an anchor at a known place. */
export interface AnchorRange {
  readonly anchor: Point3;
  readonly range: number;
}

/** Metres. Ranges are weighted as if at least this long, so that one near zero cannot take all the weight. */
export const SHORTEST_WEIGHTED_RANGE = 0.2;

/** A layout counts as flat when it is thinner than this share of its length. */
const FLAT = 0.05;

/**
 * One trilateration on flat arrays, which are reused from call to call. Anchors and the points that solvers write
 * are triples along the layout's principal axes: the last number is the distance from the line (2-D) or plane
 * (3-D) that the anchors come closest to, and in 2-D the middle one is 0.
 */
export class Problem {
  count = 0;
  dimensions: 2 | 3 = 2;
  longestRange = 0;
  readonly layout = new PrincipalAxes();
  readonly anchors = new Float64Array(3 * LIMITS.anchors);
  readonly ranges = new Float64Array(LIMITS.anchors);
  /** In 2-D, the square of each anchor's height above the tag. In 3-D, zero. */
  readonly rises = new Float64Array(LIMITS.anchors);
  readonly #equalWeights = new Float64Array(LIMITS.anchors);
  #height = 0;

  /** Takes the ranges that a radio could have measured. A height makes the problem 2-D. */
  load(ranges: readonly AnchorRange[], height: number | undefined): void {
    const { anchors } = this;
    let count = 0;
    this.longestRange = 0;
    for (const { anchor, range } of ranges) {
      if (!isPossibleRange(range)) continue;
      const rise = height === undefined ? 0 : anchor.z - height;
      anchors[3 * count] = anchor.x;
      anchors[3 * count + 1] = height === undefined ? anchor.z : 0;
      anchors[3 * count + 2] = anchor.y;
      this.rises[count] = rise * rise;
      this.ranges[count++] = range;
      if (range > this.longestRange) this.longestRange = range;
    }
    this.count = count;
    this.dimensions = height === undefined ? 3 : 2;
    this.#height = height ?? 0;
    for (let j = 0; j < count; j++) this.#equalWeights[j] = 1 / count;
    this.layout.fit(anchors, this.#equalWeights, count, this.dimensions);
    this.layout.toLocal(anchors, count, anchors);
  }

  /** Whether the anchors are so near a line or plane that a linear solve cannot tell the distance from it. */
  get flat(): boolean {
    return this.layout.spread[2]! < FLAT * FLAT * this.layout.spread[0]!;
  }

  /** The weight 1/d^2 of a range. */
  weight(j: number): number {
    const range = Math.max(this.ranges[j]!, SHORTEST_WEIGHTED_RANGE);
    return 1 / (range * range);
  }

  /** d^2 - a'a for a range: what is left of its circle's equation, x'x - 2 a'x, on the other side. */
  power(j: number): number {
    const { anchors } = this;
    const own = anchors[3 * j]! ** 2 + anchors[3 * j + 1]! ** 2 + anchors[3 * j + 2]! ** 2;
    return this.ranges[j]! ** 2 - this.rises[j]! - own;
  }

  /** The distance from a point to an anchor. */
  distance(point: Float64Array, j: number): number {
    const u = point[0]! - this.anchors[3 * j]!;
    const v = point[1]! - this.anchors[3 * j + 1]!;
    const w = point[2]! - this.anchors[3 * j + 2]!;
    return Math.sqrt(u * u + v * v + w * w + this.rises[j]!);
  }

  /** The sum of squared differences between a point's distances and the ranges. */
  misfit(point: Float64Array): number {
    let total = 0;
    for (let j = 0; j < this.count; j++) total += (this.distance(point, j) - this.ranges[j]!) ** 2;
    return total;
  }

  /** How far from the anchors' line or plane the mean of the circles puts a point with these first two numbers. */
  offPlane(point: Float64Array): number {
    let powers = 0;
    for (let j = 0; j < this.count; j++) powers += this.power(j);
    return Math.sqrt(Math.max(0, powers / this.count - point[0]! ** 2 - point[1]! ** 2));
  }

  /** A solver's point in the caller's coordinates. The triple is overwritten. */
  toPoint(point: Float64Array): Point3 {
    this.layout.fromLocal(point);
    return { x: point[0]!, y: point[2]!, z: this.dimensions === 2 ? this.#height : point[1]! };
  }
}
