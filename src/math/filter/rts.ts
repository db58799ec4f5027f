import type { SmootherGain, Gaussian } from './models.js';
import { combineRows, dot } from './rows.js';

/**
 * The backward pass of the Rauch-Tung-Striebel smoother. It starts from the filter's newest distribution, and each
 * `stepBack` turns it into the smoothed distribution one mark earlier.
 */
export class BackwardPass implements Gaussian {
  /** Scratch: read it before the next step. */
  readonly mean: Float64Array;
  readonly covariance: Float64Array;
  readonly #G: Float64Array;
  readonly #GP: Float64Array;
  readonly #moved: Float64Array;
  /** The states that a row of the gain depends on, and by how much. Those that no model uses at present drop out. */
  readonly #used: Int32Array;
  readonly #weights: Float64Array;

  constructor(n: number) {
    this.mean = new Float64Array(n);
    this.covariance = new Float64Array(n * n);
    this.#G = new Float64Array(n * n);
    this.#GP = new Float64Array(n * n);
    this.#moved = new Float64Array(n);
    this.#used = new Int32Array(n);
    this.#weights = new Float64Array(n);
  }

  startFrom({ mean, covariance }: Gaussian): this {
    this.mean.set(mean);
    this.covariance.set(covariance);
    return this;
  }

  /** x = offset + G x and P = spread + G P G', for the states that changed. */
  stepBack({ changed, gain, offset, spread }: SmootherGain): void {
    const { mean: x, covariance: P } = this;
    const G = this.#G;
    const GP = this.#GP;
    const moved = this.#moved;
    const used = this.#used;
    const weights = this.#weights;
    const n = x.length;
    const rows = changed.length;
    // States that were added later play no part.
    const width = gain.length / rows;
    for (let a = 0; a < rows; a++) {
      let count = 0;
      for (let j = 0; j < width; j++) {
        const weight = (G[a * n + j] = gain[a * width + j]!);
        if (weight === 0) continue;
        used[count] = j;
        weights[count++] = weight;
      }
      moved[a] = offset[a]! + dot(G, a * n, x, 0, width);
      combineRows(GP, a * n, P, n, n, used, weights, count);
    }
    for (let a = 0; a < rows; a++) {
      const state = changed[a]!;
      x[state] = moved[a]!;
      for (let i = 0; i < n; i++) P[state * n + i] = P[i * n + state] = GP[a * n + i]!;
    }
    for (let a = 0; a < rows; a++) {
      for (let b = 0; b <= a; b++) {
        const value = spread[a * rows + b]! + dot(GP, a * n, G, b * n, width);
        P[changed[a]! * n + changed[b]!] = P[changed[b]! * n + changed[a]!] = value;
      }
    }
  }
}
