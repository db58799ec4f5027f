import type { AnchorCalibration } from '../../../model/calibration.js';
import type { Anchor } from '../../../model/setup.js';
import type { SelfTuningFilter } from '../../filter/self-tuning-filter.js';
import type { AnchorRange } from '../../trilateration/index.js';
import { AnchorLink } from './anchor-link.js';
import { rangeModel, type Antenna } from './antenna-models.js';
import type { ChairMotion } from './chair-motion.js';
import { ErrorMixture } from './error-mixture.js';
import type { Multipath } from './multipath.js';
import { Shadow } from './shadow.js';
import { ANCHOR_BIAS_SD } from './radio-priors.js';
import { COMMON_BIAS, FADING, MAX_SLOTS, RANGE_SCALE, biasOf, multipathOf } from './state.js';

/** What both kinds of UWB measurement work on. */
export interface TrackerParts {
  readonly filter: SelfTuningFilter;
  readonly motion: ChairMotion;
  readonly antenna: Antenna;
  readonly multipath: Multipath;
}

/** The squared length of the mean heading vector above which it says enough about which anchors the athlete hides. */
const HEADING_KNOWN = 0.2;
/** A range is recent for this many seconds, or for one and a half of its anchor's intervals. */
const RECENT_SECONDS = 0.3;
/** An anchor that has moved: the metres that matter, and the radians of sweep over which the suspicion fades. */
const MOVED = { least: 0.05, gain: 0.3, radians: 20 };

/** Takes ranges into the filter, each at its own time, and knows what has been heard of each anchor. */
export class Ranging {
  /** The anchors that have been heard at all. */
  readonly links: AnchorLink[] = [];
  readonly #anchors: readonly Anchor[];
  readonly #byId = new Map<string, AnchorLink>();
  readonly #parts: TrackerParts;
  readonly #errors = new ErrorMixture();
  readonly #shadow: Shadow;

  constructor(anchors: readonly Anchor[], parts: TrackerParts) {
    this.#anchors = anchors;
    this.#parts = parts;
    this.#shadow = new Shadow(parts.antenna.tag, anchors.length);
  }

  /** The standard deviation of a clear range about its calibrated value. */
  get noise(): number {
    return Math.sqrt(this.#errors.variance + this.#parts.multipath.variance);
  }

  get anchorCount(): number {
    return this.#anchors.length;
  }

  adopt(other: Ranging): void {
    this.#errors.adopt(other.#errors);
    this.#shadow.adopt(other.#shadow);
  }

  /** The link to one of the venue's anchors. */
  linkTo(id: string): AnchorLink {
    let link = this.#byId.get(id);
    if (!link) {
      const index = this.#anchors.findIndex((anchor) => anchor.id === id);
      const slot = this.links.length < MAX_SLOTS ? this.links.length : undefined;
      const anchor = this.#anchors[index]!;
      link = new AnchorLink(anchor, index, slot, rangeModel(this.#parts.antenna, anchor, slot));
      this.#byId.set(id, link);
      this.links.push(link);
    }
    return link;
  }

  heard(time: number): AnchorLink[] {
    return this.links.filter(({ cadence }) => cadence.isHeard(time));
  }

  /** Each anchor's newest range, if it is recent, with all of the calibration taken off or only what anchors share. */
  recent(time: number, calibration: 'all' | 'shared' = 'all'): AnchorRange[] {
    return this.links
      .filter(({ cadence }) => time - cadence.time <= Math.max(RECENT_SECONDS, 1.5 * cadence.interval))
      .map((link) => {
        const bias = this.#sharedBias(link.range) + (calibration === 'all' ? this.ownBias(link) : 0);
        return { anchor: link.anchor, range: Math.max(0.01, link.range - bias) };
      });
  }

  ownBias({ slot }: AnchorLink): number {
    return slot === undefined ? 0 : this.#parts.filter.x[biasOf(slot)]!;
  }

  /** Notes a range. Returns false if it says nothing new. */
  hear(link: AnchorLink, time: number, range: number): boolean {
    link.hear(time, range);
    return !link.values.repeats(time, range, this.#errors);
  }

  /** Corrects the filter by a link's newest range. */
  take(link: AnchorLink): void {
    const { filter, motion, antenna, multipath } = this.#parts;
    const { anchor, slot, totals } = link;
    const errors = this.#errors;
    if (slot !== undefined) multipath.age(slot, link.cadence.time, motion.travelled);
    filter.expect(link.model);
    const innovation = link.range - filter.transform.mean[0]!;
    const unmodelled = slot === undefined ? ANCHOR_BIAS_SD ** 2 + multipath.variance : 0;
    const spread = filter.transform.covariance[0]! + unmodelled;
    this.#record(link, innovation, spread + errors.variance);

    antenna.place(filter.x);
    const distance = Math.max(1e-6, antenna.distanceTo(anchor));
    const x = (antenna.x - anchor.x) / distance;
    const y = (antenna.y - anchor.y) / distance;
    const swept = Math.abs(x * link.towardsY - y * link.towardsX);
    link.towardsX = x;
    link.towardsY = y;
    const { cos, sin } = motion.heading;
    const bearing =
      cos * cos + sin * sin > HEADING_KNOWN ? Math.atan2(x * sin - y * cos, -x * cos - y * sin) : undefined;
    errors.weigh(innovation, spread, this.#shadow.chance(link.index, bearing));
    filter.correct(errors.score, errors.information);
    if (filter.learning) {
      errors.learn();
      this.#shadow.learn(errors.blocked);
    }
    if (slot !== undefined && link.moved > MOVED.least) {
      // What a move adds to a range depends on the direction, so the bias has to follow the tag round.
      filter.addNoise(biasOf(slot), biasOf(slot), MOVED.gain * link.moved ** 2 * swept);
      link.moved *= Math.exp(-swept / MOVED.radians);
    }
    totals.ranges++;
    totals.blocked += errors.blocked;
    totals.distance += distance;
  }

  /** Lets an anchor's bias change by about this much. */
  recalibrate(link: AnchorLink, metres: number): void {
    if (link.slot !== undefined)
      this.#parts.filter.addNoise(biasOf(link.slot), biasOf(link.slot), metres * metres);
    link.recalibrated = true;
    link.forget();
  }

  /** Drops what has been learnt of each anchor's own bias. */
  forgetBiases(): void {
    for (const link of this.links) {
      link.moved = 0;
      if (link.slot !== undefined) this.#parts.filter.reset(biasOf(link.slot), 0, (2 * ANCHOR_BIAS_SD) ** 2);
    }
  }

  calibration(): AnchorCalibration[] {
    return this.links
      .filter(({ totals }) => totals.ranges > 0)
      .sort((a, b) => a.index - b.index)
      .map((link) => {
        const { ranges, blocked, distance } = link.totals;
        return {
          anchor: link.anchor.id,
          ranges,
          bias: this.#sharedBias(distance / ranges) + this.ownBias(link),
          blocked: blocked / ranges,
        };
      });
  }

  /** Tells the link its innovation as it would be without the multipath state, which can hide a wrong position. */
  #record(link: AnchorLink, innovation: number, variance: number): void {
    if (link.slot === undefined) {
      link.record(innovation, Math.sqrt(variance));
      return;
    }
    const { filter, multipath } = this.#parts;
    const state = multipathOf(link.slot);
    const rest = variance - 2 * filter.cross[state]! + filter.covariance(state, state);
    link.record(innovation + filter.x[state]!, Math.sqrt(rest + multipath.variance));
  }

  #sharedBias(distance: number): number {
    const { x } = this.#parts.filter;
    return x[RANGE_SCALE]! * distance + x[FADING]! * Math.log(1 + distance) + x[COMMON_BIAS]!;
  }
}
