import type { Calibration } from '../../model/calibration.js';
import type { Pose, PoseStage } from '../../model/pose.js';
import type { Reading, Timed } from '../../model/samples.js';
import type { Gaussian, Smooth } from '../filter/models.js';

/** One output time of one hypothesis. */
export interface Mark extends Timed {
  /** Tells it from the athlete's other marks. `follows` is the id of the one before, unless a new track begins. */
  readonly id: number;
  readonly follows: number | undefined;
  /** What the filter left for the smoother. */
  readonly numbers: Float64Array;
  /** Makes a pose of what the smoother shows. Undefined when the position is too uncertain to give. */
  pose(smoothed: Gaussian, stage: PoseStage): Pose | undefined;
  /** The pose without later data. */
  live?(): Pose | undefined;
  /** Where hypotheses that were merged into this one later had the chair, if that was far off. */
  merged?: readonly Alternative[] | undefined;
}

/** Another pose for the same time, with its probability. */
export interface Alternative {
  readonly weight: number;
  readonly other: Pose;
}

/** A mark, and the way back to those before it. */
export interface Trail {
  readonly mark: Mark;
  /** Undefined from as far back as is kept. */
  readonly earlier?: Trail | undefined;
}

/** A hypothesis other than the likeliest, with its probability. */
export interface Rival {
  readonly weight: number;
  readonly trail: Trail;
}

/** The filter's answer at one output time, with what the smoother needs. Only `kind` and `time` are for users. */
export interface Estimate extends Timed {
  readonly kind: 'estimate';
  /** @internal */
  readonly smooth: Smooth;
  /**
   * The likeliest hypothesis. Its past replaces that of the estimates before, if another was the likeliest then.
   * @internal
   */
  readonly trail: Trail;
  /** @internal */
  readonly rivals?: readonly Rival[] | undefined;
}

/** One athlete's filter with its models: what the `ukf` operator drives. Times never go back. */
export interface Tracker {
  observe(reading: Reading): void;
  /** Undefined while there is no track, which only a new reading can change. */
  estimate(time: number): Estimate | undefined;
  calibration?(): Calibration;
  /** The anchors that only report a copy of the range before. */
  readonly copyingAnchors?: ReadonlySet<string>;
  /** How often the covariance has had to be mended. */
  readonly repairs: number;
}

/** Metres of standard deviation, in x or y, past which a position counts as unknown. */
export const MAX_POSITION_SD = 3;

/** Seconds for which a pose is predicted when neither UWB nor wheels are heard. */
export const MAX_BLIND_SECONDS = 1;

/** Seconds of such silence after which the track is dropped, to start anew from the next fix. */
export const DROP_AFTER_SECONDS = 3;

/** Whether a position with these variances is so far past the limit that a new fix is the better start. */
export function hasDiverged(xx: number, yy: number): boolean {
  return !(xx + yy <= (3 * MAX_POSITION_SD) ** 2);
}

/** The uncertainty fields of a pose, from the variances and covariance of x and y. Undefined past the limit. */
export function positionSpread(
  xx: number,
  yy: number,
  xy: number,
  limit = MAX_POSITION_SD,
): { sdX: number; sdY: number; correlation: number } | undefined {
  if (!(Math.max(xx, yy) <= limit ** 2)) return undefined;
  const [sdX, sdY] = [Math.sqrt(Math.max(xx, 1e-12)), Math.sqrt(Math.max(yy, 1e-12))];
  return { sdX, sdY, correlation: xy / (sdX * sdY) };
}

/** Radians of standard deviation past which a heading counts as unknown. */
export const MAX_HEADING_SD = 0.5;
