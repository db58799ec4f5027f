import { requireNonNegative } from '../model/errors.js';
import { TIME_TOLERANCE } from '../model/grid.js';
import type { TrackPoint } from '../model/pose.js';
import { wrapAngle } from '../model/units.js';
import { ascending, mean, median, rms, sortedQuantile } from './statistics.js';

/** Options of `trackErrors`. Neither list needs to be in any order. */
export interface TrackErrorsOptions {
  /** The poses to judge, all of one stage. */
  readonly poses: readonly TrackPoint[];
  /** Where truth is missing there is no point, or one that is not finite. It is never filled in. */
  readonly truth: readonly TrackPoint[];
  /** Seconds left out after each athlete's first point of truth. Default 0. */
  readonly skip?: number | undefined;
}

/** A point of truth and the pose at its time. */
export interface PointError {
  readonly time: number;
  readonly athlete: string;
  readonly truth: TrackPoint;
  readonly pose: TrackPoint;
  /** Metres between the two. */
  readonly distance: number;
  /** Radians by which the pose is turned to the left of the truth. Undefined unless both have a heading. */
  readonly heading: number | undefined;
}

/** How far poses are from the truth. Distances are in metres, and NaN when no point was compared. */
export interface ErrorMeasures {
  /** How many points of truth had a pose to be compared with. */
  readonly compared: number;
  /** How many points of truth there were, after the skipped start. */
  readonly expected: number;
  /** `compared / expected`, from 0 to 1. */
  readonly coverage: number;
  readonly rmse: number;
  readonly mean: number;
  readonly median: number;
  readonly p95: number;
  readonly max: number;
  /** Radians, over the points where both have a heading. Undefined when there is none. */
  readonly headingRmse: number | undefined;
}

/** The measures over all points, and for each athlete that has truth, in the order of their ids. */
export interface TrackErrors {
  readonly overall: ErrorMeasures;
  readonly athletes: readonly (ErrorMeasures & { readonly athlete: string })[];
}

/** A step this many times the usual one has at least one pose missing from it. */
const HOLE_STEPS = 1.5;

/** Seconds past which a step is a hole even in a track made of such steps: a chair crosses a key in less. */
const LONGEST_STEP = 2;

/** Each athlete's finite points, in time order. */
function tracksOf(points: readonly TrackPoint[]): Map<string, TrackPoint[]> {
  const tracks = new Map<string, TrackPoint[]>();
  for (const point of points) {
    if (!Number.isFinite(point.time + point.x + point.y)) continue;
    const track = tracks.get(point.athlete);
    if (track) track.push(point);
    else tracks.set(point.athlete, [point]);
  }
  for (const track of tracks.values()) track.sort((a, b) => a.time - b.time);
  return tracks;
}

function longestBridgedStep(track: readonly TrackPoint[]): number {
  const steps = track.slice(1).map(({ time }, i) => time - track[i]!.time);
  const usual = median(steps.filter((step) => step > TIME_TOLERANCE));
  return Math.min(HOLE_STEPS * usual, LONGEST_STEP) + TIME_TOLERANCE;
}

function between(from: TrackPoint, to: TrackPoint, time: number): TrackPoint {
  const share = (time - from.time) / (to.time - from.time);
  const heading =
    from.heading === undefined || to.heading === undefined
      ? undefined
      : wrapAngle(from.heading + share * wrapAngle(to.heading - from.heading));
  const [x, y] = [from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)];
  return { time, athlete: from.athlete, x, y, heading };
}

/** Gives a track's point at times that do not fall, or undefined outside the track and in its holes. */
function follow(track: readonly TrackPoint[]): (time: number) => TrackPoint | undefined {
  const longest = longestBridgedStep(track);
  let next = 0;
  return (time) => {
    while (next < track.length && track[next]!.time < time - TIME_TOLERANCE) next++;
    const [from, to] = [track[next - 1], track[next]];
    if (to && to.time <= time + TIME_TOLERANCE) return to;
    return from && to && to.time - from.time <= longest ? between(from, to, time) : undefined;
  };
}

function errorOf(pose: TrackPoint, truth: TrackPoint): PointError {
  const turn = (pose.heading ?? NaN) - (truth.heading ?? NaN);
  const heading = Number.isFinite(turn) ? wrapAngle(turn) : undefined;
  const distance = Math.hypot(pose.x - truth.x, pose.y - truth.y);
  return { time: truth.time, athlete: truth.athlete, truth, pose, distance, heading };
}

function compareAthletes({ poses, truth, skip = 0 }: TrackErrorsOptions) {
  requireNonNegative('skip', skip);
  const tracks = tracksOf(poses);
  const byId = [...tracksOf(truth)].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
  return byId.map(([athlete, points]) => {
    const start = points[0]!.time + skip - TIME_TOLERANCE;
    const wanted = points.filter(({ time }) => time >= start);
    const poseAt = follow(tracks.get(athlete) ?? []);
    const errors: PointError[] = [];
    for (const point of wanted) {
      const pose = poseAt(point.time);
      if (pose) errors.push(errorOf(pose, point));
    }
    return { athlete, expected: wanted.length, errors };
  });
}

function measure(errors: readonly PointError[], expected: number): ErrorMeasures {
  const distances = ascending(errors.map(({ distance }) => distance));
  const turns = errors.map(({ heading }) => heading).filter((turn) => turn !== undefined);
  return {
    compared: errors.length,
    expected,
    coverage: expected > 0 ? errors.length / expected : 0,
    rmse: rms(distances),
    mean: mean(distances),
    median: sortedQuantile(distances, 0.5),
    p95: sortedQuantile(distances, 0.95),
    max: sortedQuantile(distances, 1),
    headingRmse: turns.length > 0 ? rms(turns) : undefined,
  };
}

/** The errors that `trackErrors` sums up: athlete by athlete, each in time order. */
export function pointErrors(options: TrackErrorsOptions): PointError[] {
  return compareAthletes(options).flatMap(({ errors }) => errors);
}

/**
 * Compares poses with truth at the truth's own times. Poses are interpolated to those times, but never across a
 * hole: truth in a hole, or beyond the ends of the poses, lowers the coverage instead.
 *
 * @example
 * const { overall } = trackErrors({ poses, truth, skip: 5 });
 * console.log(overall.rmse, overall.coverage);
 */
export function trackErrors(options: TrackErrorsOptions): TrackErrors {
  const athletes = compareAthletes(options);
  const all = athletes.flatMap(({ errors }) => errors);
  const total = athletes.reduce((sum, { expected }) => sum + expected, 0);
  return {
    overall: measure(all, total),
    athletes: athletes.map(({ athlete, errors, expected }) => ({ athlete, ...measure(errors, expected) })),
  };
}
