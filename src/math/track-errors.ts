import { requireNonNegative } from '../model/errors.js';
import type { EstimatedPoint } from '../model/estimated-point.js';
import { TIME_TOLERANCE } from '../model/grid.js';
import { isLocated, type TrackPoint } from '../model/pose.js';
import { wrapAngle } from '../model/units.js';
import { ascending, mean, rms, sortedQuantile } from './statistics.js';
import { follow, meanRate, tracksOf } from './track-lookup.js';

/** Options of `trackErrors`. Neither list needs to be in any order. */
export interface TrackErrorsOptions {
  /** The poses to judge, all of one stage. `dead-reckoned` ones count only for the speed. */
  readonly poses: readonly EstimatedPoint[];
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
  readonly pose: EstimatedPoint;
  /** Metres between the two. */
  readonly distance: number;
  /** Radians by which the pose is turned to the left of the truth. Undefined unless both have a heading. */
  readonly heading: number | undefined;
  /** The pose's own hypot(sdX, sdY) in metres, or NaN if it states none. */
  readonly sd: number;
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
  /** The RMSE divided by the RMS of hypot(sdX, sdY): near 1 for an honest sd. Undefined when no pose states one. */
  readonly rmseOverSd?: number | undefined;
  /** The share, from 0 to 1, of those poses that are more than 0.5 m off and more than three times that sd. */
  readonly misleading?: number | undefined;
  /**
   * M/s: the RMS error of the forward speed, with both speeds averaged over 0.25 s. Where the truth has no heading,
   * the speeds are compared without their signs. Undefined when no speeds could be compared.
   */
  readonly speedRmse?: number | undefined;
}

/** The measures over all points, and for each athlete that has truth, in the order of their ids. */
export interface TrackErrors {
  readonly overall: ErrorMeasures;
  readonly athletes: readonly (ErrorMeasures & { readonly athlete: string })[];
}

/** A pose is misleading when it is more than this many metres off, and more than this many times its stated sd. */
export const MISLEADING = { metres: 0.5, deviations: 3 };

/** Seconds over which both speeds are averaged. */
export const SPEED_WINDOW = 0.25;

function errorOf(pose: EstimatedPoint, truth: TrackPoint): PointError {
  const turn = (pose.heading ?? NaN) - (truth.heading ?? NaN);
  const heading = Number.isFinite(turn) ? wrapAngle(turn) : undefined;
  const distance = Math.hypot(pose.x - truth.x, pose.y - truth.y);
  const sd = Math.hypot(pose.sdX ?? NaN, pose.sdY ?? NaN);
  return { time: truth.time, athlete: truth.athlete, truth, pose, distance, heading, sd };
}

/** Whether a pose is far off while it claims to be close. */
export const isMisleading = ({ distance, sd }: PointError): boolean =>
  distance > MISLEADING.metres && distance > MISLEADING.deviations * sd;

/** Whether a point is a place on the court. */
export const isOnCourt = ({ status }: EstimatedPoint): boolean => status === undefined || isLocated(status);

/** Metres of a step that lie along the mean heading. NaN without headings. */
function forwardStep(from: TrackPoint, to: TrackPoint): number {
  const start = from.heading ?? NaN;
  const course = start + wrapAngle((to.heading ?? NaN) - start) / 2;
  return (to.x - from.x) * Math.cos(course) + (to.y - from.y) * Math.sin(course);
}

function speedErrors({ poses, truth, wanted }: AthleteTracks): number[] {
  const stated = meanRate(
    poses,
    SPEED_WINDOW,
    (a, b) => (((a.speed ?? NaN) + (b.speed ?? NaN)) / 2) * (b.time - a.time),
  );
  const forward = meanRate(truth, SPEED_WINDOW, forwardStep);
  const alongX = meanRate(truth, SPEED_WINDOW, (a, b) => b.x - a.x);
  const alongY = meanRate(truth, SPEED_WINDOW, (a, b) => b.y - a.y);
  const errors = wanted.map(({ time }) => {
    const [speed, actual] = [stated(time), forward(time)];
    return Number.isNaN(actual) ? Math.abs(speed) - Math.hypot(alongX(time), alongY(time)) : speed - actual;
  });
  return errors.filter(Number.isFinite);
}

/** One athlete's points in time order. `wanted` is the truth after the skipped start. */
interface AthleteTracks {
  readonly athlete: string;
  readonly poses: readonly EstimatedPoint[];
  readonly truth: readonly TrackPoint[];
  readonly wanted: readonly TrackPoint[];
}

function pairTracks({ poses, truth, skip = 0 }: TrackErrorsOptions): AthleteTracks[] {
  requireNonNegative('skip', skip);
  const tracks = tracksOf(poses);
  const byId = [...tracksOf(truth)].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
  return byId.map(([athlete, points]) => {
    const start = points[0]!.time + skip - TIME_TOLERANCE;
    const wanted = points.filter(({ time }) => time >= start);
    return { athlete, poses: tracks.get(athlete) ?? [], truth: points, wanted };
  });
}

function positionErrors({ poses, wanted }: AthleteTracks): PointError[] {
  const poseAt = follow(poses.filter(isOnCourt));
  const errors: PointError[] = [];
  for (const point of wanted) {
    const pose = poseAt(point.time);
    if (pose) errors.push(errorOf(pose, point));
  }
  return errors;
}

function honestyOf(errors: readonly PointError[]): Pick<ErrorMeasures, 'rmseOverSd' | 'misleading'> {
  const stated = errors.filter(({ sd }) => Number.isFinite(sd));
  if (stated.length === 0) return {};
  return {
    rmseOverSd: rms(stated.map(({ distance }) => distance)) / rms(stated.map(({ sd }) => sd)),
    misleading: stated.filter(isMisleading).length / stated.length,
  };
}

function measure(errors: readonly PointError[], speeds: readonly number[], expected: number): ErrorMeasures {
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
    ...honestyOf(errors),
    ...(speeds.length > 0 && { speedRmse: rms(speeds) }),
  };
}

/** The errors that `trackErrors` sums up: athlete by athlete, each in time order. */
export function pointErrors(options: TrackErrorsOptions): PointError[] {
  return pairTracks(options).flatMap(positionErrors);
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
  const athletes = pairTracks(options).map((tracks) => ({
    athlete: tracks.athlete,
    errors: positionErrors(tracks),
    speeds: speedErrors(tracks),
    expected: tracks.wanted.length,
  }));
  const all = athletes.flatMap(({ errors }) => errors);
  const total = athletes.reduce((sum, { expected }) => sum + expected, 0);
  return {
    overall: measure(
      all,
      athletes.flatMap(({ speeds }) => speeds),
      total,
    ),
    athletes: athletes.map(({ athlete, errors, speeds, expected }) => ({
      athlete,
      ...measure(errors, speeds, expected),
    })),
  };
}
