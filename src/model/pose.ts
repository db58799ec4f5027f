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
  'ranges+imu+wheels',
  'ranges+imu',
  'ranges+gyro',
  'two-anchors+imu+wheels',
  'two-anchors+imu',
  'two-anchors+gyro',
  'positions+imu+wheels',
  'positions+imu',
  'positions+gyro',
  'imu+wheels',
  'dead-reckoned',
] as const;

/**
 * What a pose rests on. `wheels` is a wheel's spin with a yaw rate, `imu` the frame's gyro and accelerometer, and `gyro`
 * a yaw rate alone. `predicted` bridges a moment without UWB or wheels. `dead-reckoned` is for an athlete without any
 * UWB: the position and heading count from where the chair started, and are no place on the court.
 */
export type PoseStatus = (typeof POSE_STATUSES)[number];

/** Whether a pose's speed rests on a wheel's spin. */
export const hasWheels = (status: PoseStatus): boolean =>
  status.endsWith('wheels') || status === 'dead-reckoned';

/** Whether a pose's position is a place on the court. */
export const isLocated = (status: PoseStatus): boolean => status !== 'dead-reckoned';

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
