/** The innermost loops of the filter and the smoother. They take several terms per turn, which nearly halves their cost. */

/** The sum of a[i] * b[i] over n numbers, each array from its own start. */
export function dot(a: Float64Array, aAt: number, b: Float64Array, bAt: number, n: number): number {
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 1 < n; i += 2) {
    even += a[aAt + i]! * b[bAt + i]!;
    odd += a[aAt + i + 1]! * b[bAt + i + 1]!;
  }
  return i < n ? even + odd + a[aAt + i]! * b[bAt + i]! : even + odd;
}

/**
 * Writes to `out` the product of A, with `rows` rows of `width`, and the first `width` rows of the symmetric n x n
 * matrix P. It works in blocks of 2 x 4, which reads each number far less often.
 */
export function multiplySymmetric(
  out: Float64Array,
  A: Float64Array,
  rows: number,
  width: number,
  P: Float64Array,
  n: number,
): void {
  for (let row = 0; row < rows; row += 2) {
    const next = Math.min(row + 1, rows - 1);
    const a = row * width;
    const b = next * width;
    for (let from = 0; from < n; from += 4) {
      const [i, j, k, l] = [
        from,
        Math.min(from + 1, n - 1),
        Math.min(from + 2, n - 1),
        Math.min(from + 3, n - 1),
      ];
      const [pi, pj, pk, pl] = [i * n, j * n, k * n, l * n];
      let [ai, aj, ak, al, bi, bj, bk, bl] = [0, 0, 0, 0, 0, 0, 0, 0];
      for (let m = 0; m < width; m++) {
        const ga = A[a + m]!;
        const gb = A[b + m]!;
        let p = P[pi + m]!;
        ai += ga * p;
        bi += gb * p;
        p = P[pj + m]!;
        aj += ga * p;
        bj += gb * p;
        p = P[pk + m]!;
        ak += ga * p;
        bk += gb * p;
        p = P[pl + m]!;
        al += ga * p;
        bl += gb * p;
      }
      out[row * n + i] = ai;
      out[row * n + j] = aj;
      out[row * n + k] = ak;
      out[row * n + l] = al;
      out[next * n + i] = bi;
      out[next * n + j] = bj;
      out[next * n + k] = bk;
      out[next * n + l] = bl;
    }
  }
}

/** Writes to `out`, from `outAt` on, the sum of `count` chosen rows of a matrix, each n long and times its weight. */
export function combineRows(
  out: Float64Array,
  outAt: number,
  matrix: Float64Array,
  stride: number,
  n: number,
  rows: Int32Array,
  weights: Float64Array,
  count: number,
): void {
  for (let i = 0; i < n; i++) out[outAt + i] = 0;
  let j = 0;
  for (; j + 3 < count; j += 4) {
    const a = rows[j]! * stride;
    const b = rows[j + 1]! * stride;
    const c = rows[j + 2]! * stride;
    const d = rows[j + 3]! * stride;
    const wa = weights[j]!;
    const wb = weights[j + 1]!;
    const wc = weights[j + 2]!;
    const wd = weights[j + 3]!;
    for (let i = 0; i < n; i++) {
      out[outAt + i] =
        out[outAt + i]! +
        (wa * matrix[a + i]! + wb * matrix[b + i]!) +
        (wc * matrix[c + i]! + wd * matrix[d + i]!);
    }
  }
  for (; j < count; j++) {
    const row = rows[j]! * stride;
    const weight = weights[j]!;
    for (let i = 0; i < n; i++) out[outAt + i] = out[outAt + i]! + weight * matrix[row + i]!;
  }
}
