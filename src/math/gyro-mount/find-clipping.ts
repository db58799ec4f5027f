import type { VectorSeries } from '../../model/imu-log.js';
import { toRadians } from '../../model/units.js';

/** Shares of the highest rate. Saturation is flatter than any noise, which a chair at a steady rate still shows. */
const FLAT = { top: 0.0001, shoulder: 0.005 };
/** It is less flat once a device's calibration has mixed the other axes in. That is believed only at a usual range. */
const CALIBRATED = { top: 0.005, shoulder: 0.05 };
/** Rad/s, and the share by which calibration may move them. */
const USUAL_RANGES = { limits: [125, 250, 500, 1000, 2000].map(toRadians), tolerance: 0.03 };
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
  const isUsual = USUAL_RANGES.limits.some((range) => Math.abs(limit / range - 1) <= USUAL_RANGES.tolerance);
  for (const { top, shoulder } of isUsual ? [FLAT, CALIBRATED] : [FLAT]) {
    const readings = above(top);
    // A smooth peak spends longer on its shoulder than on its top, and a spike does not stay there.
    const isPlateau = readings >= MIN_READINGS && readings > above(shoulder) - readings;
    const isOnTop = (i: number): boolean => sign * rates[i]! >= (1 - top) * limit;
    if (
      isPlateau &&
      readings < rates.length &&
      rates.some((_, i) => i > 1 && isOnTop(i) && isOnTop(i - 1) && isOnTop(i - 2))
    )
      return { limit, readings };
  }
  return undefined;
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
