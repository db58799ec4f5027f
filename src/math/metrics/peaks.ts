import { TIME_TOLERANCE } from '../../model/grid.js';
import { PEAK_MINUTES, type Peak } from '../../model/metrics.js';
import { clamp } from '../../model/units.js';

/** Seconds between the starts of the windows that are tried. */
const STEP = 0.25;
const LONGEST = Math.max(...PEAK_MINUTES) * 60;
const RING = LONGEST / STEP + 1;

/** The windows of 1, 3 and 5 minutes with the most distance, in bounded memory. */
export class Peaks {
  /** The running distance at every step of the longest window, as a ring. */
  readonly #metres = [0];
  readonly #best: Peak[] = [];
  #origin: number | undefined;
  #steps = 1;
  #total = 0;

  /** Takes the metres covered at a steady speed from `start` to `end`. Time that is left out is rest. */
  add(start: number, end: number, metres: number): void {
    // A leap of the clock is not stepped through: no window is that long.
    const leap = start - (this.#origin ??= start) - (this.#steps - 1) * STEP;
    this.#origin += leap - clamp(leap, -STEP, LONGEST);
    for (let time; (time = this.#origin + this.#steps * STEP) <= end + TIME_TOLERANCE; this.#steps++) {
      const total = this.#total + (metres * Math.max(0, time - start)) / (end - start);
      this.#metres[this.#steps % RING] = total;
      for (const [i, minutes] of PEAK_MINUTES.entries()) {
        const first = this.#steps - (minutes * 60) / STEP;
        const distance = first < 0 ? -1 : total - this.#metres[first % RING]!;
        if (distance > (this.#best[i]?.distance ?? -1))
          this.#best[i] = { minutes, start: time - minutes * 60, distance };
      }
    }
    this.#total += metres;
  }

  /** Shortest first, without those that are longer than the time so far. */
  get value(): Peak[] {
    return [...this.#best];
  }
}
