/**
 * What a filter is told about the world. A model lists the states that it reads, and only those get sigma points,
 * so a state that a step does not involve costs that step almost nothing.
 *
 * Angles in the state are never wrapped: a heading counts on past 180 degrees. Means, differences and the smoother
 * then need no special case, however large the variance. Wrap when reading a result.
 */

/** A function of the state. */
export interface StateFunction {
  /** Indices of the states that `evaluate` depends on. */
  readonly reads: readonly number[];
  /** How many numbers `evaluate` writes. */
  readonly size: number;
  evaluate(state: Float64Array, out: Float64Array): void;
}

/** One step in time, without its noise. The model holds the step's length and any control input. */
export interface MotionModel extends StateFunction {
  /** The state that each of `evaluate`'s numbers replaces. The others stay as they are. */
  readonly writes: readonly number[];
}

/** A normal distribution over the state. The covariance is stored row by row. */
export interface Gaussian {
  readonly mean: ArrayLike<number>;
  readonly covariance: ArrayLike<number>;
  /** Numbers from one row of the covariance to the next. Default: as many as the mean has. */
  readonly stride?: number;
}

/**
 * How an earlier state follows from a later one, given the data between them: one backward step of the RTS
 * smoother. States that are not in `changed` were the same then. The others are normal, with mean
 * `offset + gain * later` and a covariance of their own.
 */
export interface SmootherGain {
  readonly changed: readonly number[];
  /** How many states there were then. */
  readonly width: number;
  /** The gain, with a row of `width` for each changed state; then the offsets; then the covariance's lower triangle. */
  readonly numbers: Float64Array;
}
