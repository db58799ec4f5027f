import type { BackwardLink, Gaussian } from './models.js';

/**
 * The backward pass of the Rauch-Tung-Striebel smoother. It starts from the filter's newest distribution, and each
 * `stepBack` turns it into the smoothed distribution one mark earlier.
 */
export class BackwardPass implements Gaussian {
  /** Scratch: read it before the next step. */
  readonly mean: number[];
  readonly covariance: number[];
  readonly #product: number[] = [];
  readonly #moved: number[] = [];

  constructor(newest: Gaussian) {
    this.mean = newest.mean.slice();
    this.covariance = newest.covariance.slice();
  }

  /** x = offset + G x and P = spread + G P G', for the states that changed. */
  stepBack({ changed, gain, offset, spread }: BackwardLink): void {
    const { mean: x, covariance: P } = this;
    const GP = this.#product;
    const moved = this.#moved;
    const n = x.length;
    const rows = changed.length;
    for (let a = 0; a < rows; a++) {
      const row = a * n;
      let value = offset[a]!;
      for (let i = 0; i < n; i++) {
        value += gain[row + i]! * x[i]!;
        let sum = 0;
        for (let j = 0, at = i * n; j < n; j++) sum += gain[row + j]! * P[at + j]!;
        GP[row + i] = sum;
      }
      moved[a] = value;
    }
    for (let a = 0; a < rows; a++) {
      const state = changed[a]!;
      x[state] = moved[a]!;
      for (let i = 0; i < n; i++) P[state * n + i] = P[i * n + state] = GP[a * n + i]!;
    }
    for (let a = 0; a < rows; a++) {
      for (let b = 0; b <= a; b++) {
        let sum = spread[a * rows + b]!;
        for (let j = 0; j < n; j++) sum += GP[a * n + j]! * gain[b * n + j]!;
        P[changed[a]! * n + changed[b]!] = P[changed[b]! * n + changed[a]!] = sum;
      }
    }
  }
}
