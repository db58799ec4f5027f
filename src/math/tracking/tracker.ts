import type { Calibration } from '../../model/calibration.js';
import type { Pose, PoseStage } from '../../model/pose.js';
import { wrapAngle } from '../../model/units.js';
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

/** Metres within which hypotheses are averaged. Between two that are further apart the chair cannot be. */
const NEAR = 1;

/** Averages a pose with the rivals near it, and widens its uncertainty until it covers all of them. */
export function coverRivals(pose: Pose | undefined, rivals: readonly Rival[] | undefined): Pose | undefined {
  if (!pose || !rivals?.length) return pose;
  const { sdX = 0, sdY = 0, correlation = 0, sdHeading = Infinity, heading = 0 } = pose;
  const others = rivals.flatMap(({ weight, trail }) => {
    const other = trail.mark.live?.();
    return other ? [{ weight, other }] : [];
  });
  const own = others.reduce((rest, { weight }) => rest - weight, 1);
  const all = [{ weight: own, other: pose }, ...others];
  let [total, dx, dy] = [0, 0, 0];
  for (const { weight, other } of all) {
    if (Math.hypot(other.x - pose.x, other.y - pose.y) > NEAR) continue;
    total += weight;
    dx += weight * (other.x - pose.x);
    dy += weight * (other.y - pose.y);
  }
  const [x, y] = [pose.x + dx / total, pose.y + dy / total];
  let [xx, yy, xy, hh] = [sdX * sdX, sdY * sdY, correlation * sdX * sdY, sdHeading * sdHeading];
  for (const { weight, other } of all) {
    xx += weight * (other.x - x) ** 2;
    yy += weight * (other.y - y) ** 2;
    xy += weight * (other.x - x) * (other.y - y);
    // A heading that could be anything has a variance of pi^2 / 3.
    hh += weight * (other.heading === undefined ? Math.PI ** 2 / 3 : wrapAngle(other.heading - heading) ** 2);
  }
  const spread = positionSpread(xx, yy, xy);
  const facing = hh <= MAX_HEADING_SD ** 2;
  return (
    spread && {
      ...pose,
      ...spread,
      x,
      y,
      heading: facing ? heading : undefined,
      sdHeading: facing ? Math.sqrt(hh) : undefined,
    }
  );
}
