import type { Gaussian, SmootherGain } from './models.js';
import { dot, multiplySymmetric } from './rows.js';

/**
 * The backward pass of the Rauch-Tung-Striebel smoother. It starts from the filter's newest distribution, and each
 * `stepBack` turns it into the smoothed distribution one mark earlier.
 */
export class BackwardPass implements Gaussian {
  /** Scratch: read it before the next step. */
  readonly mean: Float64Array;
  readonly covariance: Float64Array;
  readonly #GP: Float64Array;
  readonly #moved: Float64Array;

  constructor(n: number) {
    this.mean = new Float64Array(n);
    this.covariance = new Float64Array(n * n);
    this.#GP = new Float64Array(n * n);
    this.#moved = new Float64Array(n);
  }

  startFrom({ mean, covariance }: Gaussian): this {
    this.mean.set(mean);
    this.covariance.set(covariance);
    return this;
  }

  /** x = offset + G x and P = covariance + G P G', for the states that changed. */
  stepBack({ changed, width, numbers: G }: SmootherGain): void {
    const { mean: x, covariance: P } = this;
    const GP = this.#GP;
    const moved = this.#moved;
    const n = x.length;
    const rows = changed.length;
    multiplySymmetric(GP, G, rows, width, P, n);
    for (let a = 0; a < rows; a++) moved[a] = G[rows * width + a]! + dot(G, a * width, x, 0, width);
    for (let a = 0; a < rows; a++) {
      const state = changed[a]!;
      x[state] = moved[a]!;
      for (let i = 0; i < n; i++) P[state * n + i] = P[i * n + state] = GP[a * n + i]!;
    }
    for (let a = 0, at = rows * (width + 1); a < rows; a++) {
      for (let b = 0; b <= a; b++) {
        const value = G[at++]! + dot(GP, a * n, G, b * width, width);
        P[changed[a]! * n + changed[b]!] = P[changed[b]! * n + changed[a]!] = value;
      }
    }
  }
}
