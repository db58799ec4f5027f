/** Anchors that stand in one line, as any two do. They cannot tell its sides apart, and near it they hardly place a tag. */
import { distanceBetween, distanceOutside, type Area } from '../../../model/area.js';
import type { Anchor, Point } from '../../../model/setup.js';
import { PARAMETERS } from './parameters.js';

/** The line through its two outermost anchors, with its unit normal. */
export interface AnchorLine {
  readonly first: Anchor;
  readonly last: Anchor;
  readonly nx: number;
  readonly ny: number;
}

/** Metres from the line, positive along its normal. */
const across = ({ first, nx, ny }: AnchorLine, { x, y }: Point): number =>
  (x - first.x) * nx + (y - first.y) * ny;

export const offLine = (line: AnchorLine, point: Point): number => Math.abs(across(line, point));

/** Undefined unless the anchors stand in one line, as far as ranges can tell. */
export function lineOf(anchors: readonly Anchor[]): AnchorLine | undefined {
  if (anchors.length < 2) return undefined;
  const furthestFrom = (from: Anchor): Anchor =>
    anchors.reduce((a, b) => (distanceBetween(b, from) > distanceBetween(a, from) ? b : a));
  const last = furthestFrom(anchors[0]!);
  const first = furthestFrom(last);
  const length = distanceBetween(first, last);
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
  const hidden =
    (2 * PARAMETERS.radio.noise * distanceBetween(at, first) * distanceBetween(at, last)) /
    distanceBetween(first, last);
  const off = offLine(line, at);
  return (Math.sqrt(off * off + hidden) - off) ** 2;
}

/** The variance across the line with which two deviations reach a point's mirror image, if that is near the court. */
export function mirrorVariance(line: AnchorLine, at: Point, area: Area): number {
  const off = across(line, at);
  const outside = distanceOutside(area, { x: at.x - 2 * off * line.nx, y: at.y - 2 * off * line.ny });
  return outside <= PARAMETERS.bank.offCourt ? off * off : 0;
}
