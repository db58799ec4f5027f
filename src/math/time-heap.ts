import type { Timed } from '../model/samples.js';

interface Entry<T> {
  readonly value: T;
  readonly order: number;
}

const isBefore = (a: Entry<Timed>, b: Entry<Timed>): boolean =>
  a.value.time < b.value.time || (a.value.time === b.value.time && a.order < b.order);

/** A binary heap that gives values back by time, and those of one time in the order they came. */
export class TimeHeap<T extends Timed> {
  readonly #entries: Entry<T>[] = [];
  #pushed = 0;

  get size(): number {
    return this.#entries.length;
  }

  /** Infinity when it is empty. */
  get firstTime(): number {
    return this.#entries[0]?.value.time ?? Infinity;
  }

  push(value: T): void {
    const entries = this.#entries;
    const entry = { value, order: this.#pushed++ };
    let at = entries.length;
    for (; at > 0 && isBefore(entry, entries[(at - 1) >> 1]!); at = (at - 1) >> 1)
      entries[at] = entries[(at - 1) >> 1]!;
    entries[at] = entry;
  }

  /** Only when it is not empty. */
  pop(): T {
    const entries = this.#entries;
    const first = entries[0]!;
    const last = entries.pop()!;
    let at = 0;
    for (let child = 1; child < entries.length; at = child, child = 2 * at + 1) {
      if (child + 1 < entries.length && isBefore(entries[child + 1]!, entries[child]!)) child++;
      if (!isBefore(entries[child]!, last)) break;
      entries[at] = entries[child]!;
    }
    if (entries.length > 0) entries[at] = last;
    return first.value;
  }
}
