/** More than any model of ours reads. */
const CAPACITY = 16;

/** A function of the state with one output, as a straight line: its slope along each state that it depends on. */
export class Linearisation {
  readonly states = new Int32Array(CAPACITY);
  readonly slopes = new Float64Array(CAPACITY);
  count = 0;
  /** The variance that the line leaves unexplained. */
  residual = 0;

  clear(): this {
    this.count = this.residual = 0;
    return this;
  }

  add(state: number, slope: number): this {
    if (slope === 0) return this;
    this.states[this.count] = state;
    this.slopes[this.count++] = slope;
    return this;
  }

  slopeAlong(state: number): number {
    const k = this.states.indexOf(state);
    return k >= 0 && k < this.count ? this.slopes[k]! : 0;
  }

  /** The sum of each slope times its state's number in `values`, which begin at `at`. */
  times(values: Float64Array, at: number): number {
    let sum = 0;
    for (let k = 0; k < this.count; k++) sum += this.slopes[k]! * values[at + this.states[k]!]!;
    return sum;
  }
}
