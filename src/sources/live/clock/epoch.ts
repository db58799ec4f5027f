import { LowerHullClockFit } from './lower-hull-clock-fit.js';
import { LATE, Lateness } from './lateness.js';

/** Seconds by which one stream's stamps may step back and still be messages out of order. */
const MAX_DISORDER = 0.25;
/** Seconds of listening after which the line is known well enough to tell a small jump. */
const SETTLING = 3;
/** Seconds by which a message may beat the line: at first, while a backlog drains, and once it has settled. */
const MAX_EARLY = { young: 1, settled: 0.05 };

/** A stretch in which a device's clock runs on without a jump. All times are seconds. */
export class Epoch {
  readonly #wrap: number | undefined;
  readonly #fit: LowerHullClockFit;
  readonly #start: number;
  readonly #newest = new Map<string, number>();
  readonly #lateness = new Lateness();
  #last: { stamp: number; arrival: number };
  /** How many messages it has had. */
  count = 0;

  constructor(stamp: number, arrival: number, wrap: number | undefined) {
    this.#wrap = wrap;
    this.#fit = new LowerHullClockFit(stamp, arrival);
    this.#start = arrival;
    this.#last = { stamp, arrival };
  }

  /** Our time for an unwrapped stamp, by all that is known now. */
  timeOf(stamp: number): number {
    return this.#fit.timeOf(stamp);
  }

  /** A stamp with the counter's lost turns added. */
  unwrap(stamp: number, arrival: number): number {
    if (this.#wrap === undefined) return stamp;
    const expected = this.#last.stamp + (arrival - this.#last.arrival);
    return stamp + this.#wrap * Math.round((expected - stamp) / this.#wrap);
  }

  /** Takes an unwrapped stamp and returns true, unless the clock must have jumped to give it. */
  accept(stream: string, stamp: number, arrival: number): boolean {
    const delay = arrival - this.timeOf(stamp);
    const newest = this.#newest.get(stream) ?? -Infinity;
    const early = arrival - this.#start < SETTLING ? MAX_EARLY.young : MAX_EARLY.settled;
    if (delay < -early || stamp < newest - MAX_DISORDER) return false;
    if (this.#lateness.add(arrival, delay)) return false;
    if (delay < LATE) this.#fit.add(stamp, arrival);
    this.#newest.set(stream, Math.max(newest, stamp));
    this.#last = { stamp, arrival };
    this.count++;
    return true;
  }
}
