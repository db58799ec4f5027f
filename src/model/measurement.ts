import type { Timed } from './samples.js';
import type { Point3 } from './setup.js';

/** One way that a chair might be, as a sensor's model sees it. */
export interface ChairState {
  /** The tag's antenna, in metres on the court. */
  readonly antenna: Point3;
  /** Radians counter-clockwise from +x. It is not wrapped. */
  readonly heading: number;
  /** M/s of the midpoint of the axle, negative when reversing. */
  readonly speed: number;
}

/**
 * One number from a sensor of your own, with the model that explains it. Send it to `trackPoses`, `trackLive` or `ukf`
 * among the samples. The tracker takes its errors to be independent, with an outlier now and then.
 */
export interface Measurement extends Timed {
  readonly kind: 'measurement';
  readonly athlete: string;
  /** What the sensor read, in any unit. */
  readonly value: number;
  /** The standard deviation of its error, in the same unit. Above zero. */
  readonly sd: number;
  /** What a perfect sensor would read. It is called many times, so it must be quick and have no side effects. */
  readonly model: (chair: ChairState) => number;
}
