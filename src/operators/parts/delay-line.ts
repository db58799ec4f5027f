import type { Diagnostic } from '../../model/diagnostic.js';
import { TIME_TOLERANCE } from '../../model/grid.js';
import type { Timed } from '../../model/samples.js';

/** Past this many values the oldest leaves early, so that a clock that stands still cannot grow memory. */
const CAPACITY = 200_000;

/** Seconds past their due time for which values wait for a tick, in a stream that has had one. */
const TICK_PATIENCE = 60;

const isTick = (value: Timed): boolean => 'kind' in value && value.kind === 'tick';

/** What an operator reports when it drops a value that `isLate`. */
export function lateValue(operator: string): Diagnostic {
  return {
    code: 'out-of-order',
    message: `A value reached ${operator} out of time order. Put mergeByTime before it.`,
  };
}

/**
 * Holds values for a fixed span of data time and releases them in time order, for operators that have to see what
 * comes next. In a stream with ticks it releases only on a tick, which keeps all athletes in step.
 */
export class DelayLine<T extends Timed> {
  readonly #delay: number;
  readonly #release: (value: T) => void;
  #values: T[] = [];
  #head = 0;
  #now = -Infinity;
  #ticking = false;

  constructor(delay: number, release: (value: T) => void) {
    this.#delay = delay;
    this.#release = release;
  }

  /** Whether a value is older than one that the line has advanced to, or has no usable time. */
  isLate({ time }: Timed): boolean {
    return !(time >= this.#now - TIME_TOLERANCE && time < Infinity);
  }

  /** Adds a value in its place: after others of the same time, but before a tick. */
  add(value: T): void {
    const values = this.#values;
    let place = values.length;
    for (; place > this.#head; place--) {
      const before = values[place - 1];
      if (!before || before.time <= value.time + (isTick(before) ? -TIME_TOLERANCE : TIME_TOLERANCE)) break;
    }
    if (place === values.length) values.push(value);
    else values.splice(place, 0, value);
  }

  /** Moves data time on to that of the input's latest value, and releases what is due. */
  advance(latest: Timed): void {
    this.#now = latest.time;
    const due = latest.time - this.#delay;
    if (isTick(latest)) {
      this.#ticking = true;
      this.#releaseUntil(due + TIME_TOLERANCE);
    } else {
      // More values may follow with this very time.
      this.#releaseUntil(due - TIME_TOLERANCE - (this.#ticking ? TICK_PATIENCE : 0));
    }
  }

  /** Releases everything. */
  flush(): void {
    this.#releaseUntil(Infinity);
  }

  #releaseUntil(time: number): void {
    for (let value; (value = this.#values[this.#head]);) {
      if (value.time > time && this.#values.length - this.#head <= CAPACITY) break;
      this.#head++;
      this.#release(value);
    }
    if (this.#head * 2 > this.#values.length) {
      this.#values = this.#values.slice(this.#head);
      this.#head = 0;
    }
  }
}
