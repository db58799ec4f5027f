import type { Measurement } from './measurement.js';

/** Anything that happens at a moment of data time. */
export interface Timed {
  /** Seconds. Time may start anywhere, Unix time included. */
  readonly time: number;
}

/** One tag-to-anchor distance. */
export interface RangeSample extends Timed {
  readonly kind: 'range';
  readonly athlete: string;
  readonly anchor: string;
  /** Metres, along the line of sight. */
  readonly range: number;
}

/** Where the antenna is, in metres on the court: from a vendor's engine or from `trilaterate`. */
export interface PositionSample extends Timed {
  readonly kind: 'position';
  readonly athlete: string;
  readonly x: number;
  readonly y: number;
  /** How many anchors `trilaterate` used. Absent from a vendor's fix. */
  readonly anchors?: number;
}

export const GYRO_SENSORS = ['frame', 'left', 'right'] as const;

/** Where on the chair a gyro sits: on the frame or on a wheel's hub. */
export type GyroSensor = (typeof GYRO_SENSORS)[number];

/** One gyro's rate about the axis that matters for it. */
export interface GyroSample extends Timed {
  readonly kind: 'gyro';
  readonly athlete: string;
  readonly sensor: GyroSensor;
  /** Rad/s. Frame: positive in a left turn. Wheel: about its axle, positive rolling forward. */
  readonly rate: number;
}

/** All six axes of one inertial sensor, along its own axes, as it reads them. */
export interface ImuSample extends Timed {
  readonly kind: 'imu';
  readonly athlete: string;
  readonly sensor: GyroSensor;
  /** Rad/s. */
  readonly gx: number;
  readonly gy: number;
  readonly gz: number;
  /** M/s^2, gravity included: a sensor at rest reads 9.81 upwards. */
  readonly ax: number;
  readonly ay: number;
  readonly az: number;
}

/** How the midpoint of the axle moves. */
export interface OdometrySample extends Timed {
  readonly kind: 'odometry';
  readonly athlete: string;
  /** M/s, negative when reversing. */
  readonly speed: number;
  /** Rad/s, positive in a left turn. */
  readonly yawRate: number;
  /** The gyros that `wheelOdometry` used. Absent from ready-made odometry. */
  readonly sensors?: readonly GyroSensor[];
  /** M/s by which the two wheels' estimates of the speed disagree: near zero unless one skids. */
  readonly skid?: number;
}

/** The level of a synchronisation signal, such as a wire or an LED. */
export interface SyncSample extends Timed {
  readonly kind: 'sync';
  /** Names the device or input that saw the signal. */
  readonly channel: string;
  /** 0 is off and 1 is on; an analogue input may give any number. */
  readonly level: number;
}

/** What sources emit. */
export type Sample = RangeSample | PositionSample | GyroSample | ImuSample | OdometrySample | SyncSample;

/** One athlete's ranges to several anchors, taken to hold at one time. */
export interface Round extends Timed {
  readonly kind: 'round';
  readonly athlete: string;
  readonly ranges: readonly { readonly anchor: string; readonly range: number }[];
}

/**
 * The level part of what the frame's accelerometer feels, in m/s^2: the mean since the reading before. The axes are
 * fixed to the chair, with y a quarter turn to the left of x.
 */
export interface LevelAcceleration extends Timed {
  readonly kind: 'acceleration';
  readonly athlete: string;
  readonly x: number;
  readonly y: number;
  /** Whether x is known to point forward. Otherwise the tracker finds out where it points. */
  readonly aligned: boolean;
}

/** Says that data time has reached `time`, so that a silent athlete's operators move on with the others. */
export interface Tick extends Timed {
  readonly kind: 'tick';
}

/** What flows through one athlete's operators. Each consumes the kinds that it knows and passes on the rest. */
export type Reading = Sample | Measurement | Round | LevelAcceleration | Tick;
