/** A signal is being heard for this many seconds, or for `MISSED` of its usual intervals if that is longer. */
const HEARD_SECONDS = 0.7;
const MISSED = 3;
/** Seconds past which a step is an outage, however slow the signal. */
const MAX_INTERVAL = 6;
/** Steps over which the longest is taken for the interval, before averaging begins. */
const FIRST_STEPS = 8;

/** How often a signal usually comes, and so whether it has fallen silent. */
export class Cadence {
  /** When it last came. */
  time = -Infinity;
  /** Usual seconds between two. Some tags range in bursts, so it leans to the long steps. Zero until there is one. */
  interval = 0;
  /** How often it has come since its last outage. */
  streak = 0;
  #steps = 0;

  isHeard(time: number): boolean {
    return time - this.time <= Math.max(HEARD_SECONDS, MISSED * this.interval);
  }

  hear(time: number): void {
    const step = time - this.time;
    this.time = time;
    if (this.#steps >= FIRST_STEPS && step > Math.max(HEARD_SECONDS, MISSED * this.interval)) this.streak = 0;
    this.streak++;
    if (step > MAX_INTERVAL) return;
    if (this.#steps++ < FIRST_STEPS) this.interval = Math.max(this.interval, step);
    else
      this.interval +=
        (Math.min(step, 2 * this.interval + 0.1) - this.interval) * (step > this.interval ? 0.2 : 0.05);
  }
}
