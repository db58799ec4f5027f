/** Cholesky factors and their solves on flat, row-major arrays. Nothing here allocates. */

/** A pivot below this share of its diagonal is rounding noise: the matrix is no longer positive definite. */
const MIN_PIVOT = 1e-13;

/** Overwrites the lower triangle of an n x n matrix with L, where L L' is the matrix. False if there is none. */
export function factorise(matrix: Float64Array, n: number): boolean {
  for (let j = 0; j < n; j++) {
    const rowJ = j * n;
    const diagonal = matrix[rowJ + j]!;
    let pivot = diagonal;
    for (let k = 0; k < j; k++) pivot -= matrix[rowJ + k]! * matrix[rowJ + k]!;
    if (!(pivot > MIN_PIVOT * diagonal && pivot > 0)) return false;
    const root = Math.sqrt(pivot);
    const inverse = 1 / root;
    matrix[rowJ + j] = root;
    for (let i = j + 1; i < n; i++) {
      const rowI = i * n;
      let sum = matrix[rowI + j]!;
      for (let k = 0; k < j; k++) sum -= matrix[rowI + k]! * matrix[rowJ + k]!;
      matrix[rowI + j] = sum * inverse;
    }
  }
  return true;
}

/** Replaces the n numbers of `vector` from `at` on, b, with the solution of L x = b. */
export function solveLower(L: Float64Array, n: number, vector: Float64Array, at: number): void {
  for (let i = 0; i < n; i++) {
    const row = i * n;
    let sum = vector[at + i]!;
    for (let k = 0; k < i; k++) sum -= L[row + k]! * vector[at + k]!;
    vector[at + i] = sum / L[row + i]!;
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
