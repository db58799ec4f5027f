import type { Point } from '../../../model/setup.js';
import { clamp, wrapAngle } from '../../../model/units.js';

/** Directions round the chair that have a weight. Bearings between two are interpolated. */
const DIRECTIONS = 16;
/** Prior log odds of a blocked path: anywhere, and in addition through the athlete's body. */
const BASE = -2.2;
const BODY = 2;
/** Radians to each side of the body's direction at which its prior has fallen to a third. */
const BODY_WIDTH = 0.7;
/** Metres from the axle at which a tag is clearly outside the athlete's body. */
const BODY_RADIUS = 0.15;
/** Prior variances of the weights. The directions' is small without a body in the way, so they must earn it. */
const DOUBT = {
  base: 1,
  recent: 2,
  anchor: 0.3,
  direction: 0.2,
  withBody: 1.5,
};
/** The share of its prior variance that a weight regains with each range that bears on it. */
const DRIFT = 2e-4;
const MAX_CHANCE = 0.97;
const RECENT = 1.5;
const [BASE_AT, RECENT_AT, FIRST_DIRECTION] = [0, 1, 2];

/**
 * The chance that the path to an anchor is blocked: an online logistic regression on the anchor, on whether its
 * last ranges were blocked, and on its bearing from the chair. The athlete sits over the axle, so a tag that is
 * away from it starts with a shadow on that side.
 */
export class Shadow {
  readonly #weights: Float64Array;
  readonly #doubts: Float64Array;
  readonly #priorDoubts: Float64Array;
  /** For each anchor, how blocked its last ranges were. */
  readonly #recent: Float64Array;
  /** The weights that the last `chance` used, and by how much. */
  readonly #used = [BASE_AT, RECENT_AT, 0, 0, 0];
  readonly #features = [1, 0, 1, 0, 0];
  #chance = 0;
  #anchor = 0;

  constructor(tag: Point, anchors: number) {
    const outside = Math.min(1, Math.hypot(tag.x, tag.y) / BODY_RADIUS);
    const body = Math.atan2(-tag.y, -tag.x);
    const directions = Array.from({ length: DIRECTIONS }, (_, i) =>
      wrapAngle((2 * Math.PI * i) / DIRECTIONS - body),
    );
    const shadow = directions.map((off) => outside * BODY * Math.exp(-((off / BODY_WIDTH) ** 2)));
    this.#weights = Float64Array.of(BASE, RECENT, ...shadow, ...new Float64Array(anchors));
    this.#priorDoubts = Float64Array.of(
      DOUBT.base,
      DOUBT.recent,
      ...directions.map(() => DOUBT.direction + outside * DOUBT.withBody),
      ...new Float64Array(anchors).fill(DOUBT.anchor),
    );
    this.#doubts = this.#priorDoubts.slice();
    this.#recent = new Float64Array(anchors);
  }

  adopt(other: Shadow): void {
    this.#weights.set(other.#weights);
    this.#doubts.set(other.#doubts);
  }

  /** `bearing` is the anchor's, in radians from the chair's forward direction, if the heading is known. */
  chance(anchor: number, bearing: number | undefined): number {
    const used = this.#used;
    const features = this.#features;
    const place = ((wrapAngle(bearing ?? 0) / (2 * Math.PI) + 1) % 1) * DIRECTIONS;
    const before = Math.floor(place);
    features[1] = this.#recent[anchor]!;
    used[2] = FIRST_DIRECTION + DIRECTIONS + anchor;
    used[3] = FIRST_DIRECTION + before;
    used[4] = FIRST_DIRECTION + ((before + 1) % DIRECTIONS);
    features[3] = bearing === undefined ? 0 : 1 - (place - before);
    features[4] = bearing === undefined ? 0 : place - before;
    let odds = 0;
    for (let k = 0; k < used.length; k++) odds += this.#weights[used[k]!]! * features[k]!;
    this.#anchor = anchor;
    return (this.#chance = clamp(1 / (1 + Math.exp(-odds)), 0.005, MAX_CHANCE));
  }

  /** Learns from how likely the range that `chance` was last asked about turned out to be blocked. */
  learn(blocked: number): void {
    const used = this.#used;
    const features = this.#features;
    const doubts = this.#doubts;
    const gradient = blocked - this.#chance;
    // About half of what a certain label would tell: short excesses hide in the noise.
    const information = 0.5 * this.#chance * (1 - this.#chance);
    let spread = 0;
    for (let k = 0; k < used.length; k++) spread += doubts[used[k]!]! * features[k]! ** 2;
    const damping = 1 / (1 + information * spread);
    for (let k = 0; k < used.length; k++) {
      const at = used[k]!;
      const gain = doubts[at]! * features[k]!;
      const prior = this.#priorDoubts[at]!;
      this.#weights[at] = clamp(this.#weights[at]! + gain * gradient * damping, -6, 6);
      doubts[at] = Math.min(prior, doubts[at]! - gain * gain * information * damping + DRIFT * prior);
    }
    this.#recent[this.#anchor] = 0.5 * (this.#recent[this.#anchor]! + blocked);
  }
}
