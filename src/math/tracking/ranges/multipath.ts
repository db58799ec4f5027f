import type { LearntNoise, SelfTuningFilter } from '../../filter/self-tuning-filter.js';
import { multipathOf } from './state.js';

const VARIANCE = { level: 0.045 ** 2, lowest: 0.01, highest: 100, doubt: 1 };
/**
 * The variance may be this many times its lowest recent value, which itself rises by this share per second. Left to
 * grow faster, it would explain a wrong position before the watchdog noticed that.
 */
const CLIMB = { headroom: 2, perSecond: 0.1 };
/** Reflections change as the tag moves, and slowly as the people round it do: metres and seconds of correlation. */
const LENGTH = 1.5;
const SECONDS = 8;

/** The part of each anchor's error that lasts from one range to the next, and so does not average out. */
export class Multipath {
  readonly #filter: SelfTuningFilter;
  readonly #noise: LearntNoise;
  readonly #times: Float64Array;
  readonly #distances: Float64Array;

  #floor = VARIANCE.level;
  #time = -Infinity;

  constructor(filter: SelfTuningFilter, slots: number) {
    this.#filter = filter;
    this.#noise = filter.learnt(VARIANCE);
    this.#times = new Float64Array(slots).fill(-Infinity);
    this.#distances = new Float64Array(slots);
  }

  get variance(): number {
    return this.#noise.level;
  }

  /** Brings a slot's state up to date. It is only needed when measured, so it does not age in between. */
  age(slot: number, time: number, travelled: number): void {
    this.#floor = Math.min(
      this.#noise.level,
      this.#floor * (1 + CLIMB.perSecond * Math.min(1, time - this.#time)),
    );
    this.#time = time;
    this.#noise.cap(CLIMB.headroom * this.#floor);
    const kept = Math.exp(
      (this.#times[slot]! - time) / SECONDS + (this.#distances[slot]! - travelled) / LENGTH,
    );
    const index = multipathOf(slot);
    this.#times[slot] = time;
    this.#distances[slot] = travelled;
    this.#filter.scale(index, kept);
    this.#filter.addLearntNoise(this.#noise, index, index, 1 - kept * kept);
  }
}
