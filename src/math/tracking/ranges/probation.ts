import type { DeadReckoning } from './dead-reckoning.js';

/** The wheels' speed must be at least this many m/s, and within this many of the ranges', for so many seconds. */
const MOVING = 0.5;
const AGREEMENT = 0.6;
const SECONDS = 1;

/** Lets wheel data that are being ignored back in, once they have agreed with the ranges for a while. */
export class Probation {
  #agreed = 0;

  /** `speed` is what the ranges alone give. */
  step(wheels: DeadReckoning, speed: number, dt: number): void {
    const claimed = Math.abs(wheels.claimedSpeed);
    this.#agreed = claimed > MOVING && Math.abs(claimed - speed) < AGREEMENT ? this.#agreed + dt : 0;
    if (this.#agreed < SECONDS) return;
    this.#agreed = 0;
    wheels.ignored = false;
  }
}
