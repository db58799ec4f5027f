import type { Comparison } from '../../model/comparison.js';
import { TIME_TOLERANCE } from '../../model/grid.js';
import { isPossibleRange } from '../../model/limits.js';
import type { TrackPoint } from '../../model/pose.js';
import type { RangeSample } from '../../model/samples.js';
import { tagOf, type Point3, type Setup } from '../../model/setup.js';
import { pointErrors, type PointError } from '../track-errors.js';

/** One athlete's errors at each of their marks: NaN where there is no pose, or no heading. */
export interface Errors {
  readonly distances: Float64Array;
  readonly headings: Float64Array;
}

/** What poses are held against. Every variant meets the same marks, so their errors pair up. */
export interface ErrorMetric {
  readonly measure: Comparison['measure'];
  /** Each athlete's points of truth, or ranges, in time order. An athlete without any is absent. */
  readonly marks: ReadonlyMap<string, readonly TrackPoint[]>;
  readonly errorsOf: (athlete: string, poses: readonly TrackPoint[]) => Errors;
}

/** A range, at the place of its anchor. */
interface RangeMark extends TrackPoint {
  readonly z: number;
  readonly range: number;
}

/** Each athlete's points, in the order given. */
export function byAthlete<T extends TrackPoint>(points: readonly T[]): Map<string, T[]> {
  const tracks = new Map<string, T[]>();
  for (const point of points) {
    if (!tracks.has(point.athlete)) tracks.set(point.athlete, []);
    tracks.get(point.athlete)!.push(point);
  }
  return tracks;
}

function errorMetric<Mark extends TrackPoint>(
  measure: ErrorMetric['measure'],
  { athletes }: Setup,
  points: readonly Mark[],
  skip: number,
  distanceOf: (error: PointError, mark: Mark) => number,
): ErrorMetric {
  const all = byAthlete(points);
  const marks = new Map<string, Mark[]>();
  for (const { id } of athletes) {
    const own = all.get(id) ?? [];
    const wanted = own.filter(({ time }) => time >= own[0]!.time + skip - TIME_TOLERANCE);
    if (wanted.length > 0) marks.set(id, wanted);
  }

  function errorsOf(athlete: string, poses: readonly TrackPoint[]): Errors {
    const own = marks.get(athlete) ?? [];
    const distances = new Float64Array(own.length).fill(NaN);
    const headings = distances.slice();
    let index = 0;
    for (const error of pointErrors({ poses, truth: own })) {
      index = own.indexOf(error.truth as Mark, index);
      distances[index] = distanceOf(error, own[index]!);
      headings[index] = error.heading ?? NaN;
    }
    return { distances, headings };
  }
  return { measure, marks, errorsOf };
}

/** Holds poses against truth in time order, from `skip` seconds after each athlete's first. */
export function againstTruth(setup: Setup, truth: readonly TrackPoint[], skip: number): ErrorMetric {
  return errorMetric('position', setup, truth, skip, ({ distance }) => distance);
}

/** A pose without a heading is the antenna's own place. */
function antennaOf({ x, y, heading }: TrackPoint, tag: Point3): Point3 {
  if (heading === undefined) return { x, y, z: tag.z };
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  return { x: x + cos * tag.x - sin * tag.y, y: y + sin * tag.x + cos * tag.y, z: tag.z };
}

/** Holds the distance from the antenna to each anchor against the range that was measured at that moment. */
export function againstRanges(setup: Setup, ranges: readonly RangeSample[], skip: number): ErrorMetric {
  const anchors = new Map(setup.anchors.map((anchor) => [anchor.id, anchor]));
  const tags = new Map(setup.athletes.map((athlete) => [athlete.id, tagOf(athlete)]));
  const marks = ranges.flatMap(({ time, athlete, anchor: id, range }): RangeMark[] => {
    const anchor = anchors.get(id);
    return anchor && isPossibleRange(range)
      ? [{ time, athlete, x: anchor.x, y: anchor.y, z: anchor.z, range }]
      : [];
  });
  return errorMetric('range-residual', setup, marks, skip, ({ pose }, mark) => {
    const antenna = antennaOf(pose, tags.get(mark.athlete)!);
    return Math.abs(Math.hypot(antenna.x - mark.x, antenna.y - mark.y, antenna.z - mark.z) - mark.range);
  });
}
