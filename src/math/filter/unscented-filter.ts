import { factorise, solveLower, solveUpperRows } from './cholesky.js';
import type { Linearisation } from './linearisation.js';
import type { SmootherGain, Gaussian, MotionModel, StateFunction } from './models.js';
import { combineRows, dot } from './rows.js';
import { UnscentedTransform } from './unscented-transform.js';

/** The smallest variance that a repair leaves. */
const MIN_VARIANCE = 1e-12;

const NOT_FINITE = 'The filter was given a value that is not a finite number.';

/** A variance of zero would make the covariance singular. */
function requireVariance(variance: number): number {
  if (variance > 0) return variance;
  throw new RangeError(`A variance must be above zero, not ${variance}.`);
}

/** Numbers in one block of the smoother's gains. Outside the heap, the garbage collector need not copy them. */
const BLOCK = 8192;
let block = new Float64Array(0);
let taken = 0;

function allocate(length: number): Float64Array {
  if (taken + length > block.length) [block, taken] = [new Float64Array(Math.max(BLOCK, length)), 0];
  return block.subarray(taken, (taken += length));
}

interface Scratch {
  readonly transform: UnscentedTransform;
  readonly cross: Float64Array;
  readonly root: Float64Array;
}

const scratchFor = (n: number): Scratch => ({
  transform: new UnscentedTransform(n),
  cross: new Float64Array(2 * n * n),
  root: new Float64Array((2 * n + 3) * n),
});

/**
 * An unscented Kalman filter for any models, on arrays that are allocated once. Sigma points are drawn anew for
 * every prediction and every measurement.
 *
 * For the smoother it can tell how the state at the last `mark` follows from the present one. To that end it
 * keeps a copy of each state that has changed since, behind the n real ones, and filters the copies along.
 */
export class UnscentedFilter {
  n: number;
  /** The mean. Read the first n. */
  x: Float64Array;
  /** How often the covariance had lost positive definiteness and was mended. */
  repairs = 0;

  #P: Float64Array;
  #stride: number;
  #scratch: Scratch;
  /** The states that have a copy. Undefined before the first mark. */
  #copied: number[] | undefined;
  #size: number;

  /** Starts from independent states. */
  constructor(mean: readonly number[], variances: readonly number[]) {
    const n = (this.n = this.#size = mean.length);
    this.#stride = 2 * n;
    this.x = new Float64Array(2 * n);
    this.#P = new Float64Array(4 * n * n);
    this.#scratch = scratchFor(n);
    mean.forEach((value, i) => this.reset(i, value, variances[i]!));
  }

  /** The last function that went through sigma points: its mean, covariance and slope. */
  get transform(): UnscentedTransform {
    return this.#scratch.transform;
  }

  /** After `predictMeasurement` or `project`: the covariance of each state with each output, state by state. */
  get cross(): Float64Array {
    return this.#scratch.cross;
  }

  /** The present distribution, not copied. */
  get view(): Gaussian {
    return { mean: this.x, covariance: this.#P, stride: this.#stride };
  }

  /** A filter that goes on from here by itself. The two share scratch arrays, so only one may be in mid-update. */
  clone(): UnscentedFilter {
    const copy = new UnscentedFilter([], []);
    copy.n = this.n;
    copy.x = this.x.slice();
    copy.repairs = this.repairs;
    copy.#P = this.#P.slice();
    copy.#stride = this.#stride;
    copy.#scratch = this.#scratch;
    copy.#copied = this.#copied?.slice();
    copy.#size = this.#size;
    return copy;
  }

  /** Adds independent states behind the others. */
  append(means: readonly number[], variances: readonly number[]): void {
    const { n } = this;
    const added = means.length;
    const stride = 2 * (n + added);
    const x = new Float64Array(stride);
    const P = new Float64Array(stride * stride);
    const moved = (i: number): number => (i < n ? i : i + added);
    for (let i = 0; i < this.#size; i++) {
      x[moved(i)] = this.x[i]!;
      for (let j = 0; j < this.#size; j++) P[moved(i) * stride + moved(j)] = this.covariance(i, j);
    }
    x.set(means, n);
    variances.forEach((variance, k) => (P[(n + k) * (stride + 1)] = requireVariance(variance)));
    [this.n, this.x, this.#P, this.#stride] = [n + added, x, P, stride];
    this.#size += added;
    this.#scratch = scratchFor(this.n);
  }

  covariance(i: number, j: number): number {
    return this.#P[i * this.#stride + j]!;
  }

  /** Moves the state through a motion model. Follow it with `addNoise`. */
  predict(model: MotionModel): void {
    const { writes, size } = model;
    for (let k = 0; k < size; k++) this.#cloneState(writes[k]!);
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

  /** Adds the best straight line through a function's sigma points to `line`, and returns the function's mean. */
  linearise(f: StateFunction, line: Linearisation): number {
    this.#transform(f);
    const { mean, slope, residual } = this.transform;
    for (let j = 0; j < f.reads.length; j++) line.add(f.reads[j]!, slope[j]!);
    line.residual += residual;
    return mean[0]!;
  }

  /** Returns the variance of a function of the state, and leaves its covariance with each state in `cross`. */
  project({ states, slopes, count, residual }: Linearisation): number {
    const { cross } = this;
    combineRows(cross, 0, this.#P, this.#stride, this.#size, states, slopes, count);
    let variance = residual;
    for (let k = 0; k < count; k++) variance += slopes[k]! * cross[states[k]!]!;
    return variance;
  }

  /** Replaces one state by a function of the state, which has the given mean. */
  replace(state: number, mean: number, line: Linearisation): void {
    this.#cloneState(state);
    const variance = this.project(line);
    const { cross } = this;
    const P = this.#P;
    const stride = this.#stride;
    for (let i = 0; i < this.#size; i++) P[i * stride + state] = P[state * stride + i] = cross[i]!;
    P[state * stride + state] = variance;
    this.x[state] = mean;
  }

  /** Adds process noise to the covariance of two states, or to the variance of one. */
  addNoise(i: number, j: number, amount: number): void {
    this.#cloneState(i);
    this.#cloneState(j);
    this.#P[j * this.#stride + i] = this.#P[i * this.#stride + j] = this.covariance(i, j) + amount;
  }

  /** Multiplies one state by a factor. */
  scale(i: number, factor: number): void {
    this.#cloneState(i);
    const P = this.#P;
    const stride = this.#stride;
    const variance = P[i * stride + i]! * factor * factor;
    this.x[i] = this.x[i]! * factor;
    for (let j = 0; j < this.#size; j++) P[j * stride + i] = P[i * stride + j] = P[i * stride + j]! * factor;
    P[i * stride + i] = variance;
  }

  /** Forgets all about one state and starts it again. */
  reset(i: number, mean: number, variance: number): void {
    requireVariance(variance);
    this.scale(i, 0);
    this.x[i] = mean;
    this.addNoise(i, i, variance);
  }

  /** Works out what a sensor should read: see `transform` and `cross`. */
  predictMeasurement(model: StateFunction): void {
    this.#transform(model);
    this.#crossCovariance(model, 0);
  }

  /**
   * Takes in the one-number measurement that was just predicted or projected, whatever its error distribution (Masreliez's
   * update). `score` and `information` are the first and second derivative of minus the log density of the
   * innovation v. For a normal error with innovation variance S they are v / S and 1 / S.
   */
  updateMasreliez(score: number, information: number): void {
    this.#correctAlong(0, 1, score, information);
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
      this.#correctAlong(k, size, innovation[k]!, 1);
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

  /** Marks the present as a time to smooth, and returns the link back to the mark before, if there is one. */
  mark(): SmootherGain | undefined {
    const link = this.#copied && this.#link(this.#copied);
    this.#copied = [];
    this.#size = this.n;
    return link;
  }

  /**
   * With C the covariance of the copies with the present state and L L' = P: W = C inv(L'), the gain is W inv(L), and
   * the copies' covariance given the present state is their own less W W'.
   */
  #link(changed: readonly number[]): SmootherGain {
    const { n, x } = this;
    const rows = changed.length;
    const L = this.#scratch.root;
    const P = this.#P;
    const stride = this.#stride;
    for (let attempt = 0; ; attempt++) {
      for (let i = 0; i < n + rows; i++) {
        for (let j = 0, end = Math.min(i + 1, n); j < end; j++) L[i * n + j] = P[i * stride + j]!;
      }
      if (factorise(L, n, rows)) break;
      this.#repair([...new Array<number>(n).keys()], attempt);
    }
    const numbers = allocate(rows * (n + 1) + (rows * (rows + 1)) / 2);
    for (let a = 0, at = rows * (n + 1); a < rows; a++) {
      for (let b = 0; b <= a; b++)
        numbers[at++] = P[(n + a) * stride + n + b]! - dot(L, (n + a) * n, L, (n + b) * n, n);
    }
    solveUpperRows(L, n, rows);
    for (let i = 0; i < rows * n; i++) numbers[i] = L[n * n + i]!;
    for (let a = 0; a < rows; a++) numbers[rows * n + a] = x[n + a]! - dot(numbers, a * n, x, 0, n);
    return { changed, width: n, numbers };
  }

  #cloneState(state: number): void {
    if (this.#copied === undefined || this.#copied.includes(state)) return;
    this.#copied.push(state);
    const P = this.#P;
    const stride = this.#stride;
    const copy = this.#size++;
    this.x[copy] = this.x[state]!;
    for (let j = 0; j < copy; j++) P[copy * stride + j] = P[j * stride + copy] = P[state * stride + j]!;
    P[copy * stride + copy] = P[state * stride + state]!;
  }

  #transform(f: StateFunction): void {
    for (let attempt = 0; !this.transform.apply(f, this.x, this.#P, this.#stride); attempt++) {
      this.#repair(f.reads, attempt);
    }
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

  #correctAlong(output: number, outputs: number, score: number, information: number): void {
    const { x, cross } = this;
    const P = this.#P;
    const stride = this.#stride;
    for (let i = 0; i < this.#size; i++) {
      const c = cross[i * outputs + output]!;
      const weighted = c * information;
      x[i] = x[i]! + c * score;
      for (let j = 0; j <= i; j++) {
        P[j * stride + i] = P[i * stride + j] = P[i * stride + j]! - weighted * cross[j * outputs + output]!;
      }
    }
  }

  /** Enlarges the states' variances, ten times more with each attempt, until they outweigh the covariances. */
  #repair(states: readonly number[], attempt: number): void {
    if (attempt === 0) this.repairs++;
    if (attempt > 40) throw new RangeError(NOT_FINITE);
    for (const i of states) {
      const variance = Math.max(Math.abs(this.covariance(i, i)), MIN_VARIANCE);
      this.#P[i * this.#stride + i] = variance * (1 + 10 ** (attempt - 9));
    }
  }
}
