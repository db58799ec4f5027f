import { InputError } from '../../model/errors.js';
import { GRAVITY } from '../../model/imu-log.js';
import { quote } from '../../model/quote.js';
import { toRadians } from '../../model/units.js';

/** What a column of numbers measures. Times may also be date-times. */
export type Quantity = 'time' | 'length' | 'speed' | 'acceleration' | 'angle' | 'angularRate' | 'number';

/** Converts to SI. */
export type Conversion = (value: number) => number;

/**
 * Moves the decimal point, giving the very double that the number has when written in the larger unit. Plain
 * division is one bit off for some fractions, which is enough to reorder two samples of the same moment.
 */
function perTenTo(power: number): Conversion {
  const divisor = 10 ** power;
  return (value) => {
    for (let scale = 1; scale <= 1e6; scale *= 10) {
      const digits = Math.round(value * scale);
      if (digits / scale === value) return digits / (scale * divisor);
    }
    return value / divisor;
  };
}

const same: Conversion = (value) => value;
const times =
  (factor: number): Conversion =>
  (value) =>
    value * factor;

/** Spellings as `headerKey` leaves them. A quantity's first unit is the one that our own files use. */
const UNITS: Record<Quantity, readonly (readonly [name: string, spelling: RegExp, toSi: Conversion])[]> = {
  time: [
    ['s', /^(s|secs?|seconds?)$/, same],
    ['ms', /^(ms|msecs?|millis|milliseconds?)$/, perTenTo(3)],
    ['us', /^(us|usecs?|micros|microseconds?)$/, perTenTo(6)],
    ['ns', /^(ns|nsecs?|nanos|nanoseconds?)$/, perTenTo(9)],
    ['min', /^(mins?|minutes?)$/, times(60)],
  ],
  length: [
    ['m', /^(m|met(re|er)s?)$/, same],
    ['cm', /^(cm|centimet(re|er)s?)$/, perTenTo(2)],
    ['mm', /^(mm|millimet(re|er)s?)$/, perTenTo(3)],
    ['ft', /^(ft|feet)$/, times(0.3048)],
    ['in', /^(in|inch|inches)$/, times(0.0254)],
  ],
  speed: [
    ['m/s', /^m(p|per)?s(ec|1)?$/, same],
    ['cm/s', /^cm(p|per)?s(ec|1)?$/, perTenTo(2)],
    ['mm/s', /^mm(p|per)?s(ec|1)?$/, perTenTo(3)],
    ['km/h', /^(km(p|per)?h|kph)$/, times(1 / 3.6)],
    ['mph', /^mph$/, times(0.44704)],
  ],
  acceleration: [
    ['m/s2', /^m(p|per)?s(ec)?(2|s|sq)$/, same],
    ['g', /^gs?$/, times(GRAVITY)],
    ['mg', /^(mg|millig)$/, times(GRAVITY / 1000)],
  ],
  angle: [
    ['deg', /^deg(s|rees?)?$/, toRadians],
    ['rad', /^rad(s|ians?)?$/, same],
  ],
  angularRate: [
    ['deg/s', /^(deg(rees?)?(p|per)?s(ec|econd|1)?|dps)$/, toRadians],
    ['rad/s', /^rad(ians?)?(p|per)?s(ec|econd|1)?$/, same],
    ['rpm', /^rpm$/, times(Math.PI / 30)],
  ],
  number: [['', /^v?$/, same]],
};

/** A unit that a column can be in. */
export interface Unit {
  readonly name: string;
  readonly toSi: Conversion;
}

/** A header without case, spaces or punctuation: `Rate (°/s)` and `rate_deg_s` both give `ratedegs`. */
export function headerKey(header: string): string {
  // `Â°` and `¡ã` are the degree signs of UTF-8 and of Chinese Windows, read as Windows-1252.
  return header
    .replace(/Â?[°º]|¡ã/g, 'deg')
    .normalize('NFKC')
    .toLowerCase()
    .replaceAll('μ', 'u')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** The names of a quantity's units, ours first. */
export function unitNames(quantity: Quantity): string[] {
  return UNITS[quantity].map(([name]) => name);
}

/** Unix time from 2001 to 2100, in seconds. No device has been switched on for that long. */
const UNIX = { from: 1e9, to: 4.1e9 };

/** Whether a stamp in seconds is a date rather than the time since a device was switched on. */
export const isUnixTime = (seconds: number): boolean => seconds >= UNIX.from && seconds <= UNIX.to;

/**
 * The unit in which stamps that name none are Unix time, if there is one. Whole numbers that rise by more than
 * one a row are not taken for seconds: they are a timer that has counted milliseconds for twelve days or more.
 */
export function unixUnitOf(stamps: readonly number[]): string | undefined {
  const [first = NaN] = stamps;
  const unit = ['s', 'ms', 'us', 'ns'].find((_, i) => isUnixTime(first / 1000 ** i));
  const isTimer = stamps.every(Number.isInteger) && stamps.some((stamp) => stamp > first + stamps.length);
  return unit === 's' && isTimer ? undefined : unit;
}

/** The unit that a text such as `mm`, `(°/s)` or `in ms` names. */
export function findUnit(quantity: Quantity, text: string): Unit | undefined {
  const key = headerKey(text);
  const found = UNITS[quantity].find(([, is]) => is.test(key) || is.test(key.replace(/^in/, '')));
  return found && { name: found[0], toSi: found[2] };
}

/** The unit that a user or a format has named. Default: the one that our own files use. */
export function requireUnit(quantity: Quantity, name = unitNames(quantity)[0] ?? ''): Unit {
  const unit = findUnit(quantity, name);
  if (unit) return unit;
  throw new InputError(`${quote(name)} is not one of the units ${unitNames(quantity).join(', ')}.`);
}

/** The unit with which a header such as `A1 (mm)` or `a1_mm` ends, and the name that is left. */
export function splitUnit(quantity: Quantity, header: string): { name: string; unit?: Unit } {
  for (const { index } of header.matchAll(/[\s_([/（]+/g)) {
    const unit = index > 0 ? findUnit(quantity, header.slice(index)) : undefined;
    if (unit) return { name: header.slice(0, index), unit };
  }
  return { name: header };
}
