import type { MovesenseBatch } from './parse-notification.js';

/** Spacings that are remembered: enough to outvote lost batches, and to average out whole milliseconds. */
const HISTORY = 15;
/** Spacings needed before the first sample is placed. One alone may span a lost batch. */
const FIRST_VOTES = 2;
/** Milliseconds: a little more than the spacing at the slowest rate, 13 Hz. A longer one spans a gap. */
const MAX_SPACING = 100;
/** A spacing that is this much above or below the usual one spans a lost batch or a change of rate. */
const MAX_DEVIATION = 0.3;
/** Batches that may wait for the spacing, so that a sensor with senseless stamps cannot grow memory. */
const MAX_HELD = 8;

/** A batch with the milliseconds between its samples. */
export interface SpacedBatch extends MovesenseBatch {
  readonly spacing: number;
}

/** Finds one sensor's real sample rate, which is up to 3 % off the nominal one, from the stamps of its batches. */
export class BatchSpacer {
  readonly #spacings: number[] = [];
  readonly #held: MovesenseBatch[] = [];
  readonly #onDrop: () => void;
  #previous: MovesenseBatch | undefined;

  /** `onDrop` is called for each batch that waited in vain. */
  constructor(onDrop: () => void) {
    this.#onDrop = onDrop;
  }

  /** Returns this batch, after any that waited. The first two of a sensor wait for the third. */
  push(batch: MovesenseBatch): SpacedBatch[] {
    const previous = this.#previous ?? batch;
    const latest = (batch.timestamp - previous.timestamp) / previous.gyro.length;
    this.#previous = batch;
    if (latest > 0 && latest <= MAX_SPACING && this.#spacings.push(latest) > HISTORY) this.#spacings.shift();
    if (this.#held.push(batch) > MAX_HELD) {
      this.#held.shift();
      this.#onDrop();
    }
    if (this.#spacings.length < FIRST_VOTES && batch.gyro.length > 1) return [];
    const spacing = this.#usualSpacing();
    return this.#held.splice(0).map((held) => ({ ...held, spacing }));
  }

  #usualSpacing(): number {
    const median = this.#spacings.toSorted((a, b) => a - b)[(this.#spacings.length - 1) >> 1];
    if (median === undefined) return 0;
    const usual = this.#spacings.filter((spacing) => Math.abs(spacing / median - 1) < MAX_DEVIATION);
    return usual.reduce((sum, spacing) => sum + spacing) / usual.length;
  }
}
