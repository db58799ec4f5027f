import { mostSpecific, type ClockOwner } from '../../model/clocks.js';
import type { GyroSensor } from '../../model/samples.js';
import type { ClockCorrection, Point3, Setup } from '../../model/setup.js';
import type { GyroAxis } from '../../sources/live/options.js';
import type { Channel } from '../../sources/logs/channel.js';
import type { Log, Reader } from '../../sources/logs/log.js';
import type { HOLDS } from '../../sources/logs/plan-table.js';
import type { ImportQuestions } from '../../sources/logs/questions.js';
import type { Assignments } from './assignments.js';

/** A file, or one sensor in it. */
export interface Named {
  readonly path: string;
  /** Its path from the folder or file that the user gave, whose names may tell the athlete and sensor. */
  readonly name: string;
}

/** A log, or one inertial sensor of it, that has been read. All its channels are on one clock. */
export interface ReadLog
  extends Named, Pick<Reader, 'format' | 'isTable'>, Pick<Log, 'anchors' | 'wallClock'> {
  channels: Channel[];
  readonly levels: Channel | undefined;
  /** What was found in it and worked out, for the user. */
  readonly findings: string[];
  /** What must be settled with a flag before it can be imported. */
  problem?: ImportQuestions | undefined;
  /** The axis of a frame gyro whose sign the wheels have yet to tell. */
  readonly unsignedAxis?: Point3 | undefined;
  /** The six axes of its gyro's sensor. */
  readonly imu?: Channel | undefined;
  /** The axis of those, and whether the user gave it. */
  readonly mount?: { readonly axis: Point3; readonly isGiven: boolean } | undefined;
}

/** The flags that can be aimed at one log. */
export interface Flags {
  readonly athletes: Assignments<string>;
  readonly sensors: Assignments<GyroSensor>;
  readonly axes: Assignments<GyroAxis>;
  readonly contents: Assignments<(typeof HOLDS)[number]>;
}

/** A recording that is about to be written. */
export interface Imported {
  readonly setup: Setup;
  readonly clocks: readonly ClockCorrection[];
  readonly channels: readonly Channel[];
}

const clockStream = ({ stream }: ClockOwner): ClockOwner['stream'] => (stream === 'imus' ? 'gyros' : stream);

/** Whether two belong to the same athlete's same device. */
export const sameOwner = (a: ClockOwner, b: ClockOwner): boolean =>
  clockStream(a) === clockStream(b) && a.athlete === b.athlete && a.sensor === b.sensor;

/** The correction of a channel's clock. */
export const clockOf = (
  clocks: readonly ClockCorrection[],
  { stream, athlete, sensor }: ClockOwner,
): ClockCorrection =>
  mostSpecific(clocks, { stream, athlete, sensor }) ??
  mostSpecific(clocks, { stream: clockStream({ stream }), athlete, sensor }) ?? { stream, offset: 0 };

/** Such as `athlete 4` or `athletes 4, 7`. */
export const listAthletes = (ids: readonly string[]): string =>
  ids.length === 0 ? 'no athletes' : `athlete${ids.length > 1 ? 's' : ''} ${ids.join(', ')}`;
