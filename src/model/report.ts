import type { AnchorCalibration } from './calibration.js';
import type { CountedDiagnostic } from './diagnostic.js';
import type { AthleteMetrics } from './metrics.js';
import type { Timed } from './samples.js';
import type { Athlete, Period, Point, Setup } from './setup.js';
import type { Thresholds } from './thresholds.js';

/** A stretch of data time. */
export type Span = Pick<Period, 'start' | 'end'>;

/** A quantity over one short stretch of time, whose middle is `time`. */
export interface TracePoint extends Timed {
  readonly mean: number;
  readonly max: number;
}

/** Points in order, in one piece for each stretch between gaps. */
export type Pieces<T> = readonly (readonly T[])[];

/** Where the time was spent. */
export interface HeatMap {
  /** The side of a square cell in metres. */
  readonly cellSize: number;
  /** The cells that were visited, by their centre. */
  readonly cells: readonly (Point & { readonly seconds: number })[];
}

/** The speeds in m/s that one athlete is measured against. */
export interface PersonalSpeeds {
  /** The athlete's own top speed, or the usual one of their class. */
  readonly top: { readonly speed: number; readonly source: 'athlete' | 'class' } | undefined;
  readonly sprint: number;
  /** Whether `sprint` is a share of `top`. */
  readonly relative: boolean;
}

/** `distance` is in metres and `topSpeed` in m/s. */
export interface Sprint extends Span {
  readonly distance: number;
  readonly topSpeed: number;
}

/** A jolt along the floor, with its peak in m/s². */
export interface Impact extends Timed {
  readonly acceleration: number;
}

/** An athlete's time on court, and what they did in it. */
export interface OnCourt {
  readonly stints: readonly Span[];
  /** Undefined when the athlete did not play. */
  readonly metrics: AthleteMetrics | undefined;
  readonly impacts: number | undefined;
}

export const SPLIT_METRES = [5, 10, 20] as const;

/** A straight sprint from standstill. It ends at 20 m, or where the chair stops or turns before that. */
export interface SprintTest extends Span {
  /** Seconds to each of the `SPLIT_METRES` that was reached. */
  readonly splits: readonly number[];
  /** M/s. */
  readonly topSpeed: number;
  readonly pushes: number;
}

/** A chair that rolls out by itself. Speeds are in m/s. */
export interface CoastDown extends Span {
  readonly startSpeed: number;
  readonly endSpeed: number;
  /** M/s². */
  readonly deceleration: number;
  /** The rolling resistance as a share of the weight. */
  readonly coefficient: number;
  /** The rolling resistance in newtons. Needs the mass. */
  readonly force: number | undefined;
}

/** One athlete in one stretch of time. */
export interface AthleteFigures {
  readonly athlete: Athlete;
  /** Undefined when the athlete was not tracked. */
  readonly metrics: AthleteMetrics | undefined;
  /** The tracked share of the stretch, from 0 to 1. */
  readonly coverage: number;
  readonly speeds: PersonalSpeeds;
  /** Undefined without a court or without UWB, unless the stints are given. */
  readonly onCourt: OnCourt | undefined;
  /** Undefined without an IMU on the frame. */
  readonly impacts: readonly Impact[] | undefined;
  /** Only in a period of that kind. */
  readonly sprintTest?: SprintTest | undefined;
  readonly coastDown?: CoastDown | undefined;
}

/** One athlete in the whole recording. */
export interface AthleteReport extends AthleteFigures {
  readonly sprints: readonly Sprint[];
  /** All the time, where it was spent. Without UWB the heat maps and the track are empty. */
  readonly heatMap: HeatMap;
  /** Without the bench, and turned round where the teams had changed ends. */
  readonly onCourtHeatMap: HeatMap;
  readonly track: Pieces<Point>;
  /** M/s, forward or backward. */
  readonly speed: Pieces<TracePoint>;
  /** Empty when the tracker learnt nothing about the anchors. */
  readonly anchors: readonly AnchorCalibration[];
}

/** The parts of a team's shape: the centroid's x and y and the spread in metres, and the area in m². */
export type ShapeQuantity = 'x' | 'y' | 'spread' | 'area';

/** One team in one stretch of time. */
export interface TeamFigures {
  readonly team: string;
  readonly members: readonly AthleteFigures[];
  readonly meanShape: Readonly<Record<ShapeQuantity, number | undefined>>;
}

/** One team in the whole recording. */
export interface TeamReport extends TeamFigures {
  readonly shape: Readonly<Record<ShapeQuantity, Pieces<TracePoint>>>;
}

/** The figures of a named period. */
export interface PeriodReport extends Period {
  readonly athletes: readonly AthleteFigures[];
  readonly teams: readonly TeamFigures[];
}

/** All that a report shows. Tracks and traces are thinned, so only its events grow with the recording. */
export interface Report {
  readonly setup: Setup;
  readonly thresholds: Thresholds;
  /** Seconds of data time, from the first pose of any athlete to the last. */
  readonly start: number;
  readonly end: number;
  /** The data time that minutes and seconds count from: the first sample's, or else `start`. */
  readonly origin: number;
  readonly athletes: readonly AthleteReport[];
  readonly teams: readonly TeamReport[];
  readonly periods: readonly PeriodReport[];
  /** What `wheeltrack check` would say is wrong with the set-up. */
  readonly setupFindings?: readonly string[];
  /** What the run dropped or warned of. */
  readonly diagnostics: readonly CountedDiagnostic[];
}
