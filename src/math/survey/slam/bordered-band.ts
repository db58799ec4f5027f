import { factorise, solveLower, solveUpper } from '../../filter/cholesky.js';

/** The unknowns that a residual depends on, and how: `[index, derivative, index, derivative, ...]`. */
export type Derivatives = readonly number[];

/** Added to the diagonal, so that an unknown that nothing measures stays where it is. */
const DAMPING = 1e-6;

/**
 * The normal equations of a least-squares problem with a few shared unknowns, which come first, and a long chain of
 * others that touch only their near neighbours. The chain is eliminated first (the Schur complement), so the time
 * grows with its length and not with the cube of that.
 */
export class BorderedBand {
  readonly #shared: number;
  readonly #length: number;
  readonly #width: number;
  /** For each unknown of the chain: its diagonal, and the entries to the right of it. */
  readonly #band: Float64Array;
  /** For every unknown: its entries with the shared ones, and then its right-hand side. */
  readonly #border: Float64Array;
  readonly #factor: Float64Array;

  /** No residual may depend on two unknowns of the chain that are `width` or more apart. */
  constructor(shared: number, length: number, width: number) {
    this.#shared = shared;
    this.#length = length;
    this.#width = width;
    this.#band = new Float64Array(length * width);
    this.#border = new Float64Array((shared + length) * (shared + 1));
    this.#factor = new Float64Array(shared * shared);
  }

  clear(): void {
    this.#band.fill(0);
    this.#border.fill(0);
  }

  /** Asks that the unknowns change so as to explain `residual`. `weight` is one over its variance. */
  add(derivatives: Derivatives, residual: number, weight: number): void {
    const [shared, width, band, border] = [this.#shared, this.#width, this.#band, this.#border];
    for (let a = 0; a < derivatives.length; a += 2) {
      const i = derivatives[a]!;
      const weighted = weight * derivatives[a + 1]!;
      const row = i * (shared + 1);
      border[row + shared]! += weighted * residual;
      for (let b = 0; b < derivatives.length; b += 2) {
        const j = derivatives[b]!;
        if (j < shared) border[row + j]! += weighted * derivatives[b + 1]!;
        else if (i >= shared && j >= i) band[(i - shared) * width + j - i]! += weighted * derivatives[b + 1]!;
      }
    }
  }

  /** The best change of every unknown, or undefined if there is none. It uses up the equations. */
  solve(): Float64Array | undefined {
    const [shared, width, band, border] = [this.#shared, this.#width, this.#band, this.#border];
    for (let i = 0; i < this.#length; i++) this.#eliminate(i);
    const change = new Float64Array(shared + this.#length + width);
    for (let i = 0; i < shared; i++) {
      this.#factor.set(border.subarray(i * (shared + 1), i * (shared + 1) + shared), i * shared);
      this.#factor[i * shared + i]! += DAMPING;
      change[i] = border[i * (shared + 1) + shared]!;
    }
    if (!factorise(this.#factor, shared)) return undefined;
    solveLower(this.#factor, shared, change, 0);
    solveUpper(this.#factor, shared, change, 0);
    for (let i = this.#length - 1; i >= 0; i--) {
      const row = (shared + i) * (shared + 1);
      let rest = border[row + shared]!;
      for (let j = 0; j < shared; j++) rest -= border[row + j]! * change[j]!;
      for (let k = 1; k < width; k++) rest -= band[i * width + k]! * change[shared + i + k]!;
      change[shared + i] = rest / band[i * width]!;
    }
    return change.subarray(0, shared + this.#length);
  }

  /** The variance of a shared unknown, after `solve`. */
  variance(index: number): number {
    const column = new Float64Array(this.#shared);
    column[index] = 1;
    solveLower(this.#factor, this.#shared, column, 0);
    return column.reduce((total, value) => total + value * value, 0);
  }

  #eliminate(i: number): void {
    const [shared, width, band, border] = [this.#shared, this.#width, this.#band, this.#border];
    const pivot = (band[i * width]! += DAMPING);
    const row = (shared + i) * (shared + 1);
    for (let k = 1; k < width && i + k < this.#length; k++) {
      const share = band[i * width + k]! / pivot;
      if (share === 0) continue;
      const other = row + k * (shared + 1);
      for (let j = k; j < width; j++) band[(i + k) * width + j - k]! -= share * band[i * width + j]!;
      for (let j = 0; j <= shared; j++) border[other + j]! -= share * border[row + j]!;
    }
    // Only the lower triangle of the shared block is factorised.
    for (let k = 0; k < shared; k++) {
      const share = border[row + k]! / pivot;
      if (share === 0) continue;
      const other = k * (shared + 1);
      for (let j = 0; j <= k; j++) border[other + j]! -= share * border[row + j]!;
      border[other + shared]! -= share * border[row + shared]!;
    }
  }
}
