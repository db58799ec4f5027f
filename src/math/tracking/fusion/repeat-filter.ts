import type { RangeSample } from '../../../model/samples.js';

/** Seconds for which a value that does not change is taken for the same measurement. */
const HELD_FOR = 0.3;
/** The weight of the newest range in the share of copies. */
const NEWEST = 0.1;
/** The share of copies that is assumed at first, and the one past which an anchor is left out and named. */
const DOUBT = 0.5;
const MOSTLY = 0.85;

/**
 * Finds values that are no new measurement. Some loggers write a value again until there is a new one, and some
 * firmware reports for an anchor the range that it has just measured to another.
 */
export class RepeatFilter {
  /** The anchors whose ranges are mostly copies. */
  readonly copying = new Set<string>();
  readonly #last = new Map<string | undefined, { time: number; value: number; copies: number }>();
  #previous: RangeSample | undefined;

  /** Whether a value only repeats the last new one of its anchor or, without an anchor, of the fixes. */
  isHeld(anchor: string | undefined, time: number, value: number): boolean {
    const last = this.#last.get(anchor);
    if (!last) this.#last.set(anchor, { time, value, copies: DOUBT });
    else if (value === last.value && time - last.time < HELD_FOR) return true;
    else [last.time, last.value] = [time, value];
    return false;
  }

  /** Whether a range is a copy of the one before. Call it before `isHeld`. Equal ranges by chance are rare and pass. */
  isCopy(sample: RangeSample): boolean {
    const { anchor, range } = sample;
    const previous = this.#previous;
    const last = this.#last.get(anchor);
    this.#previous = sample;
    const equal = previous?.anchor !== anchor && previous?.range === range;
    if (!last) return equal;
    // A value that stays the same says nothing, as a tag can stand as far from two anchors. It only ends the first doubt.
    const changed = range !== last.value;
    if (changed || last.copies <= DOUBT) last.copies += NEWEST * (Number(equal && changed) - last.copies);
    if (last.copies > MOSTLY) this.copying.add(anchor);
    return last.copies > (equal ? DOUBT / 2 : MOSTLY);
  }
}
