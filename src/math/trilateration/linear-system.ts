import { LIMITS } from '../../model/limits.js';

/** A column counts as dependent on those before it when less than this share of the largest is left, squared. */
const DEPENDENT = 1e-22;

/** An overdetermined linear system of at most one row per anchor, on reused arrays. */
export class LinearSystem {
  readonly solution: Float64Array;
  readonly #unknowns: number;
  readonly #cells: Float64Array;
  readonly #upper: Float64Array;

  constructor(unknowns: number) {
    this.#unknowns = unknowns;
    this.solution = new Float64Array(unknowns);
    this.#cells = new Float64Array((unknowns + 1) * LIMITS.anchors);
    this.#upper = new Float64Array((unknowns + 1) * unknowns);
  }

  /** Sets a coefficient. The column after the last unknown is the right-hand side. */
  set(row: number, column: number, value: number): void {
    this.#cells[(this.#unknowns + 1) * row + column] = value;
  }

  /** Least squares by QR (modified Gram-Schmidt), which uses the rows up. An unknown that they do not fix is 0. */
  solve(rows: number): void {
    const { solution } = this;
    const cells = this.#cells;
    const upper = this.#upper;
    const unknowns = this.#unknowns;
    const width = unknowns + 1;
    const end = rows * width;
    let largest = 0;
    for (let k = 0; k < unknowns; k++) {
      let squares = 0;
      for (let i = 0; i < end; i += width) squares += cells[i + k]! ** 2;
      largest = Math.max(largest, squares);
      for (let m = k + 1; m < width; m++) {
        let along = 0;
        if (squares > DEPENDENT * largest) {
          for (let i = 0; i < end; i += width) along += cells[i + k]! * cells[i + m]!;
          along /= squares;
          for (let i = 0; i < end; i += width) cells[i + m]! -= along * cells[i + k]!;
        }
        upper[k * width + m] = along;
      }
    }
    for (let k = unknowns - 1; k >= 0; k--) {
      let value = upper[k * width + unknowns]!;
      for (let m = k + 1; m < unknowns; m++) value -= upper[k * width + m]! * solution[m]!;
      solution[k] = value;
    }
  }
}
