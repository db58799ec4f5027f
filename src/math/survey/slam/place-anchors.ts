/** Places anchors from tracks that are taken as known: dead-reckoned ones for a first guess, and fitted ones later. */
import { distanceBetween } from '../../../model/area.js';
import type { Point } from '../../../model/setup.js';
import { sum } from '../../statistics.js';
import { toOuter, type Drive, type DriveRange, type Placement } from './drives.js';
import { locate, thinned, type RangeFrom } from './locate.js';

/** The place of each anchor that has one. */
export type Layout = readonly (Point | undefined)[];

/** What is surveyed. */
export interface SurveyProblem {
  readonly drives: readonly Drive[];
  readonly anchorCount: number;
  /** Metres by which a range may miss a rough guess. */
  readonly tolerance: number;
}

/** An anchor's place, with a rough error in metres that ranks one guess against another. */
export interface PlacedAnchor extends Point {
  readonly error: number;
}

/** Ranges that an anchor is placed from, at least and at most. */
const RANGES = { least: 8, most: 100 };

/** The other side is ruled out when it has this many times the cost, and this much more. */
const DECISIVE = { ratio: 1.5, cost: 3 };

/** Seconds of dead reckoning that are tried. Longer ones have more ranges, but also more drift. */
const STRETCHES = [10, 20, 40, 80, 160, 320];

/** How many stretches of each length are tried. */
const MOST_STRETCHES = 24;

/** Each anchor's ranges, from where the antenna was on a track. */
export function rangesByAnchor(
  anchorCount: number,
  parts: readonly (readonly [readonly DriveRange[], readonly Placement[]])[],
): RangeFrom[][] {
  const lists = Array.from({ length: anchorCount }, (): RangeFrom[] => []);
  for (const [ranges, track] of parts) {
    for (const { node, anchor, antenna, range, rise } of ranges) {
      const { x, y } = toOuter(track[node]!, antenna);
      lists[anchor]!.push({ x, y, range, rise });
    }
  }
  return lists;
}

/** Undefined if the ranges are too few, or fit on both sides of the track. */
export function placeAnchor(all: readonly RangeFrom[], tolerance: number): PlacedAnchor | undefined {
  if (all.length < RANGES.least) return undefined;
  const ranges = thinned(all, RANGES.most);
  const [best, other] = locate(ranges, tolerance);
  const isDecided = other.cost > DECISIVE.ratio * best.cost + DECISIVE.cost;
  if (!isDecided && distanceBetween(best, other) > tolerance) return undefined;
  const scatter = tolerance * Math.sqrt(Math.expm1(best.cost / (ranges.length - 2)));
  return { x: best.x, y: best.y, error: scatter * best.dilution };
}

function stretchesOf(drive: Drive, seconds: number): (readonly [DriveRange[], readonly Placement[]])[] {
  const { nodes, ranges } = drive;
  const duration = nodes.at(-1)!.time - nodes[0]!.time;
  const count = Math.round(duration / seconds);
  const stretches = Array.from({ length: count }, () => [[] as DriveRange[], nodes] as const);
  for (const range of ranges) {
    const index = Math.floor((count * (nodes[range.node]!.time - nodes[0]!.time)) / duration);
    stretches[Math.min(index, count - 1)]?.[0].push(range);
  }
  return stretches;
}

/** First guesses, each in a frame of its own: the best one from each length of stretch, and the best of those first. */
export function firstLayouts({ drives, anchorCount, tolerance }: SurveyProblem): Layout[] {
  const guesses = STRETCHES.flatMap((seconds) => {
    const stretches = thinned(
      drives.flatMap((drive) => stretchesOf(drive, seconds)),
      MOST_STRETCHES,
    );
    const rated = stretches.map((stretch) => {
      const layout = rangesByAnchor(anchorCount, [stretch]).map((ranges) => placeAnchor(ranges, tolerance));
      const errors = layout.flatMap((anchor) => anchor?.error ?? []);
      return {
        layout,
        count: errors.length,
        score: sum(errors.map((error) => tolerance / (tolerance + error))),
      };
    });
    return rated
      .filter(({ count }) => count >= 2)
      .sort((a, b) => b.score - a.score)
      .slice(0, 1);
  });
  return guesses.sort((a, b) => b.score - a.score).map(({ layout }) => layout);
}
