import type { Point, Setup } from './setup.js';

/** One way to track a recording. The solver and the rounds are undefined where they play no part. */
export interface Variant {
  readonly method: string;
  /** Seconds, or Infinity. */
  readonly lag: number;
  readonly solver?: string | undefined;
  readonly rounds?: string | undefined;
}

/** Errors in metres. They are NaN where nothing could be compared. */
export interface Score {
  readonly rmse: number;
  readonly mean: number;
  readonly median: number;
  readonly p95: number;
  readonly max: number;
  /** Radians. NaN unless both the poses and the truth have headings. */
  readonly headingRmse: number;
  /** The share of the truth, or of the ranges, that had a pose. */
  readonly coverage: number;
}

/** Points to draw, with a break at each undefined. */
export type Line = readonly (Point | undefined)[];

/** The span of one athlete's data, and the part of it whose track is drawn. */
export interface AthleteSpan {
  readonly id: string;
  readonly start: number;
  readonly end: number;
  readonly excerpt: { readonly start: number; readonly end: number };
  /** The true track during the excerpt. Empty without truth. */
  readonly truth: Line;
}

/** How one variant did for one athlete. */
export interface AthleteOutcome {
  readonly id: string;
  readonly score: Score;
  /** Time as x, and the RMS error around that time as y. */
  readonly timeline: Line;
  /** The poses during the excerpt. */
  readonly track: Line;
}

/** How one variant did. */
export interface Outcome {
  readonly label: string;
  readonly variant: Variant;
  readonly score: Score;
  /** The share by which the RMSE is lower than that of the group's first, over the moments that both cover. */
  readonly gain: number;
  /** Evenly spaced quantiles, which stand for the whole distribution of the error. */
  readonly quantiles: readonly number[];
  /** In the order of the comparison's athletes. */
  readonly athletes: readonly AthleteOutcome[];
}

/** Variants that differ in one respect. */
export interface OutcomeGroup {
  readonly name: 'methods' | 'solvers' | 'rounds' | 'combinations';
  readonly outcomes: readonly Outcome[];
}

/** Several ways to track one recording, side by side. */
export interface Comparison {
  readonly title: string;
  readonly setup: Setup;
  /** `position`: distance from the truth. `range-residual`: of the poses' anchor distances from the measured ones. */
  readonly measure: 'position' | 'range-residual';
  /** Seconds left out at each athlete's start. */
  readonly skip: number;
  readonly athletes: readonly AthleteSpan[];
  readonly groups: readonly OutcomeGroup[];
}
