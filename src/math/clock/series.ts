import { median } from '../statistics.js';

/** Seconds of silence that are never a gap. */
const SHORTEST_GAP = 0.5;
/** A silence of more than this many usual steps is a gap. */
const GAP_STEPS = 4;
const STEPS_SAMPLED = 1000;
/** Seconds of silence that end a span. */
const BREAK = 300;

/** From one time to a later one. */
export interface TimeSpan {
  readonly start: number;
  readonly end: number;
}

/** A quantity over time, linear between its samples and NaN outside them and in their gaps. */
export class TimeSeries {
  readonly times: readonly number[];
  readonly values: readonly number[];
  /** The usual seconds between samples. */
  readonly step: number;
  /** Where there are samples, leaving out long breaks such as that between two sessions. */
  readonly spans: readonly TimeSpan[];
  readonly #maxGap: number;
  #integrals: Float64Array | undefined;
  /** Most look-ups are near the one before. */
  #cursor = 0;

  /** `times` must not fall. */
  constructor(times: readonly number[], values: readonly number[]) {
    this.times = times;
    this.values = values;
    const steps = times.slice(1, STEPS_SAMPLED).map((time, i) => time - times[i]!);
    this.step = median(steps.filter((step) => step > 0)) || 0;
    this.#maxGap = Math.max(SHORTEST_GAP, GAP_STEPS * this.step);
    const starts = times.filter((time, i) => i === 0 || time - times[i - 1]! > BREAK);
    const ends = times.filter((time, i) => i === times.length - 1 || times[i + 1]! - time > BREAK);
    this.spans = starts.map((start, i) => ({ start, end: ends[i]! }));
  }

  at(time: number): number {
    return this.#between(this.indexAt(time), time);
  }

  /** The mean from one time to a later one. */
  mean(from: number, to: number): number {
    return (this.#integralTo(to) - this.#integralTo(from)) / (to - from);
  }

  /** The last sample at or before a time, or -1. */
  indexAt(time: number): number {
    const { times } = this;
    let low = Math.max(0, this.#cursor - 8);
    let high = Math.min(times.length, this.#cursor + 24);
    if (!(times[low]! <= time)) low = -1;
    if (!(times[high]! > time)) high = times.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (times[middle]! <= time) low = middle;
      else high = middle;
    }
    return (this.#cursor = low);
  }

  #between(index: number, time: number): number {
    const { times, values } = this;
    if (index < 0) return NaN;
    if (times[index] === time) return values[index]!;
    const step = index + 1 < times.length ? times[index + 1]! - times[index]! : Infinity;
    if (step > this.#maxGap) return NaN;
    return values[index]! + ((values[index + 1]! - values[index]!) * (time - times[index]!)) / step;
  }

  #integralTo(time: number): number {
    const { times, values } = this;
    if (!this.#integrals) {
      const sums = (this.#integrals = new Float64Array(times.length));
      for (let i = 1; i < times.length; i++) {
        sums[i] = sums[i - 1]! + ((values[i - 1]! + values[i]!) * (times[i]! - times[i - 1]!)) / 2;
      }
    }
    const index = this.indexAt(time);
    if (index < 0) return NaN;
    return (
      this.#integrals[index]! + ((values[index]! + this.#between(index, time)) * (time - times[index]!)) / 2
    );
  }
}
