import { Linearisation } from './linearisation.js';
import { requireVariance, type StateFunction } from './models.js';
import { combineRows } from './rows.js';
import { COVARIED, FIRST_ROW, OUTPUTS, Tape } from './tape.js';
import { UnscentedTransform } from './unscented-transform.js';

const own = new Linearisation();

/**
 * A Kalman filter for a large state of which each step involves little. Its models come as straight lines, from their
 * derivatives or from sigma points, and change one state or take in one number at a time. From its first `mark` on, it
 * records its steps for the smoother.
 */
export class ExtendedFilter {
  n = 0;
  /** The mean. */
  x = new Float64Array(0);
  /** After `project`: the covariance of each state with the function. */
  cross = new Float64Array(0);
  /** How often the covariance had lost positive definiteness and was mended. */
  repairs = 0;

  #P = new Float64Array(0);
  #transform: UnscentedTransform | undefined;
  #tape: Tape | undefined;

  /** A filter that goes on from here by itself. The two share `cross`, so only one may be in mid-update. */
  clone(): ExtendedFilter {
    const copy = new ExtendedFilter();
    copy.n = this.n;
    copy.x = this.x.slice();
    copy.cross = this.cross;
    copy.repairs = this.repairs;
    copy.#P = this.#P.slice();
    copy.#transform = this.#transform;
    copy.#tape = this.#tape?.clone();
    return copy;
  }

  /** Adds independent states behind the others. */
  append(means: readonly number[], variances: readonly number[]): this {
    const { n } = this;
    const size = n + means.length;
    const P = new Float64Array(size * size);
    for (let i = 0; i < n; i++) P.set(this.#P.subarray(i * n, (i + 1) * n), i * size);
    variances.forEach((variance, k) => (P[(n + k) * (size + 1)] = requireVariance(variance)));
    this.n = size;
    this.x = Float64Array.of(...this.x, ...means);
    this.cross = new Float64Array(size);
    this.#P = P;
    this.#transform = undefined;
    return this;
  }

  covariance(i: number, j: number): number {
    return this.#P[i * this.n + j]!;
  }

  /** Adds the best straight line through a function's sigma points to `line`, and returns the function's mean. */
  linearise(f: StateFunction, line: Linearisation): number {
    const transform = (this.#transform ??= new UnscentedTransform(this.n));
    if (!transform.apply(f, this.x, this.#P, this.n)) this.repairs++;
    f.reads.forEach((state, j) => line.add(state, transform.slope[j]!));
    line.residual += transform.residual;
    return transform.mean[0]!;
  }

  /** Returns the variance of a function of the state, and leaves its covariance with each state in `cross`. */
  project(line: Linearisation): number {
    combineRows(this.cross, 0, this.#P, this.n, line);
    return line.residual + line.times(this.cross, 0);
  }

  /** Replaces one state by a function of the state, which has the given mean. */
  replace(state: number, mean: number, line: Linearisation): void {
    const variance = this.project(line);
    const { cross, n } = this;
    const P = this.#P;
    for (let i = 0; i < n; i++) P[i * n + state] = P[state * n + i] = cross[i]!;
    P[state * n + state] = variance;
    this.x[state] = mean;
    this.#tape?.replace(state, line);
  }

  /** Adds process noise to the covariance of two states, or to the variance of one. */
  addNoise(i: number, j: number, amount: number): void {
    const { n } = this;
    const P = this.#P;
    P[j * n + i] = P[i * n + j] = P[i * n + j]! + amount;
  }

  /** Forgets all about one state and starts it again. */
  reset(state: number, mean: number, variance: number): void {
    own.clear().residual = requireVariance(variance);
    this.replace(state, mean, own);
  }

  /**
   * Takes in a measurement of the line that was just projected, whatever its error distribution (Masreliez's update).
   * `score` and `information` are the first and second derivative of minus the log density of the innovation v. For a
   * normal error with innovation variance S they are v / S and 1 / S.
   */
  update(line: Linearisation, score: number, information: number): void {
    const { x, cross, n } = this;
    const P = this.#P;
    for (let i = 0; i < n; i++) {
      const weighted = cross[i]! * information;
      x[i] = x[i]! + cross[i]! * score;
      for (let j = 0, row = i * n, column = i; j <= i; j++, row++, column += n)
        P[column] = P[row] = P[row]! - weighted * cross[j]!;
    }
    this.#tape?.update(line, score, information, cross, n);
  }

  /** Marks the present as a time to smooth, for `OUTPUTS` functions of the state with the given means. */
  mark(means: ArrayLike<number>, lines: readonly Linearisation[]): Float64Array {
    const { n } = this;
    const mark = (this.#tape ??= new Tape()).cut(n);
    const first = mark[1]! | 0;
    for (let a = 0; a < OUTPUTS; a++) {
      const row = first + FIRST_ROW + a * n;
      mark[first + a] = means[a]!;
      combineRows(mark, row, this.#P, n, lines[a]!);
      if (a >= COVARIED) continue;
      for (let b = 0; b < COVARIED; b++)
        mark[first + OUTPUTS + a * COVARIED + b] = lines[b]!.times(mark, row);
    }
    return mark;
  }
}
