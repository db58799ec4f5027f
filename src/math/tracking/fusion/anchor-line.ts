/** Anchors that stand in one line, as any two do. They cannot tell its sides apart, and near it they hardly place a tag. */
import { distanceOutside, type Area } from '../../../model/area.js';
import type { Anchor, Point } from '../../../model/setup.js';
import { PARAMETERS } from './parameters.js';

/** The line through its two outermost anchors, with its unit normal. */
export interface AnchorLine {
  readonly first: Anchor;
  readonly last: Anchor;
  readonly nx: number;
  readonly ny: number;
}

const between = (a: Point, b: Point): number => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

export const offLine = ({ first, nx, ny }: AnchorLine, { x, y }: Point): number =>
  Math.abs((x - first.x) * nx + (y - first.y) * ny);

/** Undefined unless the anchors stand in one line, as far as ranges can tell. */
export function lineOf(anchors: readonly Anchor[]): AnchorLine | undefined {
  if (anchors.length < 2) return undefined;
  const furthestFrom = (from: Anchor): Anchor =>
    anchors.reduce((a, b) => (between(b, from) > between(a, from) ? b : a));
  const last = furthestFrom(anchors[0]!);
  const first = furthestFrom(last);
  const length = between(first, last);
  if (length === 0) return undefined;
  const line = { first, last, nx: (first.y - last.y) / length, ny: (last.x - first.x) / length };
  return anchors.every((anchor) => offLine(line, anchor) <= PARAMETERS.radio.straight) ? line : undefined;
}

/**
 * The variance across the line that a filter does not see. Near the line the ranges grow only with the square of the
 * distance from it, so an error of the size of their noise hides a long way.
 */
export function blindVariance(line: AnchorLine, at: Point): number {
  const { first, last } = line;
  const hidden = (2 * PARAMETERS.radio.noise * between(at, first) * between(at, last)) / between(first, last);
  const off = offLine(line, at);
  return (Math.sqrt(off * off + hidden) - off) ** 2;
}

/** The variance across the line with which two deviations reach a point's mirror image, if that is near the court. */
export function mirrorVariance(line: AnchorLine, at: Point, area: Area): number {
  const { first, nx, ny } = line;
  const twice = 2 * ((at.x - first.x) * nx + (at.y - first.y) * ny);
  const outside = distanceOutside(area, { x: at.x - twice * nx, y: at.y - twice * ny });
  return outside <= PARAMETERS.bank.offCourt ? (twice / 2) ** 2 : 0;
}
