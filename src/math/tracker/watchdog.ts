/**
 * A filter that distrusts outliers and learns its calibration can explain away its own error. These checks look at
 * the anchors together, which the filter never does: a wrong position upsets several, a bad anchor only itself.
 */
import type { AnchorLink } from './anchor-link.js';
import { tune } from './tune.js';

/** Deviations by which a run of innovations must be off to be at odds, and within which it agrees. */
const ODD = tune('odd', 2.2);
const AGREES = tune('agrees', 1.5);
/** The least that agreeing anchors must constrain the worst direction: two at right angles give 1. */
const LEAST_CONSTRAINT = 0.15;

/** What the anchors that are being heard say about the track. */
export type Verdict =
  | { readonly kind: 'sound' }
  /** The position is vouched for by enough anchors, so the odd ones are at fault themselves. */
  | { readonly kind: 'odd-anchors'; readonly odd: readonly AnchorLink[] }
  /** The position is off by about `offset` metres. */
  | { readonly kind: 'off'; readonly offset: number }
  /** Some anchors read long, and too few are left to tell whether they are blocked or the position is off. */
  | { readonly kind: 'unsure'; readonly offset: number };

const SOUND: Verdict = { kind: 'sound' };

export const isOdd = (link: AnchorLink): boolean => Math.abs(link.offset) > ODD * link.sd;

/** How well anchors in these directions hold a position, along the direction that they hold worst. */
function constraint(links: readonly AnchorLink[]): number {
  let [xx, xy, yy] = [0, 0, 0];
  for (const { towardsX, towardsY } of links) {
    xx += towardsX * towardsX;
    xy += towardsX * towardsY;
    yy += towardsY * towardsY;
  }
  return (xx + yy) / 2 - Math.hypot((xx - yy) / 2, xy);
}

export function judge(heard: readonly AnchorLink[]): Verdict {
  const odd = heard.filter(isOdd);
  if (odd.length === 0) return SOUND;
  const agreeing = heard.filter(
    (link) => link.judged && Math.abs(link.offset) < AGREES * link.sd && link.least > -2 * ODD * link.sd,
  );
  const offset = Math.max(...odd.map((link) => Math.abs(link.offset)));
  if (agreeing.length > odd.length && constraint(agreeing) > LEAST_CONSTRAINT)
    return { kind: 'odd-anchors', odd };
  // A blocked path never reads short.
  const short = odd.filter((link) => link.offset < 0);
  if (short.length > 0) return { kind: 'off', offset: Math.max(...short.map((link) => -link.offset)) };
  return { kind: 'unsure', offset };
}
