import { correctTime } from '../../model/clocks.js';
import { median, sum } from '../statistics.js';
import { robustFit } from './robust-fit.js';

/** Takes the time t of one clock to another's: `t + offset + drift * (t - at)`. */
export interface ClockLine {
  readonly offset: number;
  readonly drift: number;
  readonly at: number;
}

/** One measurement of the offset, at a time of the clock that is being corrected. */
export interface OffsetReading {
  readonly time: number;
  readonly offset: number;
  readonly sd: number;
}

/** The line through some readings. `at` is their centre of weight, where the offset has the deviation `sd`. */
export interface ClockFit extends ClockLine {
  readonly sd: number;
  readonly driftSd: number;
  readonly readings: readonly OffsetReading[];
}

export const SAME_CLOCK: ClockLine = { offset: 0, drift: 0, at: 0 };

/** The most drift that is looked for: a hundred times a poor crystal's. */
export const MAX_DRIFT = 0.005;

/** Standard deviations from which a difference is real. */
const SIGNIFICANT = 3;

/** The seconds that a line adds at a time. */
export const offsetAt = (line: ClockLine, time: number): number =>
  line.offset + line.drift * (time - line.at);

/** The way back. */
export function invert({ offset, drift, at }: ClockLine): ClockLine {
  return { offset: -offset, drift: -drift / (1 + drift), at: at + offset };
}

/** One line and then the other. */
export function compose(first: ClockLine, second: ClockLine): ClockLine {
  const offset = first.offset + offsetAt(second, correctTime(first.at, first));
  return { offset, drift: first.drift + second.drift + first.drift * second.drift, at: first.at };
}

/** The line through one or more readings, near a guess. Readings that scatter more than they claim widen it. */
export function fitLine(readings: readonly OffsetReading[], guess: ClockLine): ClockFit {
  const origin = readings[0]!.time;
  const weight = sum(readings.map(({ sd }) => sd ** -2));
  const at = origin + sum(readings.map(({ time, sd }) => (time - origin) / sd ** 2)) / weight;
  const base = offsetAt(guess, at);
  const { parameters, sds } = robustFit({
    start: [0, guess.drift],
    priors: [1, MAX_DRIFT],
    count: readings.length,
    leastNoise: 1,
    residual(k, [shift, drift], gradient) {
      const { time, offset, sd } = readings[k]!;
      gradient[0] = 1 / sd;
      gradient[1] = (time - at) / sd;
      return (offset - base - shift! - drift! * (time - at)) / sd;
    },
  });
  return {
    offset: base + parameters[0]!,
    drift: parameters[1]!,
    at,
    sd: sds[0]!,
    driftSd: sds[1]!,
    readings,
  };
}

/**
 * Like `fitLine`, for windows of motion. A skid or a glitch can mislead one, so none may count as much sharper than
 * the usual one, and a few of them prove less drift than they claim.
 */
export function fitMotionLine(readings: readonly OffsetReading[], guess: ClockLine): ClockFit {
  const sharpest = 0.6 * median(readings.map(({ sd }) => sd));
  const fit = fitLine(
    readings.map((reading) => ({ ...reading, sd: Math.max(reading.sd, sharpest) })),
    guess,
  );
  return { ...fit, driftSd: fit.driftSd * (1 + (6 / readings.length) ** 2) };
}

/** Whether a fit cannot be told from a line, or differs from it by less than `slack` seconds throughout. */
export function agreesWith(fit: ClockFit, line: ClockLine, slack: number): boolean {
  return fit.readings.every(({ time }) => {
    const sd = Math.hypot(fit.sd, fit.driftSd * (time - fit.at));
    return Math.abs(offsetAt(fit, time) - offsetAt(line, time)) <= slack + SIGNIFICANT * sd;
  });
}

/** A fit without the drift, and then the offset, that its readings do not prove. */
export function simplest(fit: ClockFit): ClockFit {
  if (Math.abs(fit.drift) > SIGNIFICANT * fit.driftSd) return fit;
  return { ...fit, drift: 0, offset: Math.abs(fit.offset) > SIGNIFICANT * fit.sd ? fit.offset : 0 };
}
