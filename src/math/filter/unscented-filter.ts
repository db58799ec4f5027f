import { factorise, solveLower, solveUpper } from './cholesky.js';
import {
  NOT_FINITE,
  requireVariance,
  type Gaussian,
  type MotionModel,
  type StateFunction,
} from './models.js';
import { dot } from './rows.js';
import { allocate } from './tape.js';
import { UnscentedTransform, repair } from './unscented-transform.js';

/**
 * An unscented Kalman filter for any models, on arrays that are allocated once. Sigma points are drawn anew for
 * every prediction and every measurement.
 *
 * For the smoother it can tell how the state at the last `mark` follows from the present one. To that end it
 * keeps a copy of that state behind the n real ones, and filters the copy along.
 */
export class UnscentedFilter {
  readonly n: number;
  /** The mean. Read the first n. */
  readonly x: Float64Array;
  /** The last function that went through sigma points: its mean, covariance and slope. */
  readonly transform: UnscentedTransform;
  /** After `predictMeasurement`: the covariance of each state with each output, state by state. */
  readonly cross: Float64Array;
  /** How often the covariance had lost positive definiteness and was mended. */
  repairs = 0;

  readonly #P: Float64Array;
  readonly #stride: number;
  readonly #root: Float64Array;
  /** n, and twice that from the first mark on. */
  #size: number;

  /** Starts from independent states. */
  constructor(mean: readonly number[], variances: readonly number[]) {
    const n = (this.n = this.#size = mean.length);
    this.#stride = 2 * n;
    this.x = new Float64Array(2 * n);
    this.x.set(mean);
    this.transform = new UnscentedTransform(n);
    this.cross = new Float64Array(2 * n * n);
    this.#P = new Float64Array(4 * n * n);
    this.#root = new Float64Array(2 * n * n);
    variances.forEach((variance, i) => this.addNoise(i, i, requireVariance(variance)));
  }

  covariance(i: number, j: number): number {
    return this.#P[i * this.#stride + j]!;
  }

  /** Moves the state through a motion model. Follow it with `addNoise`. */
  predict(model: MotionModel): void {
    const { writes, size } = model;
    const { x, cross } = this;
    const P = this.#P;
    const stride = this.#stride;
    this.#transform(model);
    // Where every state is written, its covariance with the outputs would only be overwritten.
    const first = size === this.n ? size : 0;
    this.#crossCovariance(model, first);
    const { mean, covariance } = this.transform;
    for (let k = 0; k < size; k++) {
      const state = writes[k]!;
      x[state] = mean[k]!;
      for (let i = first; i < this.#size; i++)
        P[i * stride + state] = P[state * stride + i] = cross[i * size + k]!;
    }
    for (let a = 0; a < size; a++) {
      for (let b = 0; b < size; b++) P[writes[a]! * stride + writes[b]!] = covariance[a * size + b]!;
    }
  }

  /** Adds process noise to the covariance of two states, or to the variance of one. */
  addNoise(i: number, j: number, amount: number): void {
    this.#P[j * this.#stride + i] = this.#P[i * this.#stride + j] = this.covariance(i, j) + amount;
  }

  /** Works out what a sensor should read: see `transform` and `cross`. */
  predictMeasurement(model: StateFunction): void {
    this.#transform(model);
    this.#crossCovariance(model, 0);
  }

  /** Takes in a measurement with independent normal errors. Returns the squared Mahalanobis innovation. */
  update(model: StateFunction, measured: ArrayLike<number>, variances: ArrayLike<number>): number {
    this.predictMeasurement(model);
    return this.updateGaussian(model, measured, variances);
  }

  /** The second half of `update`, for a caller that chooses the variances by what `predictMeasurement` found. */
  updateGaussian({ size }: StateFunction, measured: ArrayLike<number>, variances: ArrayLike<number>): number {
    const { mean: innovation, covariance: S } = this.transform;
    for (let k = 0; k < size; k++) {
      innovation[k] = measured[k]! - innovation[k]!;
      S[k * size + k] = S[k * size + k]! + requireVariance(variances[k]!);
    }
    if (!factorise(S, size)) throw new RangeError(NOT_FINITE);
    // Whitened by S's factor, the outputs are independent with variance 1 and can be taken one by one.
    solveLower(S, size, innovation, 0);
    for (let i = 0; i < this.#size; i++) solveLower(S, size, this.cross, i * size);
    let distance = 0;
    for (let k = 0; k < size; k++) {
      this.#correctAlong(k, size, innovation[k]!);
      distance += innovation[k]! ** 2;
    }
    return distance;
  }

  /** A copy of the present distribution. */
  snapshot(): Gaussian {
    const { n } = this;
    const mean = new Array<number>(n);
    const covariance = new Array<number>(n * n);
    for (let i = 0; i < n; i++) {
      mean[i] = this.x[i]!;
      for (let j = 0; j < n; j++) covariance[i * n + j] = this.#P[i * this.#stride + j]!;
    }
    return { mean, covariance };
  }

  /**
   * Marks the present as a time to smooth. Returns how the state at the mark before follows from the present one: the
   * gain row by row, the offsets, and the lower triangle of what is left of its covariance. The first mark is empty.
   */
  mark(): Float64Array {
    const { n, x } = this;
    const P = this.#P;
    const stride = this.#stride;
    const mark = this.#size > n ? this.#gain() : allocate(0);
    this.#size = 2 * n;
    x.copyWithin(n, 0, n);
    for (let i = 0; i < n; i++) {
      for (let j = 0, at = i * stride; j < n; j++, at++)
        P[at + n] = P[at + n * stride] = P[at + n * stride + n] = P[at]!;
    }
    return mark;
  }

  /**
   * With C the covariance of the copy with the present state and L L' = P: W = C inv(L'), the gain is W inv(L), and
   * the copy's covariance given the present state is its own less W W'.
   */
  #gain(): Float64Array {
    const { n, x } = this;
    const L = this.#root;
    const P = this.#P;
    const stride = this.#stride;
    for (let attempt = 0; ; attempt++) {
      for (let i = 0; i < 2 * n; i++) for (let j = 0; j < n; j++) L[i * n + j] = P[i * stride + j]!;
      if (factorise(L, n, n)) break;
      if (attempt === 0) this.repairs++;
      repair(P, stride, new Array<number>(n).keys(), attempt);
    }
    const mark = allocate(n * (n + 1) + (n * (n + 1)) / 2);
    for (let a = 0, at = n * (n + 1); a < n; a++) {
      for (let b = 0; b <= a; b++)
        mark[at++] = P[(n + a) * stride + n + b]! - dot(L, (n + a) * n, L, (n + b) * n, n);
    }
    for (let i = 0; i < n * n; i++) mark[i] = L[n * n + i]!;
    for (let a = 0; a < n; a++) {
      solveUpper(L, n, mark, a * n);
      mark[n * n + a] = x[n + a]! - dot(mark, a * n, x, 0, n);
    }
    return mark;
  }

  #transform(f: StateFunction): void {
    if (!this.transform.apply(f, this.x, this.#P, this.#stride)) this.repairs++;
  }

  #crossCovariance({ reads, size }: StateFunction, first: number): void {
    const { cross } = this;
    const { slope } = this.transform;
    const P = this.#P;
    const m = reads.length;
    for (let i = first; i < this.#size; i++) {
      const row = i * this.#stride;
      for (let k = 0; k < size; k++) {
        let sum = 0;
        for (let j = 0; j < m; j++) sum += slope[k * m + j]! * P[row + reads[j]!]!;
        cross[i * size + k] = sum;
      }
    }
  }

  /** For an output with variance 1. */
  #correctAlong(output: number, outputs: number, innovation: number): void {
    const { x, cross } = this;
    const P = this.#P;
    const stride = this.#stride;
    for (let i = 0; i < this.#size; i++) {
      const c = cross[i * outputs + output]!;
      x[i] = x[i]! + c * innovation;
      for (let j = 0; j <= i; j++) {
        P[j * stride + i] = P[i * stride + j] = P[i * stride + j]! - c * cross[j * outputs + output]!;
      }
    }
  }
}
