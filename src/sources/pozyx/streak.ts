import { clamp } from '../../model/units.js';

/** Failures in a row after which a radio counts as down. A blocked path gives one or two now and then. */
const PATIENCE = 3;
/** A radio that is down gets one try for every this many times that its last try took, to spare the others. */
const SPARING = 20;
/** Seconds between tries: at least, and at most. */
const REST = { shortest: 0.25, longest: 4 };

/** Follows the failures of a tag, or of its link to one anchor, and says when it is worth a try. */
export class Streak {
  #failures = 0;
  #nextTry = 0;
  #clear: (() => void) | undefined;

  /** Whether its turn should be used. */
  get due(): boolean {
    return performance.now() / 1000 >= this.#nextTry;
  }

  succeed(): void {
    this.#failures = 0;
    this.#clear?.();
    this.#clear = undefined;
  }

  /** Counts a try that wasted some seconds. `raise` starts the trouble, and returns the function that ends it. */
  fail(wasted: number, raise: () => () => void): void {
    if (++this.#failures < PATIENCE) return;
    this.#clear ??= raise();
    this.#nextTry = performance.now() / 1000 + clamp(SPARING * wasted, REST.shortest, REST.longest);
  }
}
