import { toDegrees } from '../../model/units.js';

const SCALES = [1, 10, 100, 1000, 10_000] as const;
const FINEST = 10_000;

/** The text after the whole part for each number of ten-thousandths, such as `.25` for 2500. Filled as needed. */
const fractions = new Array<string | undefined>(FINEST);

/**
 * Spells `roundTo(value, decimals)` as `String` would, in a fraction of the time: printing a double is most of the
 * cost of a row, and printing an integer is cheap. What is unknown or not finite is empty.
 */
export function formatNumber(value: number | undefined, decimals: 2 | 3 | 4): string {
  if (value === undefined || !Number.isFinite(value)) return '';
  const scale = SCALES[decimals];
  const units = Math.round(value * scale);
  const size = Math.abs(units);
  const whole = Math.floor(size / scale);
  const rest = (size < 2 ** 53 ? size - whole * scale : 0) * (FINEST / scale);
  const fraction = (fractions[rest] ??= String(rest / FINEST).slice(1));
  return units < 0 ? `-${whole}${fraction}` : `${whole}${fraction}`;
}

/** Spells radians, or radians per second, in degrees to two decimals. */
export function formatDegrees(radians: number | undefined): string {
  return radians === undefined ? '' : formatNumber(toDegrees(radians), 2);
}

/** Remembers a function's last answer: all athletes' rows of one moment spell the same time. */
export function lastAnswerOf(spell: (value: number) => string): (value: number) => string {
  let last = NaN;
  let answer = '';
  return (value) => {
    if (value !== last) answer = spell((last = value));
    return answer;
  };
}
