/** Seconds of delay that `mergeByTime` no longer absorbs by default. */
export const LATE = 0.25;
/** A delay that holds for this long, and in this many batches, is not the link's. */
const STEADY_FOR = { seconds: 1.5, batches: 5 };
/** A delay that changes by more seconds than this is a backlog that builds or drains. */
const WAVER = 0.1;
/** Seconds for which a backlog may last before the clock is blamed after all. */
const LONGEST_BACKLOG = 10;
/** Seconds between arrivals that tell one batch from the next. */
const BATCH_GAP = 0.0005;

interface Message {
  readonly arrival: number;
  readonly delay: number;
}

/** Tells a clock that has lost time from a link with a backlog, by the last and promptest message of each batch. */
export class Lateness {
  #last: Message | undefined;
  #lateSince: number | undefined;
  #steady: { since: Message; batches: number } | undefined;
  #lost = false;

  /** Takes a message's arrival and delay in seconds, and tells whether the clock has lost time. */
  add(arrival: number, delay: number): boolean {
    if (delay < LATE) [this.#lateSince, this.#steady, this.#lost] = [undefined, undefined, false];
    else if (this.#last && arrival - this.#last.arrival > BATCH_GAP) this.#lost ||= this.#judge(this.#last);
    this.#last = { arrival, delay };
    return this.#lost;
  }

  #judge(last: Message): boolean {
    if (last.delay < LATE) return false;
    this.#lateSince ??= last.arrival;
    if (!this.#steady || Math.abs(last.delay - this.#steady.since.delay) > WAVER) {
      this.#steady = { since: last, batches: 0 };
    }
    const held = ++this.#steady.batches >= STEADY_FOR.batches;
    if (held && last.arrival - this.#steady.since.arrival > STEADY_FOR.seconds) return true;
    return last.arrival - this.#lateSince > LONGEST_BACKLOG;
  }
}
