/** What single anchors, and groups of them, say about a track. The watchdog draws the conclusions. */
import type { AnchorLink } from './anchor-link.js';

/** Deviations by which a run of innovations must be off to be at odds. */
const ODD = 2;
/** Deviations by which their mean over a longer time must be short for the same. */
const ODD_DRIFT = 1.1;
/** Metres of offset that are left to the filter, however clean the ranges are. */
const HARMLESS = 0.14;
/**
 * An anchor agrees when its lowest recent innovation is between so many deviations (the lowest of three runs low),
 * or is this small a share of the offset in question.
 */
const AGREES = { from: -3, to: 1, share: 0.35 };
/** The least that agreeing anchors must constrain the worst direction: two at right angles give 1. */
const LEAST_CONSTRAINT = 0.15;

/** Whether an anchor's recent ranges are at odds with the track. */
export function isOdd({ offset, drift, sd }: AnchorLink): boolean {
  const drifted = offset < 0 && -drift * sd > Math.max(ODD_DRIFT * sd, HARMLESS);
  return drifted || Math.abs(offset) > Math.max(ODD * sd, HARMLESS);
}

/** Whether an anchor speaks against the track being off by `offset` metres. */
export function agrees(link: AnchorLink, offset: number): boolean {
  const { judged, least, sd } = link;
  if (!judged) return false;
  const small = Math.max(Math.abs(least), Math.abs(link.offset)) < AGREES.share * offset;
  return small || (!isOdd(link) && least < AGREES.to * sd && least > AGREES.from * sd);
}

/** Whether these anchors lie in different enough directions to hold a position by themselves. */
export function holdPosition(links: readonly AnchorLink[]): boolean {
  let [xx, xy, yy] = [0, 0, 0];
  for (const { towardsX, towardsY } of links) {
    xx += towardsX * towardsX;
    xy += towardsX * towardsY;
    yy += towardsY * towardsY;
  }
  return (xx + yy) / 2 - Math.hypot((xx - yy) / 2, xy) > LEAST_CONSTRAINT;
}

/** Whether two anchors are on opposite sides of the tag: more than 120 degrees apart. */
export const face = (a: AnchorLink, b: AnchorLink): boolean =>
  a.towardsX * b.towardsX + a.towardsY * b.towardsY < -0.5;
