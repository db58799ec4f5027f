import type { Point } from '../../../model/setup.js';
import { clamp, wrapAngle } from '../../../model/units.js';
import { PARAMETERS } from './parameters.js';

/** Directions round the chair that have a weight. Bearings between two are interpolated. */
const DIRECTIONS = 16;
const [BASE, RECENT, FIRST_DIRECTION] = [0, 1, 2];
const FIRST_ANCHOR = FIRST_DIRECTION + DIRECTIONS;

const N = PARAMETERS.nlos;

/** The weights that the last `prior` used, and by how much. */
const used = Int32Array.of(BASE, RECENT, 0, 0, 0);
const features = Float64Array.of(1, 0, 1, 0, 0);

/**
 * The chance that the path to an anchor is blocked: an online logistic regression on the anchor, on whether its
 * last ranges were blocked, and on its bearing from the chair.
 */
export class NlosClassifier {
  readonly #weights: number[];
  readonly #variances: number[];
  readonly #priorVariances: readonly number[];

  private constructor(weights: number[], variances: number[], priorVariances: readonly number[]) {
    this.#weights = weights;
    this.#variances = variances;
    this.#priorVariances = priorVariances;
  }

  /** The athlete sits over the axle, so a tag that is away from it starts with a shadow on that side. */
  static forTag(tag: Point, anchors: number): NlosClassifier {
    const outside = Math.min(1, Math.hypot(tag.x, tag.y) / N.bodyRadius);
    const body = Math.atan2(-tag.y, -tag.x);
    const shadow = Array.from({ length: DIRECTIONS }, (_, i) => {
      const off = wrapAngle((2 * Math.PI * i) / DIRECTIONS - body);
      return outside * N.body * Math.exp(-((off / N.bodyWidth) ** 2));
    });
    const perAnchor = (value: number): number[] => new Array<number>(anchors).fill(value);
    const variances = [
      N.variance,
      N.variance,
      ...shadow.map(() => N.directionVariance + outside * N.variance),
      ...perAnchor(N.directionVariance),
    ];
    return new NlosClassifier([N.base, N.recent, ...shadow, ...perAnchor(0)], variances.slice(), variances);
  }

  clone(): NlosClassifier {
    return new NlosClassifier(this.#weights.slice(), this.#variances.slice(), this.#priorVariances);
  }

  /** `bearing` is the anchor's, in radians from the chair's forward direction, if the heading is known. */
  prior(anchor: number, recent: number, bearing: number | undefined): number {
    const turns = (bearing ?? 0) / (2 * Math.PI);
    const place = (turns - Math.floor(turns)) * DIRECTIONS;
    const before = Math.floor(place);
    features[1] = recent;
    used[2] = FIRST_ANCHOR + anchor;
    used[3] = FIRST_DIRECTION + (before % DIRECTIONS);
    used[4] = FIRST_DIRECTION + ((before + 1) % DIRECTIONS);
    features[3] = bearing === undefined ? 0 : 1 - (place - before);
    features[4] = bearing === undefined ? 0 : place - before;
    let odds = 0;
    for (let k = 0; k < used.length; k++) odds += this.#weights[used[k]!]! * features[k]!;
    return clamp(1 / (1 + Math.exp(-odds)), 0.005, 0.97);
  }

  /** Learns from how likely the range that `prior` was last asked about turned out to be blocked. */
  learn(prior: number, posterior: number): void {
    const variances = this.#variances;
    // About half of what a certain label would tell: small biases hide in the noise.
    const information = 0.5 * prior * (1 - prior);
    let spread = 0;
    for (let k = 0; k < used.length; k++) spread += variances[used[k]!]! * features[k]! ** 2;
    const damping = 1 / (1 + information * spread);
    for (let k = 0; k < used.length; k++) {
      const at = used[k]!;
      const gain = variances[at]! * features[k]!;
      const most = this.#priorVariances[at]!;
      this.#weights[at] = clamp(this.#weights[at]! + gain * (posterior - prior) * damping, -6, 6);
      variances[at] = Math.min(most, variances[at]! - gain * gain * information * damping + N.drift * most);
    }
  }
}
