/** Seconds for which an alarm is recent. */
const RECENT = 3.5;
/** Seconds without an alarm that end a trouble, and that a fall or a lift lasts at most. */
const CALM = 5;
const LONGEST_TROUBLE = 12;
/** Seconds that it takes to learn the noise at first. */
const SETTLING = 8;
/** Alarms per `CALM` seconds that no noise explains. */
const INCESSANT = 2.5;

/** Remembers when the track was found wrong, to tell what is to blame for it. */
export class Alarms {
  #startedAt = Infinity;
  #troubleAt = -Infinity;
  #raisedAt = -Infinity;
  #troubledAt = -Infinity;
  /** The number of alarms, each fading with time. */
  #lately = 0;

  trackStarted(time: number): void {
    this.#startedAt = Math.min(this.#startedAt, time);
  }

  raise(time: number): void {
    const calm = time - this.#troubledAt;
    if (calm > CALM) this.#troubleAt = time;
    this.#lately = 1 + this.#lately * Math.exp(-calm / CALM);
    this.#raisedAt = this.#troubledAt = time;
  }

  /** Keeps the trouble from ending, while its likely cause is only being held off. */
  prolong(time: number): void {
    this.#troubledAt = time;
  }

  isRecent(time: number): boolean {
    return time - this.#raisedAt < RECENT;
  }

  /** Whether nothing should be learnt. Alarms from the very start, or lasting ones, may rather mean more noise. */
  trackIsSuspect(time: number): boolean {
    const settled = this.#troubleAt - this.#startedAt > SETTLING;
    return this.isRecent(time) && settled && time - this.#troubleAt < LONGEST_TROUBLE;
  }

  /** Whether alarms keep coming for longer than any accident lasts, as with wheel data that are simply wrong. */
  get incessant(): boolean {
    return this.#raisedAt - this.#troubleAt >= LONGEST_TROUBLE && this.#lately >= INCESSANT;
  }
}
