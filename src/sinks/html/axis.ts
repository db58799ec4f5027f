import { roundTo } from '../../model/units.js';

/** A marked value on an axis. */
export interface AxisTick {
  readonly value: number;
  readonly label: string;
}

/** A linear axis. */
export interface Axis {
  readonly min: number;
  readonly max: number;
  readonly ticks: readonly AxisTick[];
  /** The quantity and its unit. */
  readonly label?: string;
}

function multiples(step: number, min: number, max: number): number[] {
  const first = Math.ceil(min / step - 1e-9);
  const length = Math.floor(max / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, i) => roundTo((first + i) * step, 9));
}

/** The smallest of 1, 2 and 5 times a power of ten that is at least `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/** An axis that spans at least `min` to `max`, widened to round numbers, in about `steps` steps. */
export function numberAxis(min: number, max: number, label: string, steps = 5): Axis {
  const high = max > min ? max : min + 1;
  const step = roundStep((high - min) / steps);
  const [from, to] = [Math.floor(min / step) * step, Math.ceil(high / step) * step];
  const ticks = multiples(step, from, to).map((value) => ({ value, label: String(value) }));
  return { min: from, max: to, ticks, label };
}

/** Seconds as m:ss or, from an hour on, as h:mm:ss. */
export function formatClock(seconds: number): string {
  const whole = Math.round(Math.abs(seconds));
  const [h, m, s] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
  const two = (value: number): string => String(value).padStart(2, '0');
  return `${seconds <= -0.5 ? '-' : ''}${h > 0 ? `${h}:${two(m)}` : m}:${two(s)}`;
}

const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800];

/** An axis of data time from `start` to `end`, marked with the time since `start` in at most `steps` steps. */
export function timeAxis(start: number, end: number, steps = 8): Axis {
  const span = end > start ? end - start : 1;
  const step = CLOCK_STEPS.find((each) => each * steps >= span) ?? 3600 * Math.ceil(span / steps / 3600);
  const ticks = multiples(step, 0, span).map((since) => ({
    value: start + since,
    label: formatClock(since),
  }));
  return { min: start, max: start + span, ticks };
}
