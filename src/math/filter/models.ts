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
}

/**
 * Smooths a run of consecutive marks of one filter with all the data up to the last. It visits the first `count`, the
 * newest first. What it shows is scratch.
 */
export type Smooth = (
  marks: readonly Float64Array[],
  count: number,
  visit: (index: number, smoothed: Gaussian) => void,
) => void;

export const NOT_FINITE = 'The filter was given a value that is not a finite number.';

/** A variance of zero would make the covariance singular. */
export function requireVariance(variance: number): number {
  if (variance > 0) return variance;
  throw new RangeError(`A variance must be above zero, not ${variance}.`);
}
