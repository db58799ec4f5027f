import type { VectorSeries } from '../../model/imu-log.js';
import { toRadians } from '../../model/units.js';

/** A saturated axis is not quite flat once the device's calibration has mixed the other two into it. */
const PLATEAU = 0.005;
/** A smooth peak spends twice as long in this band below the plateau as on it; a clipped one spends less. */
const SHOULDER = 0.05;
/** Fewer readings than this on a plateau are chance. */
const MIN_READINGS = 5;
/** Rad/s. The narrowest range that gyros offer is 125 deg/s. */
const MIN_LIMIT = toRadians(115);

/** Readings that stuck at the end of a gyro's range. */
export interface Clipping {
  /** Rad/s. */
  readonly limit: number;
  readonly readings: number;
}

function clippingOf(rates: readonly number[], sign: number): Clipping | undefined {
  const limit = rates.reduce((highest, rate) => Math.max(highest, sign * rate), 0);
  const above = (share: number): number =>
    rates.reduce((count, rate) => count + Number(sign * rate >= (1 - share) * limit), 0);
  if (limit < MIN_LIMIT) return undefined;
  const readings = above(PLATEAU);
  const steady = readings === rates.length;
  return !steady && readings >= MIN_READINGS && readings > above(SHOULDER) - readings
    ? { limit, readings }
    : undefined;
}

/** Finds flat tops in any axis of a gyro. Its range need not be known: real limits lie up to 15 % past it. */
export function findClipping({ x, y, z }: VectorSeries): Clipping | undefined {
  const found = [x, y, z]
    .flatMap((rates) => [clippingOf(rates, 1), clippingOf(rates, -1)])
    .filter((clipping) => clipping !== undefined);
  if (found.length === 0) return undefined;
  return {
    limit: Math.min(...found.map(({ limit }) => limit)),
    readings: found.reduce((sum, { readings }) => sum + readings, 0),
  };
}
