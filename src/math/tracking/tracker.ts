import type { Calibration } from '../../model/calibration.js';
import type { Pose, PoseStage } from '../../model/pose.js';
import type { Reading, Timed } from '../../model/samples.js';
import type { BackwardLink, Gaussian } from '../filter/models.js';

/** The filter's answer at one output time, with what the smoother needs. Only `kind` and `time` are for users. */
export interface Estimate extends Timed {
  readonly kind: 'estimate';
  /** @internal */
  readonly state: Gaussian;
  /**
   * Back to the estimate before. Undefined where a new track begins.
   * @internal
   */
  readonly link: BackwardLink | undefined;
  /** @internal */
  readonly readout: Readout;
}

/** Makes a pose of a state, filtered or smoothed. Undefined when the position is too uncertain to give. */
export interface Readout {
  pose(state: Gaussian, stage: PoseStage): Pose | undefined;
}

/** One athlete's filter with its models: what the `ukf` operator drives. Times never go back. */
export interface Tracker {
  observe(reading: Reading): void;
  /** Undefined while there is no track, which only a new reading can change. */
  estimate(time: number): Estimate | undefined;
  calibration?(): Calibration;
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
export function isHopeless(xx: number, yy: number): boolean {
  return !(xx + yy <= (3 * MAX_POSITION_SD) ** 2);
}

/** The uncertainty fields of a pose, from the variances and covariance of x and y. Undefined past the limit. */
export function positionSpread(
  xx: number,
  yy: number,
  xy: number,
): { sdX: number; sdY: number; correlation: number } | undefined {
  if (!(Math.max(xx, yy) <= MAX_POSITION_SD ** 2)) return undefined;
  const [sdX, sdY] = [Math.sqrt(Math.max(xx, 1e-12)), Math.sqrt(Math.max(yy, 1e-12))];
  return { sdX, sdY, correlation: xy / (sdX * sdY) };
}
