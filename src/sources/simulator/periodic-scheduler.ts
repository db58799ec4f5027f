/** Something that is done once in every period, at its own `phase` from 0 up to 1. */
export interface PeriodicTask {
  readonly phase: number;
  readonly perform: (time: number) => void;
}

/** Stamps are whole tenths of a millisecond, so that they are short in a file. */
const TICKS_PER_SECOND = 10_000;

/** Tasks that share a rate. They come round in a fixed order, so putting them in time order needs no sorting. */
export class PeriodicScheduler {
  /** When the next task is due: never, if there is none. */
  time = Infinity;
  readonly #tasks: readonly PeriodicTask[];
  readonly #rate: number;
  #period = 0;
  #index = 0;

  constructor(rate: number, tasks: readonly PeriodicTask[]) {
    this.#rate = rate;
    this.#tasks = tasks.toSorted((a, b) => a.phase - b.phase);
    this.#schedule();
  }

  /** Performs the next task. */
  performNext(): void {
    this.#tasks[this.#index]?.perform(this.time);
    if (++this.#index === this.#tasks.length) {
      this.#index = 0;
      this.#period++;
    }
    this.#schedule();
  }

  #schedule(): void {
    const phase = this.#tasks[this.#index]?.phase ?? Infinity;
    this.time = Math.round(((this.#period + phase) / this.#rate) * TICKS_PER_SECOND) / TICKS_PER_SECOND;
  }
}
