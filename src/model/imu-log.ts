/** Values in time order, as columns: a match at 400 Hz is too many samples to keep as objects. */
export interface Series {
  /** Seconds. */
  readonly time: readonly number[];
  readonly value: readonly number[];
}

/** Three-axis readings in time order, in the sensor's own axes. */
export interface VectorSeries {
  /** Seconds. */
  readonly time: readonly number[];
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly z: readonly number[];
}

/** What one inertial sensor logged. */
export interface ImuLog {
  /** Rad/s. */
  readonly gyro: VectorSeries;
  /** In g, with gravity, so that at rest it points up. Empty where it was not logged. */
  readonly acceleration: VectorSeries;
}

/** M/s² in one g. */
export const GRAVITY = 9.80665;
