/** Something that is done once in every period, at its own `phase` from 0 up to 1. */
export interface Duty {
  readonly phase: number;
  readonly perform: (time: number) => void;
}

/** Stamps are whole tenths of a millisecond, so that they are short in a file. */
const TICKS_PER_SECOND = 10_000;

/** Duties that share a rate. They come round in a fixed order, so putting them in time order needs no sorting. */
export class Rota {
  /** When the next duty is due: never, if there is none. */
  time = Infinity;
  readonly #duties: readonly Duty[];
  readonly #rate: number;
  #period = 0;
  #index = 0;

  constructor(rate: number, duties: readonly Duty[]) {
    this.#rate = rate;
    this.#duties = duties.toSorted((a, b) => a.phase - b.phase);
    this.#schedule();
  }

  /** Performs the next duty. */
  performNext(): void {
    this.#duties[this.#index]?.perform(this.time);
    if (++this.#index === this.#duties.length) {
      this.#index = 0;
      this.#period++;
    }
    this.#schedule();
  }

  #schedule(): void {
    const phase = this.#duties[this.#index]?.phase ?? Infinity;
    this.time = Math.round(((this.#period + phase) / this.#rate) * TICKS_PER_SECOND) / TICKS_PER_SECOND;
  }
}
