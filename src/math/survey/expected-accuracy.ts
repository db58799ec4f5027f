import { playingArea } from '../../model/area.js';
import type { Anchor, Point, Point3, Venue } from '../../model/setup.js';
import { median } from '../statistics.js';
import { solvePosition } from '../trilateration/index.js';

/** Options of `expectedAccuracy`. */
export interface AccuracyOptions {
  readonly venue: Venue;
  /** Metres: the standard deviation of a range. */
  readonly rangeNoise: number;
  /** Metres above the floor. */
  readonly tagHeight: number;
}

/** The RMS error in metres of a fix at one place: Infinity where the anchors give none. */
export interface PlaceAccuracy extends Point {
  readonly error: number;
}

/** The error of a fix from one round of ranges, over the court or the anchors' area. */
export interface ExpectedAccuracy {
  /** Rows of rising y, each of rising x, from edge to edge. */
  readonly grid: readonly (readonly PlaceAccuracy[])[];
  readonly median: number;
  readonly worst: PlaceAccuracy;
  /** The worst place once the anchor that is missed most is hidden. */
  readonly worstWithOneHidden: PlaceAccuracy & { readonly anchor: string };
  /** The share of the places whose mirror image fits the ranges too. */
  readonly mirrored: number;
}

/** Steps along the area's longer side: half a metre on a basketball court. */
const STEPS = 56;

/** Fewer ranges give no fix. */
const LEAST_ANCHORS = 3;

const rangeTo = ({ x, y, z }: Point3, tag: Point3): number => Math.hypot(x - tag.x, y - tag.y, z - tag.z);

/** The horizontal dilution of precision, sqrt(trace(inv(J'J))), with the tag's height known. */
function dilution(anchors: readonly Anchor[], tag: Point3): number {
  let [xx, xy, yy] = [0, 0, 0];
  for (const anchor of anchors) {
    const range = rangeTo(anchor, tag) || 1;
    const [x, y] = [(tag.x - anchor.x) / range, (tag.y - anchor.y) / range];
    xx += x * x;
    xy += x * y;
    yy += y * y;
  }
  const determinant = xx * yy - xy * xy;
  return anchors.length >= LEAST_ANCHORS && determinant > 1e-12
    ? Math.sqrt((xx + yy) / determinant)
    : Infinity;
}

function isMirrored(anchors: readonly Anchor[], tag: Point3): boolean {
  // A millimetre of error keeps the solver from trusting the ranges as exact.
  const ranges = anchors.map((anchor) => ({ anchor, range: rangeTo(anchor, tag) + 0.001 }));
  return solvePosition({ ranges, height: tag.z }).kind === 'mirror';
}

const worstOf = <P extends PlaceAccuracy>(places: readonly P[]): P =>
  places.reduce((worst, place) => (place.error > worst.error ? place : worst));

/** What geometry alone makes of independent, unbiased range noise: the Cramér-Rao bound of a single fix. */
export function expectedAccuracy({ venue, rangeNoise, tagHeight }: AccuracyOptions): ExpectedAccuracy {
  const { anchors } = venue;
  const { minX, minY, maxX, maxY } = playingArea(venue);
  const step = Math.max(maxX - minX, maxY - minY) / STEPS || 1;
  function spread(from: number, to: number): number[] {
    const steps = Math.round((to - from) / step);
    return Array.from({ length: steps + 1 }, (_, k) => from + (k * (to - from)) / Math.max(1, steps));
  }
  const judge = (heard: readonly Anchor[], { x, y }: Point): PlaceAccuracy => ({
    x,
    y,
    error: rangeNoise * dilution(heard, { x, y, z: tagHeight }),
  });

  const grid = spread(minY, maxY).map((y) => spread(minX, maxX).map((x) => judge(anchors, { x, y })));
  const places = grid.flat();
  const hidden = anchors.map((anchor) => {
    const rest = anchors.filter((other) => other !== anchor);
    return { ...worstOf(places.map((place) => judge(rest, place))), anchor: anchor.id };
  });
  return {
    grid,
    median: median(places.map(({ error }) => error)),
    worst: worstOf(places),
    worstWithOneHidden: worstOf(hidden),
    mirrored: places.filter(({ x, y }) => isMirrored(anchors, { x, y, z: tagHeight })).length / places.length,
  };
}
