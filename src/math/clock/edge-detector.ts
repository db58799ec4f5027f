import { TIME_TOLERANCE } from '../../model/grid.js';

/** A change of a sync signal. */
export interface Edge {
  readonly time: number;
  readonly edge: 'rising' | 'falling';
}

/** When a level counts as a change. */
export interface EdgeRules {
  /** The signal is off at or below this level. */
  readonly low: number;
  /** The signal is on at or above this level. Between the two it stays as it was. */
  readonly high: number;
  /** Seconds that a change must last. */
  readonly debounce: number;
}

/** Seconds. Switches bounce, and markers flicker, for less than this. */
export const DEBOUNCE = 0.02;

/**
 * A Schmitt trigger followed by a debouncer. A change is stamped with its first crossing, however it bounces after
 * that; a signal that bounces back to where it was has not changed. The first level only sets the state.
 */
export class EdgeDetector {
  readonly #rules: EdgeRules;
  #settled: boolean | undefined;
  #on: boolean | undefined;
  /** The first and latest crossing since the signal was last settled. */
  #burst: { readonly first: number; readonly latest: number } | undefined;

  constructor(rules: EdgeRules) {
    this.#rules = rules;
  }

  /** Takes a level. Call `advance` with its time first. */
  add(time: number, level: number): void {
    const on = level >= this.#rules.high || (level <= this.#rules.low ? false : this.#on);
    this.#settled ??= on;
    if (this.#on !== undefined && on !== this.#on)
      this.#burst = { first: this.#burst?.first ?? time, latest: time };
    this.#on = on;
  }

  /** Says that the level has held until a time, and returns the edge that this confirms, if any. */
  advance(time: number): Edge | undefined {
    const burst = this.#burst;
    if (!burst || time - burst.latest + TIME_TOLERANCE < this.#rules.debounce) return undefined;
    this.#burst = undefined;
    if (this.#on === this.#settled) return undefined;
    this.#settled = this.#on;
    return { time: burst.first, edge: this.#on ? 'rising' : 'falling' };
  }
}
