/** Compares a chair's three gyros. The wheels' difference is the frame's yaw rate, to within a millisecond. */
import { correctTime } from '../../model/clocks.js';
import { rms } from '../statistics.js';
import type { ClockLine } from './clock-line.js';
import { SHIFT_PRIOR, type Comparison, type WindowFit } from './match-clock.js';
import { GRID_STEP, type Signal } from './propose-lines.js';
import { robustFit } from './robust-fit.js';
import type { Series } from './series.js';

/** Options of `compareGyros`. */
export interface GyroOptions {
  readonly frame: Series;
  readonly left: Series;
  readonly right: Series;
  /** From the left gyro's clock, which is the comparison's own, to the right one's. */
  readonly toRight: ClockLine;
  /** Yaw rate per difference of the wheels' rates. */
  readonly gain: number;
}

const WINDOW = 8;
/** Rad/s. Less turning than this is noise, and counts as a misfit. */
const LEAST_TURNING = 0.02;
/** The share of the yaw rate that the wheels may fail to explain. */
const MISFITS = { closeMisfit: 0.12, tolerableMisfit: 0.3 };

const smooth = (series: Series, time: number): number =>
  series.mean(time - GRID_STEP / 2, time + GRID_STEP / 2);
const slope = (series: Series, time: number): number =>
  (smooth(series, time + GRID_STEP / 4) - smooth(series, time - GRID_STEP / 4)) / (GRID_STEP / 2);

/** A gyro's rate, as a signal for the coarse search. */
export function rateOf(series: Series, sign = 1): Signal {
  return { spans: series.spans, at: (time) => sign * smooth(series, time) };
}

function fitWindow(
  { frame, left, right, toRight, gain }: GyroOptions,
  start: number,
  line: ClockLine,
): WindowFit | undefined {
  const rows = Array.from({ length: WINDOW / GRID_STEP }, (_, k) => {
    const time = start + (k + 0.5) * GRID_STEP;
    const [onFrame, onRight] = [correctTime(time, line), correctTime(time, toRight)];
    const [l, r, yawRate] = [
      gain * smooth(left, time),
      gain * smooth(right, onRight),
      smooth(frame, onFrame),
    ];
    // By each clock, by each wheel's scale, and by a bias.
    const gradient = [-slope(frame, onFrame), gain * slope(right, onRight), -l, r, 1];
    return { yawRate, excess: yawRate - (r - l), gradient };
  }).filter(({ gradient }) => gradient.every(Number.isFinite));
  if (rows.length < WINDOW / GRID_STEP / 2) return undefined;
  const { parameters, sds, residuals } = robustFit({
    start: [0, 0, 0, 0, 0],
    priors: [SHIFT_PRIOR, SHIFT_PRIOR, 0.2, 0.2, 0.1],
    count: rows.length,
    leastNoise: LEAST_TURNING / 2,
    residual(k, values, gradient) {
      const row = rows[k]!;
      gradient.set(row.gradient);
      return row.gradient.reduce((rest, factor, i) => rest - factor * values[i]!, row.excess);
    },
  });
  return {
    shift: { seconds: parameters[0]!, sd: sds[0]! },
    partnerShift: { seconds: parameters[1]!, sd: sds[1]! },
    misfit:
      Math.hypot(rms(residuals), LEAST_TURNING / 2) /
      Math.max(LEAST_TURNING, rms(rows.map(({ yawRate }) => yawRate))),
  };
}

/** The two wheels, on the left one's clock, against the frame. */
export function compareGyros(options: GyroOptions): Comparison {
  const { frame, left, right, toRight } = options;
  const own = {
    ...rateOf(left),
    at: (time: number) => smooth(right, correctTime(time, toRight)) - smooth(left, time),
  };
  return {
    signals: [{ own, reference: rateOf(frame) }],
    window: WINDOW,
    ...MISFITS,
    fit: (start, line) => fitWindow(options, start, line),
  };
}
