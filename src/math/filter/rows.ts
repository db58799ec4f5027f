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

/** Writes to `out`, from `outAt` on, the sum of the chosen rows of an n-column matrix, each times its weight. */
export function combineRows(
  out: Float64Array,
  outAt: number,
  matrix: Float64Array,
  n: number,
  rows: readonly number[],
  weights: Float64Array,
  weightsAt: number,
): void {
  for (let i = 0; i < n; i++) out[outAt + i] = 0;
  let j = 0;
  for (; j + 2 < rows.length; j += 3) {
    const a = rows[j]! * n;
    const b = rows[j + 1]! * n;
    const c = rows[j + 2]! * n;
    const wa = weights[weightsAt + j]!;
    const wb = weights[weightsAt + j + 1]!;
    const wc = weights[weightsAt + j + 2]!;
    for (let i = 0; i < n; i++) {
      out[outAt + i] = out[outAt + i]! + wa * matrix[a + i]! + wb * matrix[b + i]! + wc * matrix[c + i]!;
    }
  }
  for (; j < rows.length; j++) {
    const row = rows[j]! * n;
    const weight = weights[weightsAt + j]!;
    for (let i = 0; i < n; i++) out[outAt + i] = out[outAt + i]! + weight * matrix[row + i]!;
  }
}
