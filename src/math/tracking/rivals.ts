/** How the hypotheses other than the likeliest show in a pose. */
import { distanceBetween } from '../../model/area.js';
import type { Pose } from '../../model/pose.js';
import { wrapAngle } from '../../model/units.js';
import { MAX_HEADING_SD, positionSpread, type Alternative, type Rival, type Trail } from './tracker.js';

/** Metres within which hypotheses are averaged. Between two that are further apart the chair cannot be. */
const NEAR = 1;

/** The probability below which a merged hypothesis is forgotten. */
export const NEGLIGIBLE = 1e-3;

const isNear = (a: Pose, b: Pose): boolean => distanceBetween(a, b) <= NEAR;

const restOf = (others: readonly Alternative[]): number =>
  others.reduce((rest, { weight }) => rest - weight, 1);

const scaled = (others: readonly Alternative[], by: number): Alternative[] =>
  others.map(({ weight, other }) => ({ weight: by * weight, other }));

/** Averages a pose with the rivals near it, and widens its uncertainty until it covers all of them. */
export function coverRivals(
  pose: Pose | undefined,
  rivals: readonly Rival[] | undefined,
  merged?: readonly Alternative[],
): Pose | undefined {
  if (!pose || (!rivals?.length && !merged?.length)) return pose;
  const { sdX = 0, sdY = 0, correlation = 0, sdHeading = Infinity, heading = 0 } = pose;
  const others = (rivals ?? []).flatMap(({ weight, trail }) => {
    const other = trail.mark.live?.();
    return other ? [{ weight, other }] : [];
  });
  others.push(...scaled(merged ?? [], restOf(others)));
  const own = restOf(others);
  const all = [{ weight: own, other: pose }, ...others];
  let [total, dx, dy] = [0, 0, 0];
  for (const { weight, other } of all) {
    if (!isNear(other, pose)) continue;
    total += weight;
    dx += weight * (other.x - pose.x);
    dy += weight * (other.y - pose.y);
  }
  const [x, y] = [pose.x + dx / total, pose.y + dy / total];
  let [xx, yy, xy, hh] = [sdX * sdX, sdY * sdY, correlation * sdX * sdY, sdHeading * sdHeading];
  for (const { weight, other } of all) {
    xx += weight * (other.x - x) ** 2;
    yy += weight * (other.y - y) ** 2;
    xy += weight * (other.x - x) * (other.y - y);
    // A heading that could be anything has a variance of pi^2 / 3.
    hh += weight * (other.heading === undefined ? Math.PI ** 2 / 3 : wrapAngle(other.heading - heading) ** 2);
  }
  const spread = positionSpread(xx, yy, xy);
  const facing = hh <= MAX_HEADING_SD ** 2;
  return (
    spread && {
      ...pose,
      ...spread,
      x,
      y,
      heading: facing ? heading : undefined,
      sdHeading: facing ? Math.sqrt(hh) : undefined,
    }
  );
}

/**
 * Two hypotheses that meet may have come by different ways, and no later data can tell which. So the one that is merged
 * away leaves its past with the marks of the other. `share` is its part of their joint probability.
 */
export function mergePasts(kept: Trail | undefined, dropped: Trail | undefined, share: number): void {
  for (; kept && dropped && kept.mark !== dropped.mark; kept = kept.earlier, dropped = dropped.earlier) {
    const { mark } = kept;
    const [own, other] = [mark.live?.(), dropped.mark.live?.()];
    if (!own || !other) continue;
    const theirs = dropped.mark.merged ?? [];
    mark.merged = [
      ...scaled(mark.merged ?? [], 1 - share),
      ...scaled([...theirs, { weight: restOf(theirs), other }], share),
    ].filter((each) => each.weight > NEGLIGIBLE && !isNear(each.other, own));
  }
}
