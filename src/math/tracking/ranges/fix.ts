import { distanceOutside, type Area } from '../../../model/area.js';
import type { Point } from '../../../model/setup.js';
import { solvePosition, type AnchorRange } from '../../trilateration/index.js';

/** A position of the antenna from the newest ranges alone, with no help from the filter. */
export interface Fix extends Point {
  /** RMS misfit, in metres, of the ranges that it rests on. */
  readonly residual: number;
  readonly ranges: number;
}

/** Metres by which one side of a mirror pair must lie further outside the court than the other. */
const SIDE_MARGIN = 0.5;

function solve(ranges: readonly AnchorRange[], height: number, area: Area): Fix | undefined {
  const solution = solvePosition({ ranges, height, solver: 'murphy' });
  if (solution.kind === 'undetermined') return undefined;
  const { residual } = solution;
  if (solution.kind === 'point') return { ...solution.point, residual, ranges: ranges.length };
  const [a, b] = solution.points;
  const further = distanceOutside(area, a) - distanceOutside(area, b);
  return Math.abs(further) < SIDE_MARGIN
    ? undefined
    : { ...(further > 0 ? b : a), residual, ranges: ranges.length };
}

/**
 * Trilaterates, leaving ranges out one by one while the rest fit worse than `tolerance` metres and more than three
 * remain. Of a mirror pair the side on the court is taken. Undefined when the ranges cannot tell.
 */
export function findFix(
  ranges: readonly AnchorRange[],
  height: number,
  area: Area,
  tolerance: number,
): Fix | undefined {
  let kept = ranges;
  let best = solve(kept, height, area);
  while (kept.length > 3 && (best === undefined || best.residual > tolerance)) {
    let choice: { fix: Fix; rest: AnchorRange[]; cost: number } | undefined;
    for (const left of kept) {
      const rest = kept.filter((range) => range !== left);
      const fix = solve(rest, height, area);
      if (!fix) continue;
      // A blocked range is long. One that is too short for the fix speaks against the fix.
      const short =
        Math.hypot(fix.x - left.anchor.x, fix.y - left.anchor.y, height - left.anchor.z) - left.range;
      const cost = fix.residual + 0.25 * Math.min(Math.max(0, short), 4 * tolerance);
      if (!choice || cost < choice.cost) choice = { fix, rest, cost };
    }
    if (!choice) break;
    ({ fix: best, rest: kept } = choice);
  }
  return best;
}
