import { clamp } from '../../model/units.js';
import { SUPERFRAME } from './shell.js';

/** Seconds after which LEAPS RTLS counts from zero again. Any other wrap is taken for a restart. */
export const SUPERFRAME_WRAP = 1440 * SUPERFRAME;
/** A step is slow when this many times more time passed than was counted. */
const SLOW = 1.2;
/** Slow steps in excess of the others: from how many the counter is no clock, and how many are remembered. */
const DOUBT = { enough: 4, most: 12 };

/** Follows one tag's superframe counter. It is undocumented, so it serves as a clock only while it keeps time. */
export class SuperframeCounter {
  #last: { time: number; arrival: number } | undefined;
  #doubt = 0;

  /** The seconds that a count stands for. Undefined means that the message's arrival tells its time better. */
  timeOf(count: number | undefined, arrival: number): number | undefined {
    if (count === undefined) return undefined;
    const [last, time] = [this.#last, count * SUPERFRAME];
    this.#last = { time, arrival };
    if (!last) return time;
    const slow = arrival - last.arrival > SLOW * (time - last.time);
    this.#doubt = clamp(this.#doubt + (slow ? 1 : -1), 0, DOUBT.most);
    return time === last.time || this.#doubt >= DOUBT.enough ? undefined : time;
  }
}
