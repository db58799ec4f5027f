import { clamp } from '../../model/units.js';
import type { MeasurementModel, MotionModel } from './models.js';
import { combineRows } from './rows.js';
import { UnscentedFilter } from './unscented-filter.js';

/** What is assumed about a noise level before any data. */
export interface NoisePrior {
  readonly level: number;
  /** It stays between these multiples of `level`. */
  readonly lowest: number;
  readonly highest: number;
  /** Variance of its logarithm. */
  readonly doubt: number;
}

/** Variance that the logarithm of a level gains with each measurement, so that it keeps following the data. */
const LEVEL_DRIFT = 2e-5;
/** The most that one measurement changes the logarithm of a level. */
const MAX_STEP = 0.15;

/**
 * A process noise level that is learnt by recursive maximum likelihood. It carries the derivatives of the filter's
 * mean and covariance with respect to the logarithm of the level; with them each innovation says whether a higher
 * level would have made it likelier.
 */
export class LearntNoise {
  level: number;
  /** Whether it takes part at present. An idle level costs nothing. */
  active = false;
  /** Whether the level is kept as it is, because the present says nothing about it. */
  frozen = false;
  readonly dx: Float64Array;
  readonly dP: Float64Array;
  readonly #prior: NoisePrior;
  #doubt: number;

  constructor(n: number, prior: NoisePrior) {
    this.level = prior.level;
    this.#prior = prior;
    this.#doubt = prior.doubt;
    this.dx = new Float64Array(n);
    this.dP = new Float64Array(n * n);
  }

  /** Stops it until noise is next added with it. */
  rest(): void {
    this.active = false;
    this.dx.fill(0);
    this.dP.fill(0);
  }

  /** Takes over what another has learnt. */
  adopt(other: LearntNoise): void {
    this.level = other.level;
    this.#doubt = other.#doubt;
  }

  /** Keeps the level at or below a value. */
  cap(most: number): void {
    this.level = Math.min(this.level, most);
  }

  /** One Fisher scoring step. */
  learn(gradient: number, information: number): void {
    const { level, lowest, highest, doubt } = this.#prior;
    this.#doubt = Math.min(doubt, 1 / (1 / this.#doubt + information) + LEVEL_DRIFT);
    const step = clamp(this.#doubt * gradient, -MAX_STEP, MAX_STEP);
    this.level = clamp(this.level * Math.exp(step), level * lowest, level * highest);
  }
}

/** An unscented filter that learns its process noise levels from the measurements that go through `correct`. */
export class SelfTuningFilter extends UnscentedFilter {
  // Undefined while the base class's constructor runs.
  private readonly noises: LearntNoise[] | undefined = [];
  readonly #product = new Float64Array(this.n * this.n);
  #reads: readonly number[] = [];
  /** Whether measurements change the levels. Turn it off while the models are known not to hold. */
  learning = true;

  /** A new noise level for this filter to learn. */
  learnt(prior: NoisePrior): LearntNoise {
    const noise = new LearntNoise(this.n, prior);
    this.noises?.push(noise);
    return noise;
  }

  /** Takes over the levels that another filter with the same models has learnt. */
  adopt(other: SelfTuningFilter): void {
    other.noises?.forEach((noise, i) => this.noises?.[i]?.adopt(noise));
  }

  /** Returns the function that puts the learnt levels back to what they are now. */
  saveLevels(): () => void {
    const saved = (this.noises ?? []).map((noise) => [noise, noise.level] as const);
    return () => saved.forEach(([noise, level]) => (noise.level = level));
  }

  /** Adds `weight` times a learnt level, and any `known` amount, to the covariance of two states. */
  addLearntNoise(noise: LearntNoise, i: number, j: number, weight: number, known = 0): void {
    const amount = noise.level * weight;
    this.addNoise(i, j, amount + known);
    noise.active = true;
    noise.dP[j * this.n + i] = noise.dP[i * this.n + j] = noise.dP[i * this.n + j]! + amount;
  }

  override predict(model: MotionModel): void {
    super.predict(model);
    for (const noise of this.noises ?? []) if (noise.active) this.#move(noise, model);
  }

  override scale(i: number, factor: number): void {
    super.scale(i, factor);
    const { n } = this;
    for (const { active, dx, dP } of this.noises ?? []) {
      if (!active) continue;
      const variance = dP[i * n + i]! * factor * factor;
      dx[i] = dx[i]! * factor;
      for (let j = 0; j < n; j++) dP[j * n + i] = dP[i * n + j] = dP[i * n + j]! * factor;
      dP[i * n + i] = variance;
    }
  }

  override expect(model: MeasurementModel): void {
    super.expect(model);
    this.#reads = model.reads;
  }

  override correct(score: number, information: number): void {
    for (const noise of this.noises ?? []) if (noise.active) this.#learn(noise, score, information);
    super.correct(score, information);
  }

  /** dx = A dx and dP = A dP A', with A the slope of the step. */
  #move({ dx, dP }: LearntNoise, { reads, writes, size }: MotionModel): void {
    const { n } = this;
    const A = this.transform.slope;
    const product = this.#product;
    const m = reads.length;
    for (let k = 0; k < size; k++) {
      let sum = 0;
      for (let j = 0; j < m; j++) sum += A[k * m + j]! * dx[reads[j]!]!;
      product[k] = sum;
    }
    for (let k = 0; k < size; k++) dx[writes[k]!] = product[k]!;
    for (let k = 0; k < size; k++) combineRows(product, k * n, dP, n, reads, A, k * m);
    for (let k = 0; k < size; k++) {
      const state = writes[k]!;
      for (let i = 0; i < n; i++) dP[state * n + i] = dP[i * n + state] = product[k * n + i]!;
    }
    for (let a = 0; a < size; a++) {
      for (let b = 0; b <= a; b++) {
        let sum = 0;
        for (let j = 0; j < m; j++) sum += A[b * m + j]! * product[a * n + reads[j]!]!;
        dP[writes[a]! * n + writes[b]!] = dP[writes[b]! * n + writes[a]!] = sum;
      }
    }
  }

  /** Differentiates the Kalman update, and the log likelihood of its innovation. */
  #learn(noise: LearntNoise, score: number, curvature: number): void {
    const { n, cross } = this;
    const { dx, dP } = noise;
    const H = this.transform.slope;
    const reads = this.#reads;
    const dCross = this.#product;
    const m = reads.length;
    combineRows(dCross, 0, dP, n, reads, H, 0);
    let dExpected = 0;
    let dS = 0;
    for (let j = 0; j < m; j++) {
      dExpected += H[j]! * dx[reads[j]!]!;
      dS += H[j]! * dCross[reads[j]!]!;
    }
    const information = Math.max(curvature, 0);
    if (this.learning && !noise.frozen)
      noise.learn(
        score * dExpected + 0.5 * (score * score - curvature) * dS,
        information * dExpected * dExpected + 0.5 * (information * dS) ** 2,
      );
    const dScore = -information * (dExpected + score * dS);
    for (let i = 0; i < n; i++) {
      dx[i] = dx[i]! + dCross[i]! * score + cross[i]! * dScore;
      dCross[i] = information * (dCross[i]! - 0.5 * information * dS * cross[i]!);
      const c = cross[i]!;
      const d = dCross[i]!;
      for (let j = 0; j <= i; j++)
        dP[j * n + i] = dP[i * n + j] = dP[i * n + j]! - d * cross[j]! - c * dCross[j]!;
    }
  }
}
