import type { Point, Point3 } from '../../model/setup.js';
import { median } from '../statistics.js';
import type { PlaneCurve } from './path.js';
import { NORMAL_MEDIAN } from './robust-fit.js';
import { TimeSeries } from './series.js';

/** Distances to the antenna from one place. `z` is that place's height above the antenna. */
export interface AnchorRanges extends Point3 {
  readonly ranges: TimeSeries;
}

/** What the UWB system saw of one antenna. */
export interface Sightings {
  readonly links: readonly AnchorRanges[];
  /** Rough positions, for the coarse search and to start each fit from. */
  readonly fixes: PlaneCurve;
  /** The standard deviation of a range in metres. */
  readonly noise: number;
  /** Whether these are a radio's own ranges, which read long when the path is blocked (NLOS). */
  readonly readsHigh: boolean;
}

/** Metres. From this far off, a distance is a coordinate to within a millimetre over any court. */
const FAR = 1e7;

/** A curve through timed points. */
export function traceOf(points: readonly (Point & { readonly time: number })[]): PlaneCurve {
  const times = points.map(({ time }) => time);
  const along = (axis: keyof Point): TimeSeries =>
    new TimeSeries(
      times,
      points.map((point) => point[axis]),
    );
  return { x: along('x'), y: along('y') };
}

/** A vendor's positions as sightings: each coordinate is the distance from a place far along its axis. */
export function sightingsOfFixes(fixes: PlaneCurve): Sightings {
  const [x, y] = [median(fixes.x.values), median(fixes.y.values)];
  const from = (origin: number, { times, values }: TimeSeries): TimeSeries =>
    new TimeSeries(
      times,
      values.map((value) => value - origin),
    );
  const links = [
    { x: x - FAR, y, z: 0, ranges: from(x - FAR, fixes.x) },
    { x, y: y - FAR, z: 0, ranges: from(y - FAR, fixes.y) },
  ];
  return { links, fixes, noise: noiseOf(links), readsHigh: false };
}

/** The standard deviation of a range, from how far each lies off the line between its neighbours. */
export function noiseOf(links: readonly AnchorRanges[]): number {
  const bends = links.flatMap(({ ranges: { times, values } }) =>
    values.slice(2).map((last, i) => {
      const share = (times[i + 1]! - times[i]!) / (times[i + 2]! - times[i]!) || 0;
      const bend = values[i + 1]! - (1 - share) * values[i]! - share * last;
      return Math.abs(bend) / Math.hypot(1, share, 1 - share);
    }),
  );
  return median(bends) / NORMAL_MEDIAN;
}
