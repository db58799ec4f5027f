import type { Anchor } from '../../../model/setup.js';
import { clamp } from '../../../model/units.js';
import type { MeasurementModel } from '../../filter/models.js';
import { Cadence } from './cadence.js';
import { Repeats } from './repeats.js';

/** Innovations in a row that must agree before they count as more than noise. */
const RUN = 3;
/** The weight of the newest innovation in their running mean, and the deviations at which it is cut off for that. */
const NEWEST = 0.15;
const CUT_OFF = 3;
/** In a step, the innovation before the run is at most this share of the offset, and the run spreads over at most that. */
const STEP = { before: 0.4, spread: 0.7 };

/** What one tag has heard of one anchor. */
export class AnchorLink {
  readonly anchor: Anchor;
  /** Its place among the venue's anchors, and among the states if it has any of its own. */
  readonly index: number;
  readonly slot: number | undefined;
  readonly model: MeasurementModel;
  readonly cadence = new Cadence();
  readonly values = new Repeats();
  /** The newest range. */
  range = 0;
  /** The unit vector from the anchor to the tag, in the plane. */
  towardsX = 0;
  towardsY = 0;

  /** Metres by which the last few innovations were all long, or all short (negative); zero if they were mixed. */
  offset = 0;
  /** The lowest of them, which a path that is blocked now and then does not raise. */
  least = 0;
  /** Whether that offset came in one step, as a knock to the anchor does. A wrong track parts from it gradually. */
  sudden = false;
  /** Their running mean over a longer time, in deviations. */
  drift = 0;
  /** The deviation expected of the newest innovation. */
  sd = 1;
  /** For how many ranges in a row it has been at odds with the track. */
  oddFor = 0;

  /** Metres by which the anchor is suspected to have moved. The suspicion fades. */
  moved = 0;
  /** Whether its bias has ever been freed. */
  recalibrated = false;

  /** Sums over the ranges that the filter took. */
  readonly totals = { ranges: 0, blocked: 0, distance: 0 };

  readonly #innovations = new Float64Array(RUN);
  #recorded = 0;

  constructor(anchor: Anchor, index: number, slot: number | undefined, model: MeasurementModel) {
    this.anchor = anchor;
    this.index = index;
    this.slot = slot;
    this.model = model;
  }

  /** Whether enough innovations have come in to judge it by. */
  get judged(): boolean {
    return this.#recorded >= RUN;
  }

  hear(time: number, range: number): void {
    if (!this.cadence.isHeard(time)) this.forget();
    this.cadence.hear(time);
    this.range = range;
  }

  record(innovation: number, sd: number): void {
    const innovations = this.#innovations;
    const at = this.#recorded++ % RUN;
    const before = this.#recorded > RUN ? innovations[at]! : 0;
    innovations[at] = innovation;
    let [least, most] = [Infinity, -Infinity];
    for (let i = 0; i < RUN; i++) {
      least = Math.min(least, innovations[i]!);
      most = Math.max(most, innovations[i]!);
    }
    this.sd = sd;
    this.least = least;
    this.drift += NEWEST * (clamp(innovation / sd, -CUT_OFF, CUT_OFF / 2) - this.drift);
    this.offset = this.judged ? Math.max(0, least) + Math.min(0, most) : 0;
    const stepped = before / this.offset < STEP.before && most - least < STEP.spread * Math.abs(this.offset);
    if (this.oddFor === 0) this.sudden = stepped;
  }

  /** Forgets the innovations, as after the track has been changed. */
  forget(): void {
    this.#recorded = this.offset = this.oddFor = this.drift = 0;
  }
}
