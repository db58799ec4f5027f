import type { Anchor } from '../../model/setup.js';

/** Innovations in a row that must agree before they count as more than noise. */
const RUN = 3;
/** An anchor is being heard for this many seconds, or `MISSED_ROUNDS` of its usual intervals if that is longer. */
const HEARD_SECONDS = 0.7;
const MISSED_ROUNDS = 3;
const MAX_INTERVAL = 3;

/** What one tag has lately heard of one anchor. */
export class AnchorLink {
  readonly anchor: Anchor;
  /** Of the newest range. */
  time = -Infinity;
  range = 0;
  /** Usual seconds between its ranges; zero until there have been two. */
  interval = 0;
  /** Ranges heard since it was last silent. */
  streak = 0;

  /** Metres by which the last few innovations were all long, or all short (negative); zero if they were mixed. */
  offset = 0;
  /** Metres: the smallest of the last few innovations, which a path that is blocked at times does not raise. */
  least = 0;
  /** The deviation expected of the newest innovation. */
  sd = 1;
  /** The unit vector from the anchor to the tag, in the plane. */
  towardsX = 0;
  towardsY = 0;
  /** Since when it has been at odds with anchors that agree among themselves. */
  oddSince = Infinity;

  readonly #innovations: number[] = [];

  constructor(anchor: Anchor) {
    this.anchor = anchor;
  }

  /** Whether enough innovations have come in to judge it by. */
  get judged(): boolean {
    return this.#innovations.length === RUN;
  }

  isHeard(time: number): boolean {
    return time - this.time <= Math.max(HEARD_SECONDS, MISSED_ROUNDS * this.interval);
  }

  hear(time: number, range: number): void {
    const step = time - this.time;
    if (!this.isHeard(time) && this.interval > 0) {
      this.streak = 0;
      this.forget();
    }
    if (step < MAX_INTERVAL) this.interval += (step - this.interval) * (this.interval > 0 ? 0.1 : 1);
    this.streak++;
    this.time = time;
    this.range = range;
  }

  record(innovation: number, sd: number): void {
    const innovations = this.#innovations;
    if (innovations.push(innovation) > RUN) innovations.shift();
    this.sd = sd;
    this.least = Math.min(...innovations);
    this.offset = this.judged ? Math.max(0, this.least) + Math.min(0, Math.max(...innovations)) : 0;
  }

  /** Forgets the innovations, after the track has been changed. */
  forget(): void {
    this.#innovations.length = 0;
    this.offset = 0;
    this.oddSince = Infinity;
  }
}
