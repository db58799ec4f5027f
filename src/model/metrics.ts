import type { PoseStatus } from './pose.js';
import type { Timed } from './samples.js';
import type { Point } from './setup.js';

export const PEAK_MINUTES = [1, 3, 5] as const;

/** The window of some minutes in which an athlete covered the most metres. `start` is data time. */
export interface Peak {
  readonly minutes: number;
  readonly start: number;
  readonly distance: number;
}

/**
 * One athlete's figures up to `time`. Shares run from 0 to 1. What the data cannot tell is undefined: without
 * wheel data, that is everything about direction, rotation and pushes.
 */
export interface AthleteMetrics extends Timed {
  readonly athlete: string;
  /** Seconds with a position. */
  readonly trackedTime: number;
  /** Metres, forward and backward. */
  readonly distance: number;
  /** M/s over the tracked time, rests included. */
  readonly meanSpeed: number;
  /** M/s. */
  readonly topSpeed: number;
  /** M/s while rolling forward. */
  readonly meanForwardSpeed: number | undefined;
  /** M/s over the fastest runs. */
  readonly bestForwardSpeed: number | undefined;
  /** M/s², averaged over the starts from standstill. */
  readonly startAcceleration: number | undefined;
  /** Rad/s, averaged over the time in curves. */
  readonly curveRotation: number | undefined;
  /** Rad/s at the peak of the fastest turns on the spot. */
  readonly bestTurnRotation: number | undefined;
  /** Rad/s², averaged over the time spent turning. */
  readonly rotationalAcceleration: number | undefined;
  /** Rad/s. */
  readonly topRotation: number | undefined;
  /** Share of the tracked time. With `speedZones` it adds up to 1. */
  readonly reversing: number | undefined;
  /** Share of the tracked time in each zone, slowest first. */
  readonly speedZones: readonly number[];
  /** The same with the edges `speedZonesPercent`. Only in a report, for an athlete whose top speed is known. */
  readonly relativeSpeedZones: readonly number[] | undefined;
  /** Share of the time with a known rotation in each zone, slowest first. */
  readonly rotationZones: readonly number[] | undefined;
  readonly sprints: number;
  /** Metres. */
  readonly sprintDistance: number;
  readonly leftTurns: number | undefined;
  readonly rightTurns: number | undefined;
  readonly hardTurns: number | undefined;
  readonly accelerations: number;
  readonly decelerations: number;
  /** Of 1, 3 and 5 minutes, as far as the time is that long. */
  readonly peaks: readonly Peak[];
  readonly pushes: number | undefined;
  /** Pushes per second while pushing. */
  readonly pushFrequency: number | undefined;
  /** How often the position was lost and found again. */
  readonly gaps: number;
  /** Seconds. */
  readonly longestGap: number;
  /** Share of the tracked time that rests on each kind of data. */
  readonly statuses: Readonly<Partial<Record<PoseStatus, number>>>;
}

/** How a team stands at one moment. `x` and `y` are its centroid. */
export interface TeamShape extends Timed, Point {
  readonly team: string;
  /** How many athletes it rests on. */
  readonly athletes: number;
  /** Their mean distance from the centroid in metres. Needs two athletes. */
  readonly spread: number | undefined;
  /** Square metres inside their convex hull. Needs three athletes. */
  readonly area: number | undefined;
}
