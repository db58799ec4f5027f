import type { ErrorMixture } from './error-mixture.js';

/** Seconds for which a value that does not change is taken for the same measurement. */
const HELD_FOR = 0.3;
/** Metres of noise below which equal values are to be expected. */
const QUIET = 0.02;

/**
 * Some loggers write a value again until there is a new one. Taken for new measurements, those would make the noise
 * seem far smaller than it is.
 */
export class Repeats {
  #time = -Infinity;
  #value = NaN;

  /** Whether this value only repeats the last one that was new. */
  repeats(time: number, value: number, errors: ErrorMixture): boolean {
    if (value === this.#value && time - this.#time < HELD_FOR && errors.variance > QUIET ** 2) return true;
    this.#time = time;
    this.#value = value;
    return false;
  }
}
