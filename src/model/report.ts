import type { AnchorCalibration } from './calibration.js';
import type { CountedDiagnostic } from './diagnostic.js';
import type { AthleteMetrics } from './metrics.js';
import type { Timed } from './samples.js';
import type { Athlete, Period, Point, Setup } from './setup.js';
import type { Thresholds } from './thresholds.js';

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

/** One athlete in one stretch of time. */
export interface AthleteFigures {
  readonly athlete: Athlete;
  /** Undefined when the athlete was not tracked. */
  readonly metrics: AthleteMetrics | undefined;
  /** The tracked share of the stretch, from 0 to 1. */
  readonly coverage: number;
}

/** One athlete in the whole recording. */
export interface AthleteReport extends AthleteFigures {
  readonly heatMap: HeatMap;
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

/** All that a report shows. Tracks and traces are thinned, so its size does not grow with the recording's. */
export interface Report {
  readonly setup: Setup;
  readonly thresholds: Thresholds;
  /** Seconds of data time, from the first pose of any athlete to the last. */
  readonly start: number;
  readonly end: number;
  readonly athletes: readonly AthleteReport[];
  readonly teams: readonly TeamReport[];
  readonly periods: readonly PeriodReport[];
  /** What the run dropped or warned of. */
  readonly diagnostics: readonly CountedDiagnostic[];
}
