/** The JSON messages of the `/poses` stream, as the server sends them and the viewer reads them. */
import type { PoseRecord } from './pose-record.js';
import type { PoseStage, TrackPoint } from '../model/pose.js';
import type { GyroSensor } from '../model/samples.js';
import type { Anchor, CourtName } from '../model/setup.js';

/** A true position, which the viewer can show beside the tracked one. */
export interface TruthPoint extends TrackPoint {
  readonly stage: 'truth';
}

/** The first message. What is not known is null. */
export interface HelloMessage {
  readonly type: 'hello';
  readonly version: 1;
  readonly name: string | null;
  readonly court: CourtName | null;
  readonly anchors: readonly Anchor[];
  readonly athletes: readonly {
    readonly id: string;
    readonly name: string | null;
    readonly team: string | null;
  }[];
}

/** The poses of one stage at one time. */
export interface PosesMessage {
  readonly type: 'poses';
  readonly stage: PoseStage;
  readonly time_s: number;
  readonly poses: readonly PoseRecord[];
}

/** The true positions at one time. */
export interface TruthMessage {
  readonly type: 'truth';
  readonly time_s: number;
  readonly points: readonly Pick<PoseRecord, 'athlete' | 'x_m' | 'y_m' | 'heading_deg'>[];
}

/** Each athlete's figures since the run began. */
export interface TotalsMessage {
  readonly type: 'totals';
  readonly athletes: readonly {
    readonly id: string;
    readonly distance_m: number;
    readonly max_speed_m_s: number;
  }[];
}

/** Something that is wrong now, and the device that it is about. */
export interface Trouble {
  readonly code: string;
  readonly message: string;
  readonly athlete?: string | undefined;
  readonly anchor?: string | undefined;
  readonly sensor?: GyroSensor | undefined;
}

/** Everything that is wrong now. */
export interface HealthMessage {
  readonly type: 'health';
  readonly troubles: readonly Trouble[];
}

/** Where a replay stands. */
export interface PlaybackMessage {
  readonly type: 'playback';
  readonly state: 'playing' | 'paused' | 'ended';
  readonly speed: number;
  readonly time_s: number;
  readonly start_s: number;
  /** How far the recording has been tracked. It grows until all of it has been. */
  readonly end_s: number;
}

/** Says why no more poses will come. */
export interface FailureMessage {
  readonly type: 'failure';
  readonly message: string;
}

export type LiveMessage =
  | HelloMessage
  | FailureMessage
  | PosesMessage
  | TruthMessage
  | TotalsMessage
  | HealthMessage
  | PlaybackMessage;

/** What a client may ask of a replay. */
export type PlaybackCommand =
  | { readonly type: 'play' | 'pause' }
  | { readonly type: 'seek'; readonly time_s: number }
  | { readonly type: 'speed'; readonly speed: number };

/** The slowest and fastest replay, in seconds of data per second. */
export const REPLAY_SPEEDS = { min: 0.01, max: 1000 } as const;

/** Seconds of trail behind a chair. A replay that seeks sends this much at once, so that trails are there. */
export const TRAIL_SECONDS = 4;
