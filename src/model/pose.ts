import type { Timed } from './samples.js';

export const POSE_STATUSES = [
  'ranges+wheels',
  'ranges',
  'two-anchors+wheels',
  'two-anchors',
  'positions+wheels',
  'positions',
  'wheels',
  'predicted',
] as const;

/** What a pose rests on. `predicted` bridges a moment in which nothing was heard. */
export type PoseStatus = (typeof POSE_STATUSES)[number];

/** `live` is the filter's first answer; `smoothed` is the final one, after the lag. */
export type PoseStage = 'live' | 'smoothed';

/** Where the midpoint of an athlete's axle is, in metres on the court. Truth has this shape too. */
export interface TrackPoint extends Timed {
  readonly athlete: string;
  readonly x: number;
  readonly y: number;
  /** Radians counter-clockwise from +x, from -pi to pi. Undefined when it is not known. */
  readonly heading?: number | undefined;
}

/** A tracked point with its motion and uncertainty. What is not known is undefined. */
export interface Pose extends TrackPoint {
  readonly stage: PoseStage;
  readonly status: PoseStatus;
  /** M/s. Negative when reversing, which shows only where there are wheel data. */
  readonly speed?: number | undefined;
  /** Rad/s, positive in a left turn. */
  readonly yawRate?: number | undefined;
  /** Standard deviation of x in metres. */
  readonly sdX?: number | undefined;
  /** Standard deviation of y in metres. */
  readonly sdY?: number | undefined;
  /** Correlation of the errors in x and y, from -1 to 1: the tilt of the uncertainty ellipse. */
  readonly correlation?: number | undefined;
  /** Standard deviation of the heading in radians. */
  readonly sdHeading?: number | undefined;
}
