import type { Diagnostics } from '../../runtime/diagnostics.js';
import { TIME_TOLERANCE, gridIndex } from '../../model/grid.js';
import { quote } from '../../model/quote.js';
import type { Reading, Tick } from '../../model/samples.js';
import type { Estimate, Tracker } from '../../math/tracking/tracker.js';

/** Seconds of data time between reports of the calibration. */
const CALIBRATION_INTERVAL = 2;

interface GridOutput {
  readonly rate: number;
  readonly emit: (value: Estimate | Tick) => void;
  readonly diagnostics: Diagnostics;
}

/** Feeds a tracker readings in time order, and asks it for an estimate at each grid time that they have passed. */
export class GridDriver {
  readonly #tracker: Tracker;
  readonly #output: GridOutput;
  #next = Infinity;
  #now = -Infinity;
  #reportedAt = -Infinity;
  #repairs = 0;
  readonly #copying = new Set<string>();

  constructor(tracker: Tracker, output: GridOutput) {
    this.#tracker = tracker;
    this.#output = output;
  }

  push(reading: Reading): void {
    this.#now = reading.time;
    this.#emitBefore(gridIndex(reading.time, this.#output.rate));
    this.#tracker.observe(reading);
    if (reading.time - this.#reportedAt >= CALIBRATION_INTERVAL) this.#report();
  }

  finish(): void {
    if (this.#now === -Infinity) return;
    this.#emitBefore(gridIndex(this.#now + 2 * TIME_TOLERANCE, this.#output.rate));
    this.#report();
  }

  #emitBefore(end: number): void {
    const { rate, emit } = this.#output;
    for (let index = this.#next; index < end; index++) {
      const estimate = this.#tracker.estimate(index / rate);
      // Without a track, one tick stands for the whole stretch, so a hole of any length costs nothing.
      emit(estimate ?? { kind: 'tick', time: (end - 1) / rate });
      if (!estimate) break;
    }
    this.#next = end;
  }

  #report(): void {
    this.#reportedAt = this.#now;
    const { diagnostics } = this.#output;
    const calibration = this.#tracker.calibration?.();
    if (calibration) diagnostics.learn(calibration);
    for (const anchor of this.#tracker.copyingAnchors ?? []) {
      if (this.#copying.has(anchor)) continue;
      this.#copying.add(anchor);
      const message = `Anchor ${quote(anchor)} reports a copy of the range before it, so it is left out. Restart it, or update its firmware.`;
      diagnostics.warn({ code: 'anchor-copies', anchor, message });
    }
    const { repairs } = this.#tracker;
    const message = "A filter's covariance lost positive definiteness to rounding, and was mended.";
    for (; this.#repairs < repairs; this.#repairs++)
      diagnostics.warn({ code: 'covariance-repaired', message });
    this.#repairs = repairs;
  }
}
