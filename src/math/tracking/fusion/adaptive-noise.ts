import { clamp } from '../../../model/units.js';
import type { Linearisation } from '../../filter/linearisation.js';
import { PARAMETERS, type NoisePrior } from './parameters.js';

const slopes = new Float64Array(8);
const dCross = new Float64Array(8);

/** A process noise level that is learnt by recursive maximum likelihood. */
export class NoiseLevel {
  level = NaN;
  readonly #prior: NoisePrior;
  #logVariance = NaN;

  constructor(prior: NoisePrior) {
    this.#prior = prior;
    this.level = prior.level;
    this.#logVariance = prior.logVariance;
  }

  clone(): NoiseLevel {
    const copy = new NoiseLevel(this.#prior);
    copy.level = this.level;
    copy.#logVariance = this.#logVariance;
    return copy;
  }

  /** One Fisher scoring step on the level's logarithm. */
  learn(gradient: number, information: number): void {
    const { level, logVariance } = this.#prior;
    const { span, drift, maxStep } = PARAMETERS.noise;
    this.#logVariance = Math.min(logVariance, 1 / (1 / this.#logVariance + information) + drift);
    const step = clamp(this.#logVariance * gradient, -maxStep, maxStep);
    this.level = clamp(this.level * Math.exp(step), level / span, level * span);
  }
}

/**
 * The derivatives of the filter's mean and covariance with respect to the logarithm of a noise level. With them each
 * innovation says whether a higher level would have made it likelier. They are carried only for the few states that
 * the noise acts on: that costs a little of the learning's speed, but leaves the right level as its fixed point.
 */
export class Sensitivity {
  /** Whether any noise has been added since it was cleared. */
  active = false;
  readonly #first: number;
  readonly #size: number;
  /** The covariance's derivative row by row, and then the mean's. */
  #d: number[];

  constructor(first: number, size: number) {
    this.#first = first;
    this.#size = size;
    this.#d = new Array<number>(size * (size + 1)).fill(0);
  }

  clone(): Sensitivity {
    const copy = new Sensitivity(this.#first, this.#size);
    copy.active = this.active;
    copy.#d = this.#d.slice();
    return copy;
  }

  clear(): void {
    this.active = false;
    this.#d.fill(0);
  }

  addNoise(i: number, j: number, amount: number): void {
    const d = this.#d;
    const n = this.#size;
    const at = (i - this.#first) * n + j - this.#first;
    d[(j - this.#first) * n + i - this.#first] = d[at] = d[at]! + amount;
    this.active = true;
  }

  /** Follows a step in which one state is replaced by a function of the state. */
  replace(state: number, line: Linearisation): void {
    if (!this.active) return;
    const d = this.#d;
    const n = this.#size;
    const at = state - this.#first;
    this.#multiply(line);
    let variance = 0;
    for (let i = 0; i < n; i++) {
      variance += slopes[i]! * dCross[i]!;
      d[i * n + at] = d[at * n + i] = dCross[i]!;
    }
    d[at * n + at] = variance;
    d[n * n + at] = dCross[n]!;
  }

  /** Differentiates a Kalman update, and tells `level` of the innovation's likelihood. */
  update(
    line: Linearisation,
    cross: Float64Array,
    score: number,
    curvature: number,
    level?: NoiseLevel,
  ): void {
    if (!this.active) return;
    const d = this.#d;
    const n = this.#size;
    const first = this.#first;
    this.#multiply(line);
    const dExpected = dCross[n]!;
    const information = Math.max(curvature, 0);
    let dS = 0;
    for (let i = 0; i < n; i++) dS += slopes[i]! * dCross[i]!;
    // No noise accounts for more than the whole variance. Leaving out the other states can make it seem so.
    if (!(Math.abs(dS) * information < 2)) {
      this.clear();
      return;
    }
    const gradient = score * dExpected + 0.5 * (score * score - curvature) * dS;
    const fisher = information * dExpected * dExpected + 0.5 * (information * dS) ** 2;
    level?.learn(gradient, fisher);
    const dScore = -information * (dExpected + score * dS);
    for (let i = 0; i < n; i++) {
      const c = cross[first + i]!;
      d[n * n + i] = d[n * n + i]! + dCross[i]! * score + c * dScore;
      const e = (dCross[i] = information * (dCross[i]! - 0.5 * information * dS * c));
      for (let j = 0; j <= i; j++)
        d[j * n + i] = d[i * n + j] = d[i * n + j]! - e * cross[first + j]! - c * dCross[j]!;
    }
  }

  /** Leaves the line's slopes along our states in `slopes`, and the derivatives times those in `dCross`. */
  #multiply({ states, slopes: all, count }: Linearisation): void {
    const d = this.#d;
    const n = this.#size;
    for (let i = 0; i <= n; i++) slopes[i] = dCross[i] = 0;
    for (let k = 0; k < count; k++) {
      const j = states[k]! - this.#first;
      if (j < 0 || j >= n) continue;
      const slope = all[k]!;
      slopes[j] = slopes[j]! + slope;
      for (let i = 0; i <= n; i++) dCross[i] = dCross[i]! + slope * d[i * n + j]!;
    }
  }
}
