/** The innermost loops of the filter and the smoother. They take several terms per turn, which nearly halves their cost. */
import type { Linearisation } from './linearisation.js';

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

/** Writes to `out`, from `at` on, a line's slopes times the n x n matrix. */
export function combineRows(
  out: Float64Array,
  at: number,
  matrix: Float64Array,
  n: number,
  { states, slopes, count }: Linearisation,
): void {
  if (count === 0) out.fill(0, at, at + n);
  let j = count % 3;
  if (j > 0) {
    const a = states[0]! * n;
    const b = states[j - 1]! * n;
    const wa = slopes[0]!;
    const wb = j === 2 ? slopes[1]! : 0;
    for (let i = 0; i < n; i++) out[at + i] = wa * matrix[a + i]! + wb * matrix[b + i]!;
  }
  for (; j < count; j += 3) {
    const a = states[j]! * n;
    const b = states[j + 1]! * n;
    const c = states[j + 2]! * n;
    const wa = slopes[j]!;
    const wb = slopes[j + 1]!;
    const wc = slopes[j + 2]!;
    for (let i = 0; i < n; i++) {
      const sum = wa * matrix[a + i]! + wb * matrix[b + i]! + wc * matrix[c + i]!;
      out[at + i] = j === 0 ? sum : out[at + i]! + sum;
    }
  }
}
