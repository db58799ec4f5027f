/**
 * The Rauch-Tung-Striebel smoother in its modified Bryson-Frazier form, which inverts no matrix. Going back through a
 * filter's steps it gathers what the later data say of the state: a vector λ and a matrix Λ. A filtered mean x with
 * the covariance P then becomes x + P λ, with the covariance P - P Λ P. tape.ts has the layout of the numbers.
 */
import type { Smooth } from './models.js';
import { dot } from './rows.js';
import { COVARIED, FIRST_ROW, FIRST_STEP, OUTPUTS } from './tape.js';

/** For up to so many marks, carrying each one's covariance forward is faster than carrying Λ back. */
const FEW = 10;

const smoothed = {
  mean: new Float64Array(OUTPUTS),
  covariance: new Float64Array(COVARIED * COVARIED),
};
let width = 0;
let vector = new Float64Array(0);
let matrix = new Float64Array(0);
let scratch = new Float64Array(0);

/** The arrays only grow, as athletes with different kits take turns. */
function startFor(n: number): void {
  width = n;
  if (n > vector.length) {
    vector = new Float64Array(n);
    matrix = new Float64Array(n * n);
    scratch = new Float64Array(COVARIED * n);
  }
  vector.fill(0);
}

/** Takes λ back through a mark's steps. */
function vectorBack(mark: Float64Array): void {
  const lambda = vector;
  for (let at = mark[1]! | 0; at > FIRST_STEP;) {
    at -= mark[at - 1]! | 0;
    const target = mark[at + 1]! | 0;
    const end = at + 2 + 2 * (mark[at]! | 0);
    const factor =
      target < 0 ? mark[end]! - mark[end + 1]! * dot(mark, end + 2, lambda, 0, -target) : lambda[target]!;
    if (target >= 0) lambda[target] = 0;
    for (let k = at + 2; k < end; k += 2) {
      const state = mark[k]! | 0;
      lambda[state] = lambda[state]! + factor * mark[k + 1]!;
    }
  }
}

/** Takes Λ back through a mark's steps. Each adds h u' + u h' + s h h', with h its slopes. */
function matrixBack(mark: Float64Array): void {
  const L = matrix;
  const u = scratch;
  const n = width;
  for (let at = mark[1]! | 0; at > FIRST_STEP;) {
    at -= mark[at - 1]! | 0;
    const target = mark[at + 1]! | 0;
    const end = at + 2 + 2 * (mark[at]! | 0);
    let s: number;
    if (target < 0) {
      const information = mark[end + 1]!;
      for (let i = 0; i < n; i++) u[i] = -information * dot(L, i * n, mark, end + 2, -target);
      s = information * (1 - dot(u, 0, mark, end + 2, -target));
    } else {
      s = L[target * n + target]!;
      for (let i = 0; i < n; i++) {
        u[i] = L[target * n + i]!;
        L[i * n + target] = L[target * n + i] = 0;
      }
      u[target] = 0;
    }
    for (let k = at + 2; k < end; k += 2) u[mark[k]! | 0] = u[mark[k]! | 0]! + 0.5 * s * mark[k + 1]!;
    for (let k = at + 2; k < end; k += 2) {
      const state = mark[k]! | 0;
      const slope = mark[k + 1]!;
      for (let i = 0, row = state * n, column = state; i < n; i++, row++, column += n)
        L[column] = L[row] = L[row]! + slope * u[i]!;
      L[state * n + state] = L[state * n + state]! + slope * u[state]!;
    }
  }
}

/** Takes P Λ P from the covariance of the outputs whose rows of P begin at `rows`. */
function reduceByMatrix(mark: Float64Array, rows: number, n: number): void {
  const C = smoothed.covariance;
  for (let a = 0; a < COVARIED; a++) {
    for (let i = 0; i < n; i++) scratch[i] = dot(matrix, i * width, mark, rows + a * n, n);
    for (let b = 0; b <= a; b++)
      C[b * COVARIED + a] = C[a * COVARIED + b] =
        C[a * COVARIED + b]! - dot(scratch, 0, mark, rows + b * n, n);
  }
}

/** The same result by fixed-point smoothing: the three outputs' covariance with the state goes through the later steps. */
function reduceForward(marks: readonly Float64Array[], index: number, rows: number, n: number): void {
  const R = scratch.fill(0);
  const C = smoothed.covariance;
  for (let i = 0; i < n; i++) for (let a = 0; a < 3; a++) R[3 * i + a] = marks[index]![rows + a * n + i]!;
  for (let m = index + 1; m < marks.length; m++) {
    const mark = marks[m]!;
    for (let at = FIRST_STEP, last = mark[1]! | 0; at < last; at++) {
      const target = mark[at + 1]! | 0;
      const end = at + 2 + 2 * (mark[at]! | 0);
      let a = 0;
      let b = 0;
      let c = 0;
      for (at += 2; at < end; at += 2) {
        const row = 3 * (mark[at]! | 0);
        const slope = mark[at + 1]!;
        a += slope * R[row]!;
        b += slope * R[row + 1]!;
        c += slope * R[row + 2]!;
      }
      if (target >= 0) {
        R[3 * target] = a;
        R[3 * target + 1] = b;
        R[3 * target + 2] = c;
        continue;
      }
      const information = mark[at + 1]!;
      const ia = information * a;
      const ib = information * b;
      const ic = information * c;
      C[0] = C[0]! - ia * a;
      C[1] = C[3] = C[3]! - ia * b;
      C[2] = C[6] = C[6]! - ia * c;
      C[4] = C[4]! - ib * b;
      C[5] = C[7] = C[7]! - ib * c;
      C[8] = C[8]! - ic * c;
      at += 2;
      for (let row = 0, stop = at - target; at < stop; at++, row += 3) {
        const cross = mark[at]!;
        R[row] = R[row]! - ia * cross;
        R[row + 1] = R[row + 1]! - ib * cross;
        R[row + 2] = R[row + 2]! - ic * cross;
      }
    }
  }
}

/** Smooths the outputs of an `ExtendedFilter`'s marks. */
export const brysonFrazier: Smooth = (marks, count, visit) => {
  startFor(marks.at(-1)![0]! | 0);
  const forward = count <= FEW;
  if (!forward) matrix.fill(0, 0, width * width);
  for (let index = marks.length - 1; index >= 0; index--) {
    const mark = marks[index]!;
    if (index < count) {
      const n = mark[0]! | 0;
      const first = mark[1]! | 0;
      const rows = first + FIRST_ROW;
      for (let a = 0; a < OUTPUTS; a++)
        smoothed.mean[a] = mark[first + a]! + dot(mark, rows + a * n, vector, 0, n);
      for (let k = 0; k < COVARIED * COVARIED; k++) smoothed.covariance[k] = mark[first + OUTPUTS + k]!;
      if (!forward) reduceByMatrix(mark, rows, n);
      else if (index + 1 < marks.length) reduceForward(marks, index, rows, n);
      visit(index, smoothed);
    }
    if (index === 0) break;
    vectorBack(mark);
    if (!forward) matrixBack(mark);
  }
};
