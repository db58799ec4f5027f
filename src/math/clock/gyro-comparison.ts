/** Compares a chair's gyros with each other. Two accounts of the yaw rate agree to within a millisecond. */
import { correctTime } from '../../model/clocks.js';
import { rms, sum } from '../statistics.js';
import type { ClockLine } from './clock-line.js';
import { SHIFT_PRIOR, type MotionComparison, type WindowFit } from './match-clock.js';
import { GRID_STEP, type Signal } from './propose-lines.js';
import { robustFit } from './robust-fit.js';
import type { TimeSeries } from './series.js';

/** A rate, and the factor by which it counts. */
export interface Term {
  readonly rate: TimeSeries;
  readonly gain: number;
}

/** Options of `compareGyros`. The terms add up to `reference`, as the wheels' difference does to the yaw rate. */
export interface GyroOptions {
  readonly reference: TimeSeries;
  /** Terms on the comparison's own clock. */
  readonly own: readonly [Term, ...Term[]];
  /** A term on a third clock, and the line from the own clock to that. */
  readonly partner?: Term & { readonly line: ClockLine };
}

const WINDOW = 8;
/** Rad/s. Less turning than this is noise, and counts as a misfit. */
const LEAST_TURNING = 0.02;
/** The share of the reference that the terms may fail to explain. */
const MISFITS = { closeMisfit: 0.12, tolerableMisfit: 0.3 };

const smooth = (series: TimeSeries, time: number): number =>
  series.mean(time - GRID_STEP / 2, time + GRID_STEP / 2);
const slope = (series: TimeSeries, time: number): number =>
  (smooth(series, time + GRID_STEP / 4) - smooth(series, time - GRID_STEP / 4)) / (GRID_STEP / 2);

/** A gyro's rate, as a signal for the coarse search. */
export function rateOf(series: TimeSeries, sign = 1): Signal {
  return { spans: series.spans, at: (time) => sign * smooth(series, time) };
}

function termsAt({ own, partner }: GyroOptions, time: number): number[] {
  const terms = own.map(({ rate, gain }) => gain * smooth(rate, time));
  return partner ? [...terms, partner.gain * smooth(partner.rate, correctTime(time, partner.line))] : terms;
}

function fitWindow(options: GyroOptions, start: number, line: ClockLine): WindowFit | undefined {
  const { reference, partner } = options;
  const rows = Array.from({ length: WINDOW / GRID_STEP }, (_, k) => {
    const time = start + (k + 0.5) * GRID_STEP;
    const onReference = correctTime(time, line);
    const [terms, rate] = [termsAt(options, time), smooth(reference, onReference)];
    const byPartner = partner ? partner.gain * slope(partner.rate, correctTime(time, partner.line)) : 0;
    // By each clock, by a bias, and by each term's scale.
    const gradient = [-slope(reference, onReference), byPartner, 1, ...terms];
    return { rate, excess: rate - sum(terms), gradient };
  }).filter(({ gradient }) => gradient.every(Number.isFinite));
  if (rows.length < WINDOW / GRID_STEP / 2) return undefined;
  const priors = rows[0]!.gradient.map((_, i) => [SHIFT_PRIOR, SHIFT_PRIOR, 0.1][i] ?? 0.2);
  const { parameters, sds, residuals } = robustFit({
    start: priors.map(() => 0),
    priors,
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
      Math.max(LEAST_TURNING, rms(rows.map(({ rate }) => rate))),
  };
}

/** The sum of the terms against the reference. */
export function compareGyros(options: GyroOptions): MotionComparison {
  const own = { spans: options.own[0].rate.spans, at: (time: number) => sum(termsAt(options, time)) };
  return {
    signals: [{ own, reference: rateOf(options.reference) }],
    window: WINDOW,
    ...MISFITS,
    fit: (start, line) => fitWindow(options, start, line),
  };
}
