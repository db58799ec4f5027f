import type { Series } from '../../model/imu-log.js';
import { binMeans } from './bin-means.js';

/** Seconds per bin: about the time that a turn takes to start. */
const BIN = 0.25;
/** Seconds of each log that are compared, which bounds the work. */
const MAX_LENGTH = 3600;
/** Seconds by which one sensor may have been started before another. */
const MAX_SHIFT = 300;
/** Correlation that the best shift must reach. Pushing, which the frame gyro does not see, keeps it below 1. */
const MIN_CORRELATION = 0.3;
/** How many times better than the best shift of the opposite sign it must be. */
const MARGIN = 1.5;

/** The change from bin to bin, scaled to unit length, so that a dot product is a correlation. */
function changes(series: Series): Float64Array {
  const start = series.time[0] ?? 0;
  const end = Math.min(series.time.at(-1) ?? 0, start + MAX_LENGTH);
  const means = binMeans(series, { start, end, width: BIN });
  const steps = means.slice(1).map((mean, i) => mean - means[i]! || 0);
  const length = Math.sqrt(steps.reduce((sum, step) => sum + step * step, 0));
  return steps.map((step) => step / length || 0);
}

/** 1 if the two change together at some shift, -1 if oppositely, 0 if neither is clear. */
function relation(a: Float64Array, b: Float64Array): number {
  let [together, opposite] = [0, 0];
  for (let shift = -MAX_SHIFT / BIN; shift <= MAX_SHIFT / BIN; shift++) {
    let sum = 0;
    const end = Math.min(a.length, b.length - shift);
    for (let i = Math.max(0, -shift); i < end; i++) sum += a[i]! * b[i + shift]!;
    together = Math.max(together, sum);
    opposite = Math.max(opposite, -sum);
  }
  const [best, other] = [Math.max(together, opposite), Math.min(together, opposite)];
  return best >= MIN_CORRELATION && best >= MARGIN * other ? Math.sign(together - opposite) : 0;
}

/** The rates of one chair. The wheels' are positive rolling forward; each may be on its own clock. */
export interface ChairRates {
  readonly frame: Series;
  readonly left?: Series | undefined;
  readonly right?: Series | undefined;
}

/**
 * The factor, 1 or -1, that makes a frame gyro positive in a left turn, which slows the left wheel and speeds up
 * the right one. It is 0 if the wheels do not tell, or contradict each other.
 */
export function frameSign({ frame, left, right }: ChairRates): number {
  const turning = changes(frame);
  const vote = (wheel: Series | undefined): number => (wheel ? relation(turning, changes(wheel)) : 0);
  return Math.sign(vote(right) - vote(left));
}
