import type { Mounts } from './mounts.js';
import { KIND_NAMES, SAMPLE_KINDS } from './sample-kinds.js';
import type { GyroSensor } from './samples.js';
import type { AthleteDetails, PeriodDetails, SessionDetails } from './session.js';

/** A place in the plane, in metres. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A place in space, in metres; z is the height above the floor. */
export interface Point3 extends Point {
  readonly z: number;
}

/** A fixed UWB radio. x runs along the court and y across it, from a corner. */
export interface Anchor extends Point3 {
  readonly id: string;
}

/** An anchor whose height is known and whose place is not, until `survey --from` finds it. */
export type UnplacedAnchor = Pick<Anchor, 'id' | 'z'>;

export const COURT_NAMES = ['basketball', 'rugby', 'tennis'] as const;

/** The courts whose size and markings are known. */
export type CourtName = (typeof COURT_NAMES)[number];

/** Where the tracking happens. */
export interface Venue {
  readonly anchors: readonly Anchor[];
  /** Default: none, and the area that the anchors span stands in for it. */
  readonly court?: CourtName;
}

/** The dimensions that turn gyro rates into motion. */
export interface Chair {
  /** Rolling radius in metres. */
  readonly wheelRadius: number;
  /** Metres between the tyres at the floor. */
  readonly trackWidth: number;
  /** Degrees by which the tops of the wheels lean inward. */
  readonly camberDeg: number;
}

/** One tracked person and their chair. */
export interface Athlete extends AthleteDetails {
  readonly id: string;
  readonly name?: string;
  readonly team?: string;
  /** The antenna: x forward and y left of the axle's midpoint, z above the floor. Default 0, 0, 0. */
  readonly tag?: Point3;
  /** Required where there are wheel gyros. */
  readonly chair?: Chair;
  /** How the IMUs sit on the chair. Default: found from the data. */
  readonly mounts?: Mounts;
}

/** A named stretch of a recording, such as a quarter or a drill, in seconds of data time. */
export interface Period extends PeriodDetails {
  readonly name: string;
}

/** The venue and who is in it: what `recording.json` describes. */
export interface Setup extends Venue, SessionDetails {
  readonly name?: string;
  readonly athletes: readonly Athlete[];
  readonly periods?: readonly Period[];
}

/** The tables of a recording folder, each stored as `<name>.csv`. */
export type StreamName = 'ranges' | 'positions' | 'gyros' | 'imus' | 'odometry' | 'sync' | 'truth';

export const STREAM_NAMES: readonly StreamName[] = [
  ...KIND_NAMES.map((kind) => SAMPLE_KINDS[kind].stream),
  'truth',
];

/** Moves a stream's stamps to the recording's time: `t + offset + drift * (t - at)`. */
export interface ClockCorrection {
  /** A row of `imus` that no correction covers follows that of `gyros`. */
  readonly stream: StreamName;
  /** Default: every athlete. Where several corrections match a row, the most specific one applies. */
  readonly athlete?: string;
  /** For `gyros` and `imus`. Default: every sensor. */
  readonly sensor?: GyroSensor;
  /** Seconds to add at the stream's own time `at`. */
  readonly offset: number;
  /** Seconds gained per second. Default 0. */
  readonly drift?: number;
  /** Seconds on the stream's own clock. Default 0. */
  readonly at?: number;
}

/** The antenna's place on the chair, with its default. */
export function tagOf(athlete: Athlete): Point3 {
  return athlete.tag ?? { x: 0, y: 0, z: 0 };
}
