import { factorise, solveUpper } from './cholesky.js';
import { dot } from './rows.js';
import { NOT_FINITE, type StateFunction } from './models.js';

/** Van der Merwe's scaled sigma points with alpha 1, beta 2 and kappa 3 - n: sqrt(3) deviations from the mean. */
const SPREAD_SQUARED = 3;
const SPREAD = Math.sqrt(SPREAD_SQUARED);
const BETA_MINUS_ALPHA_SQUARED = 1;
/** The smallest variance that a repair leaves. */
const MIN_VARIANCE = 1e-12;

/** Enlarges some states' variances, ten times more with each attempt, until they outweigh the covariances. */
export function repair(P: Float64Array, stride: number, states: Iterable<number>, attempt: number): void {
  if (attempt > 40) throw new RangeError(NOT_FINITE);
  for (const i of states) {
    const at = i * (stride + 1);
    P[at] = Math.max(Math.abs(P[at]!), MIN_VARIANCE) * (1 + 10 ** (attempt - 9));
  }
}

/**
 * Passes a normal distribution through a function by sigma points. Besides the result's mean and covariance it
 * gives the slope of the best linear fit, from which follows the covariance with any state that was not read.
 * The results are scratch arrays that the next call overwrites.
 */
export class UnscentedTransform {
  readonly mean: Float64Array;
  /** size x size. */
  readonly covariance: Float64Array;
  /** A: for each output, its slope along each state that was read. */
  readonly slope: Float64Array;
  /** The part of the first output's variance that its slope does not explain. */
  residual = 0;

  readonly #root: Float64Array;
  readonly #point: Float64Array;
  readonly #plus: Float64Array;
  readonly #minus: Float64Array;
  readonly #secondOrder: Float64Array;
  readonly #shift: Float64Array;

  /** `n` bounds both the states and a function's outputs. */
  constructor(n: number) {
    this.mean = new Float64Array(n);
    this.covariance = new Float64Array(n * n);
    this.slope = new Float64Array(n * n);
    this.#root = new Float64Array(n * n);
    this.#point = new Float64Array(n);
    this.#plus = new Float64Array(n);
    this.#minus = new Float64Array(n);
    this.#secondOrder = new Float64Array(n * n);
    this.#shift = new Float64Array(n);
  }

  /** False if the covariance P of the states read was not positive definite, and had to be mended first. */
  apply(f: StateFunction, x: Float64Array, P: Float64Array, stride: number): boolean {
    const { reads, size } = f;
    const m = reads.length;
    const { mean, covariance, slope } = this;
    const L = this.#root;
    const point = this.#point;
    const plus = this.#plus;
    const minus = this.#minus;
    const secondOrder = this.#secondOrder;
    const shift = this.#shift;

    let attempt = 0;
    for (;;) {
      for (let i = 0; i < m; i++) {
        const state = reads[i]!;
        point[state] = x[state]!;
        for (let j = 0; j <= i; j++) L[i * m + j] = P[state * stride + reads[j]!]!;
      }
      if (factorise(L, m)) break;
      repair(P, stride, reads, attempt++);
    }

    // Each pair of sigma points splits into an odd part (the slope) and an even part (the second order).
    f.evaluate(point, mean);
    for (let k = 0; k < size; k++) shift[k] = 0;
    for (let j = m - 1; j >= 0; j--) {
      for (let i = j; i < m; i++) point[reads[i]!] = x[reads[i]!]! + SPREAD * L[i * m + j]!;
      f.evaluate(point, plus);
      for (let i = j; i < m; i++) point[reads[i]!] = x[reads[i]!]! - SPREAD * L[i * m + j]!;
      f.evaluate(point, minus);
      for (let k = 0; k < size; k++) {
        const even = (plus[k]! + minus[k]!) / 2 - mean[k]!;
        slope[k * m + j] = (plus[k]! - minus[k]!) * (0.5 / SPREAD);
        secondOrder[k * m + j] = even * (1 / SPREAD);
        shift[k] = shift[k]! + even * (1 / SPREAD_SQUARED);
      }
    }

    this.residual = BETA_MINUS_ALPHA_SQUARED * shift[0]! ** 2 + dot(secondOrder, 0, secondOrder, 0, m);
    // The weighted sum over the sigma points, rearranged as a sum of squares so that it cannot go negative.
    for (let a = 0; a < size; a++) {
      for (let b = 0; b <= a; b++) {
        let sum = BETA_MINUS_ALPHA_SQUARED * shift[a]! * shift[b]!;
        for (let j = 0; j < m; j++) {
          sum += slope[a * m + j]! * slope[b * m + j]! + secondOrder[a * m + j]! * secondOrder[b * m + j]!;
        }
        covariance[a * size + b] = covariance[b * size + a] = sum;
      }
    }
    for (let k = 0; k < size; k++) {
      mean[k] = mean[k]! + shift[k]!;
      solveUpper(L, m, slope, k * m);
    }
    return attempt === 0;
  }
}
