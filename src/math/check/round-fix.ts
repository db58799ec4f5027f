/** A tag's position in one round of ranges, and what the round says about the numbers that all rounds share. */
import type { Point3 } from '../../model/setup.js';
import { CHANNEL, type Signals } from './evidence.js';

/** Metres of misfit that mean nothing: sound radios have biases and multipath of this size. */
export const FLOOR = 0.1;
/** The numbers that rounds share: scale, offset, the change in a free term, and the bias of that term's anchor. */
export const SHARED = 4;

/** Anchors this near to one line, in metres and as a share of its length, do not show the tag's side of it. */
const IN_LINE = { metres: 1, share: 0.15 };

/** One athlete's ranges at one time. Athlete and anchors are places in the set-up's lists. */
export interface RangeSet {
  readonly athlete: number;
  readonly anchors: readonly number[];
  readonly ranges: readonly number[];
}

/** What ranges depend on. A range reads `((1 + scale) distance + offset + bias) / unit`. */
export interface Layout {
  readonly anchors: readonly (Point3 & { readonly bias: number })[];
  readonly tagHeights: readonly number[];
  readonly unit: number;
  readonly scale: number;
  readonly offset: number;
}

/** One more number to fit: a change to a field of one anchor or all, as one athlete or all see it. */
export interface FreeTerm {
  readonly field: 'x' | 'y' | 'z' | 'bias';
  readonly anchor?: number | undefined;
  readonly athlete?: number | undefined;
  /** Metres of change: the first guess (default 0), and the least and most that are possible. */
  readonly start?: number | undefined;
  readonly bounds?: readonly [low: number, high: number] | undefined;
}

/** The normal equations of the shared numbers. */
export interface NormalEquations {
  readonly matrix: Float64Array;
  readonly vector: Float64Array;
  readonly free: FreeTerm | undefined;
}

/** Scratch space: a range's derivatives by x and y, its residual and its shared derivatives; their summed products. */
const WIDTH = 3 + SHARED;
const ROW = new Float64Array(WIDTH);
const SUMS = new Float64Array(WIDTH * WIDTH);

/** The ranges of one bin, if there are enough for a fix. */
export function rangesAt(signals: Signals, athlete: number, bin: number): RangeSet | undefined {
  const anchors: number[] = [];
  const ranges: number[] = [];
  for (let channel = CHANNEL.ranges; channel < signals.length; channel++) {
    const range = signals[channel]?.[bin] ?? NaN;
    if (Number.isNaN(range)) continue;
    anchors.push(channel - CHANNEL.ranges);
    ranges.push(range);
  }
  return ranges.length >= 3 ? { athlete, anchors, ranges } : undefined;
}

/** Least squares, which unlike `solvePosition` also gives an answer for ranges that no position fits. */
export class RoundFix {
  x = NaN;
  y = NaN;
  /** Square metres of residual for each range beyond the two that a position takes. */
  meanSquare = NaN;
  /** Square metres of error to expect in the position. */
  variance = NaN;
  readonly #set: RangeSet;

  constructor(set: RangeSet) {
    this.#set = set;
  }

  /** Starts from the linear solution, in which the square of the position is a third unknown. */
  solve(layout: Layout): this {
    const { athlete, anchors, ranges } = this.#set;
    const n = ranges.length;
    let meanX = 0,
      meanY = 0,
      xx = 0,
      xy = 0,
      yy = 0,
      gx = 0,
      gy = 0;
    for (let i = 0; i < n; i++) {
      meanX += layout.anchors[anchors[i]!]!.x / n;
      meanY += layout.anchors[anchors[i]!]!.y / n;
    }
    for (let i = 0; i < n; i++) {
      const anchor = layout.anchors[anchors[i]!]!;
      const x = anchor.x - meanX;
      const y = anchor.y - meanY;
      const z = anchor.z - layout.tagHeights[athlete]!;
      const distance = (ranges[i]! * layout.unit - layout.offset - anchor.bias) / (1 + layout.scale);
      const side = (x * x + y * y + z * z - distance * distance) / 2;
      xx += x * x;
      xy += x * y;
      yy += y * y;
      gx += x * side;
      gy += y * side;
    }
    const determinant = xx * yy - xy * xy;
    const size = xx + yy || 1;
    const inLine = determinant < 1e-4 * size * size;
    // Anchors right in a line leave two mirror images, and either gives the misfit.
    const aside = (ranges[0]! * layout.unit) / Math.sqrt(2 * size);
    this.x = meanX + (inLine ? gx / size + aside * Math.sqrt(yy) : (yy * gx - xy * gy) / determinant);
    this.y =
      meanY +
      (inLine ? gy / size + (xy < 0 ? aside : -aside) * Math.sqrt(xx) : (xx * gy - xy * gx) / determinant);
    for (let i = 0; i < 8; i++) if (this.step(layout) < 0.02) break;
    if (determinant < Math.min(IN_LINE.metres ** 2 * n, IN_LINE.share ** 2 * size) * size)
      this.variance = Infinity;
    return this;
  }

  /** One Gauss-Newton step, whose length it returns. It adds to `normal` with the position eliminated (Schur). */
  step(layout: Layout, normal?: NormalEquations, worth = 1): number {
    const width = normal ? WIDTH : 3;
    this.#sumProducts(layout, width, normal?.free);
    const xx = SUMS[0]! + 1e-5;
    const xy = SUMS[WIDTH]!;
    const yy = SUMS[WIDTH + 1]! + 1e-5;
    const determinant = xx * yy - xy * xy;
    const spare = this.#set.ranges.length - 2;
    this.meanSquare = SUMS[2 * WIDTH + 2]! / spare;
    this.variance = ((this.meanSquare + FLOOR * FLOOR) * (xx + yy)) / determinant;
    let length = 0,
      weight = 0;
    for (let b = 2; b < width; b++) {
      const byX = (yy * SUMS[b * WIDTH]! - xy * SUMS[b * WIDTH + 1]!) / determinant;
      const byY = (xx * SUMS[b * WIDTH + 1]! - xy * SUMS[b * WIDTH]!) / determinant;
      if (b === 2) {
        length = Math.sqrt(byX * byX + byY * byY);
        const damping = Math.min(1, ROW[3]! / (2 * length));
        this.x += damping * byX;
        this.y += damping * byY;
      }
      for (let a = b; normal && a < width; a++) {
        const product = SUMS[a * WIDTH + b]! - SUMS[a * WIDTH]! * byX - SUMS[a * WIDTH + 1]! * byY;
        if (a === 2) weight = (2 * worth) / (product + spare * FLOOR * FLOOR);
        else if (b === 2) normal.vector[a - 3]! += weight * product;
        else normal.matrix[(a - 3) * SHARED + b - 3]! += weight * product;
      }
    }
    return length;
  }

  #sumProducts(layout: Layout, width: number, term: FreeTerm | undefined): void {
    const { athlete, anchors, ranges } = this.#set;
    const free = (term?.athlete ?? athlete) === athlete ? term : undefined;
    for (let i = 0; i < width * WIDTH; i++) SUMS[i] = 0;
    for (let i = 0; i < ranges.length; i++) {
      const anchor = layout.anchors[anchors[i]!]!;
      const x = anchor.x - this.x;
      const y = anchor.y - this.y;
      const z = anchor.z - layout.tagHeights[athlete]!;
      const distance = Math.sqrt(x * x + y * y + z * z) || 1e-9;
      const field = (free?.anchor ?? anchors[i]) === anchors[i] ? free?.field : undefined;
      ROW[0] = -x / distance;
      ROW[1] = -y / distance;
      ROW[2] = ranges[i]! * layout.unit - (1 + layout.scale) * distance - layout.offset - anchor.bias;
      ROW[3] = distance;
      ROW[4] = 1;
      ROW[5] =
        field === undefined
          ? 0
          : field === 'bias'
            ? 1
            : (field === 'x' ? x : field === 'y' ? y : z) / distance;
      ROW[6] = free?.anchor === anchors[i] && field !== 'bias' ? 1 : 0;
      for (let a = 0; a < width; a++) for (let b = 0; b <= a; b++) SUMS[a * WIDTH + b]! += ROW[a]! * ROW[b]!;
    }
  }
}
