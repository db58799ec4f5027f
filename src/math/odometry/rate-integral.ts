/** A signal is bridged for this long, or for `MISSED_SAMPLES` of its usual intervals if that is longer. */
const BRIDGE_SECONDS = 0.25;
const MISSED_SAMPLES = 3;
/** No signal is bridged for longer, however slow it is. */
const MAX_BRIDGE_SECONDS = 1.5;

/**
 * The integral of a sampled rate, handed out piece by piece. Past the newest sample the rate is held; what that
 * got wrong is made good in the next piece, so the pieces add up to the true integral without any delay.
 */
export class RateIntegral {
  readonly #times: Float64Array;
  readonly #totals: Float64Array;
  readonly #mask: number;
  #newest = 0;
  #stored = 0;
  #rate = 0;
  #interval = 0;
  #taken = 0;

  /** It can look back over `history` samples, a power of two. */
  constructor(history: number) {
    this.#times = new Float64Array(history).fill(-Infinity);
    this.#totals = new Float64Array(history);
    this.#mask = history - 1;
  }

  /** The time of the newest sample. */
  get time(): number {
    return this.#times[this.#newest]!;
  }

  /** Seconds for which the newest sample is past due: zero while samples come as usual. */
  overdue(time: number): number {
    return Math.max(0, time - this.time - this.#interval);
  }

  /** Whether the signal is there at this time, or missing for so short a while that it can be bridged. */
  isFresh(time: number): boolean {
    return time - this.time <= Math.max(BRIDGE_SECONDS, MISSED_SAMPLES * this.#interval);
  }

  /** Adds the rate at an instant. */
  addInstant(time: number, rate: number): void {
    this.#add(time, rate, (this.#rate + rate) / 2);
  }

  /** Adds the mean rate since the sample before. */
  addMean(time: number, rate: number): void {
    this.#add(time, rate, rate);
  }

  /** The integral from the time last asked for up to this one. */
  take(time: number): number {
    const total = this.#totalAt(time);
    const piece = total - this.#taken;
    this.#taken = total;
    return piece;
  }

  rateAt(time: number): number {
    const before = this.#sampleBefore(time);
    if (before === this.#newest) return this.#rate;
    const after = (before + 1) & this.#mask;
    return (this.#totals[after]! - this.#totals[before]!) / (this.#times[after]! - this.#times[before]!);
  }

  #add(time: number, rate: number, mean: number): void {
    const step = time - this.time;
    const continues = this.isFresh(time);
    if (step > 0 && step * MISSED_SAMPLES < MAX_BRIDGE_SECONDS + 0.1)
      this.#interval += (step - this.#interval) * (this.#interval > 0 ? 0.1 : 1);
    this.#rate = rate;
    if (step <= 0) return;
    const total = continues ? this.#totals[this.#newest]! + mean * step : this.#taken;
    this.#stored = continues ? Math.min(this.#stored + 1, this.#mask) : 0;
    this.#newest = (this.#newest + 1) & this.#mask;
    this.#times[this.#newest] = time;
    this.#totals[this.#newest] = total;
  }

  #sampleBefore(time: number): number {
    let at = this.#newest;
    for (let left = this.#stored; left > 0 && this.#times[at]! > time; left--) at = (at - 1) & this.#mask;
    return at;
  }

  #totalAt(time: number): number {
    if (this.time === -Infinity) return 0;
    const before = this.#sampleBefore(time);
    return this.#totals[before]! + this.rateAt(time) * Math.max(0, time - this.#times[before]!);
  }
}
