import { COURT_SIZES } from './area.js';
import type { CourtName, Point } from './setup.js';

/**
 * Places that every court has, as shares of its length and width. They are named as seen from the middle of one side
 * line, looking across the court. That side line becomes the x axis.
 */
export const COURT_MARKS = {
  'near-left': { label: 'Near corner on your left', along: 0, across: 0 },
  'near-middle': { label: 'Middle of the near side line', along: 0.5, across: 0 },
  'near-right': { label: 'Near corner on your right', along: 1, across: 0 },
  centre: { label: 'Centre of the court', along: 0.5, across: 0.5 },
  'far-left': { label: 'Far corner on your left', along: 0, across: 1 },
  'far-middle': { label: 'Middle of the far side line', along: 0.5, across: 1 },
  'far-right': { label: 'Far corner on your right', along: 1, across: 1 },
} as const;

/** A place on the court where a chair can park, named as seen from the middle of one side line. */
export type CourtMark = keyof typeof COURT_MARKS;

export const COURT_MARK_NAMES = Object.keys(COURT_MARKS) as CourtMark[];

/** Where a mark is, in metres. */
export function placeOfMark(mark: CourtMark, court: CourtName): Point {
  const [{ along, across }, { length, width }] = [COURT_MARKS[mark], COURT_SIZES[court]];
  return { x: along * length, y: across * width };
}
