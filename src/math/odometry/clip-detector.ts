import { toRadians } from '../../model/units.js';

/** No gyro has a smaller range than this. */
const MIN_RANGE = toRadians(100);
/** Equal samples in a row that make a plateau. */
const PLATEAU = 4;
/** A plateau this many times as long as the signal's usual run of equal samples is a fault at any level. */
const STUCK = 6;
/** And one this many times as long is suspect even near zero. */
const FROZEN = 20;
/** The share of changes of direction from which a signal counts as noisy. */
const NOISY = 0.05;

/**
 * Notices a gyro at the end of its range: a signal that is noisy elsewhere stays exactly at the largest value it
 * has ever had. From then on every sample at that value counts as clipped. So does a long plateau at a lower value,
 * for as long as it lasts.
 */
export class ClipDetector {
  /** The size, in rad/s, at which it clips. Infinity until it has been seen to. */
  limit = Infinity;
  #largest = 0;
  #previous = 0;
  #change = 0;
  #repeats = 0;
  #usualRepeats = 1;
  /** The recent share of samples at which the signal changed direction: about a half for noise. */
  #jitter = 0;

  /** Whether a signal that used to be noisy has stopped changing at all. At rest, a dead band does that too. */
  get frozen(): boolean {
    return this.#jitter > NOISY && this.#repeats >= FROZEN * this.#usualRepeats;
  }

  /** Whether this sample is clipped. */
  clips(rate: number): boolean {
    const size = Math.abs(rate);
    const change = rate - this.#previous;
    this.#previous = rate;
    if (change !== 0)
      this.#usualRepeats += 0.02 * (Math.min(this.#repeats, 2 * this.#usualRepeats) - this.#usualRepeats);
    this.#repeats = change === 0 ? this.#repeats + 1 : 1;
    if (change !== 0) {
      this.#jitter += 0.005 * ((change * this.#change < 0 ? 1 : 0) - this.#jitter);
      this.#change = change;
    }
    this.#largest = Math.max(this.#largest, size);
    // The two ends of a range differ by a count, and by the bias where that was subtracted.
    if (size > this.limit * 1.02) this.limit = Infinity;
    const telling = size >= MIN_RANGE && this.#jitter > NOISY;
    if (telling && this.#repeats >= PLATEAU && size > 0.98 * this.#largest)
      this.limit = Math.min(this.limit, size);
    return size >= this.limit || (telling && this.#repeats >= STUCK * this.#usualRepeats);
  }
}
