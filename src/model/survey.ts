import type { Anchor, Point } from './setup.js';

/** One reading of the straight-line distance between two anchors. */
export interface SurveyDistance {
  readonly from: string;
  readonly to: string;
  /** Metres. */
  readonly distance: number;
  /** Where it stands in its file. */
  readonly line: number;
}

/** What is known of an anchor before a survey. */
export interface SurveyAnchor {
  readonly id: string;
  /** Metres above the floor. */
  readonly z: number;
  /** Its place on the court, where that was measured too. */
  readonly place?: Point | undefined;
}

/** An anchor after a survey from motion. */
export interface SurveyedAnchor extends Anchor {
  /** The standard error of its place in metres. In a frame of the layout's own, that is its place among the others. */
  readonly sd: number;
  /** Whether its x and y were given. They are then unchanged, and `sd` is 0. */
  readonly fixed: boolean;
}

/** Where a recording's motion puts the anchors. */
export interface MotionSurvey {
  readonly anchors: readonly SurveyedAnchor[];
  /** What set the frame: the anchors that had x and y, two marks on the court, or nothing but the layout itself. */
  readonly frame: 'anchors' | 'marks' | 'own';
  /** Metres. A range reads `rangeScale * distance + rangeBias`. */
  readonly rangeBias: number;
  readonly rangeScale: number;
  /** What the user should check, as sentences. */
  readonly warnings: readonly string[];
}
