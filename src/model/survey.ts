import type { Point } from './setup.js';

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
