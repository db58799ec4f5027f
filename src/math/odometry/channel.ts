import { RateIntegral } from './rate-integral.js';

/** Seconds past due at which a signal gives way to others that can stand in for it. */
const STAND_IN_AFTER = 0.03;

/** One signal on its own sample times, averaged over periods that it shares with others. */
export class Channel {
  /** The mean over the period just ended; whether there is one; whether it rests on recent samples. */
  mean = 0;
  usable = false;
  prompt = false;
  readonly #integral = new RateIntegral(2);
  #spoiltAt = -Infinity;

  /** The mean, or NaN if there is none. */
  get value(): number {
    return this.usable ? this.mean : NaN;
  }

  /** A value that is NaN, or not `valid`, spoils the period that it falls in. */
  add(time: number, value: number, valid: boolean): void {
    if (Number.isNaN(value) || !valid) this.#spoiltAt = time;
    if (!Number.isNaN(value)) this.#integral.addInstant(time, value);
  }

  endPeriod(start: number, end: number): void {
    const integral = this.#integral;
    const total = integral.take(end);
    const fresh = integral.isFresh(end) && this.#spoiltAt <= start && this.#spoiltAt <= integral.time;
    // After a hiccup, the amount that makes good the held value belongs to time that has been accounted for.
    this.mean = this.usable && this.prompt ? total / (end - start) : integral.rateAt(end);
    this.usable = fresh;
    this.prompt = fresh && integral.overdue(end) < STAND_IN_AFTER;
  }
}
