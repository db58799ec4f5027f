/** Poses per second unless told otherwise. */
export const DEFAULT_RATE = 20;

/** Stamps closer than this many seconds are one moment. A double holds Unix time to a quarter of it. */
export const TIME_TOLERANCE = 1e-6;

/** The number of the first multiple of 1/rate at or after a time. That grid time is `index / rate`. */
export function gridIndex(time: number, rate: number): number {
  return Math.ceil((time - TIME_TOLERANCE) * rate) + 0;
}
