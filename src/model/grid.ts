import { InputError } from './errors.js';
import { LIMITS } from './limits.js';

/** Poses per second unless told otherwise. */
export const DEFAULT_RATE = 20;

/** Stamps closer than this many seconds are one moment. A double holds Unix time to a quarter of it. */
export const TIME_TOLERANCE = 1e-6;

/** The number of the first multiple of 1/rate at or after a time. That grid time is `index / rate`. */
export function gridIndex(time: number, rate: number): number {
  return Math.ceil((time - TIME_TOLERANCE) * rate) + 0;
}

/** Returns a rate of poses, or refuses one that is out of bounds. */
export function requireRate(rate: number): number {
  if (rate > 0 && rate <= LIMITS.rate) return rate;
  throw new InputError(`rate must be above 0 and at most ${LIMITS.rate} per second, not ${rate}.`);
}
