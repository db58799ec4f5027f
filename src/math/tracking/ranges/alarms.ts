/** Seconds for which an alarm is recent. */
const RECENT = 2;
/** Seconds without an alarm that end a trouble, and that a fall or a lift lasts at most. */
const CALM = 5;
const LONGEST_TROUBLE = 12;
/** Seconds that it takes to learn the noise at first. */
const SETTLING = 8;

/** Remembers when the track was found wrong, to tell when nothing should be learnt from it. */
export class Alarms {
  #startedAt = Infinity;
  #troubleAt = -Infinity;
  #raisedAt = -Infinity;

  trackStarted(time: number): void {
    this.#startedAt = Math.min(this.#startedAt, time);
  }

  raise(time: number): void {
    if (time - this.#raisedAt > CALM) this.#troubleAt = time;
    this.#raisedAt = time;
  }

  isRecent(time: number): boolean {
    return time - this.#raisedAt < RECENT;
  }

  /** Alarms from the very start, or ones that never cease, mean rather that the noise is worse than is thought. */
  trackIsSuspect(time: number): boolean {
    return (
      this.isRecent(time) &&
      time - this.#troubleAt < LONGEST_TROUBLE &&
      this.#troubleAt - this.#startedAt > SETTLING
    );
  }
}
