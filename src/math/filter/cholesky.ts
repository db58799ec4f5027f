/** Cholesky factors and their solves on flat, row-major arrays. Nothing here allocates. */
import { dot } from './rows.js';

/** A pivot below this share of its diagonal is rounding noise: the matrix is no longer positive definite. */
const MIN_PIVOT = 1e-13;

/**
 * Overwrites the lower triangle of an n x n matrix with L, where L L' is the matrix. False if there is none. Each of
 * the `extra` rows behind it, b, becomes the solution of L x = b.
 */
export function factorise(matrix: Float64Array, n: number, extra = 0): boolean {
  const end = (n + extra) * n;
  for (let j = 0; j < n; j++) {
    const rowJ = j * n;
    const diagonal = matrix[rowJ + j]!;
    const pivot = diagonal - dot(matrix, rowJ, matrix, rowJ, j);
    if (!(pivot > MIN_PIVOT * diagonal && pivot > 0)) return false;
    const root = Math.sqrt(pivot);
    const inverse = 1 / root;
    matrix[rowJ + j] = root;
    let a = rowJ + n;
    for (; a + 3 * n < end; a += 4 * n) {
      const b = a + n;
      const c = b + n;
      const d = c + n;
      let sa = matrix[a + j]!;
      let sb = matrix[b + j]!;
      let sc = matrix[c + j]!;
      let sd = matrix[d + j]!;
      for (let k = 0; k < j; k++) {
        const factor = matrix[rowJ + k]!;
        sa -= factor * matrix[a + k]!;
        sb -= factor * matrix[b + k]!;
        sc -= factor * matrix[c + k]!;
        sd -= factor * matrix[d + k]!;
      }
      matrix[a + j] = sa * inverse;
      matrix[b + j] = sb * inverse;
      matrix[c + j] = sc * inverse;
      matrix[d + j] = sd * inverse;
    }
    for (; a < end; a += n) matrix[a + j] = (matrix[a + j]! - dot(matrix, a, matrix, rowJ, j)) * inverse;
  }
  return true;
}

/** Replaces the n numbers of `vector` from `at` on, b, with the solution of L x = b. */
export function solveLower(L: Float64Array, n: number, vector: Float64Array, at: number): void {
  for (let i = 0; i < n; i++) {
    vector[at + i] = (vector[at + i]! - dot(L, i * n, vector, at, i)) / L[i * n + i]!;
  }
}

/** Replaces the n numbers of `vector` from `at` on, b, with the solution of L' x = b. */
export function solveUpper(L: Float64Array, n: number, vector: Float64Array, at: number): void {
  for (let i = n - 1; i >= 0; i--) {
    let sum = vector[at + i]!;
    for (let k = i + 1; k < n; k++) sum -= L[k * n + i]! * vector[at + k]!;
    vector[at + i] = sum / L[i * n + i]!;
  }
}
