/** What a table's first rows say about the columns whose headings say too little. */
import { headerKey, parseNumber } from '../table/index.js';
import { numbersIn, type Glimpse } from './glimpse.js';

/** Taking each device's rows by themselves makes the steps between readings at least this many times smaller. */
const SMOOTHER = 3;
/** A column of devices changes at least this often, and each device has at least this many rows. */
const TURNS = 4;
/** The share of negative numbers that ranges may have, apart from one number that stands for "none". */
const NEGATIVE = 0.1;

const cellsOf = ({ rows }: Glimpse, index: number): string[] => rows.map((cells) => cells[index] ?? '');

/** The mean step from each reading to the next one with the same id. */
function roughness(columns: readonly (readonly number[])[], ids: readonly string[]): number {
  let [sum, count] = [0, 0];
  for (const values of columns) {
    const last = new Map<string | undefined, number>();
    values.forEach((value, row) => {
      const step = Math.abs(value - (last.get(ids[row]) ?? NaN));
      if (Number.isFinite(step)) [sum, count] = [sum + step, count + 1];
      if (Number.isFinite(value)) last.set(ids[row], value);
    });
  }
  return sum / count;
}

/**
 * The column that tells devices apart, among those that are `free`. It is the one that is `named` so and repeats
 * itself, or one whose few words take turns, or one whose ids sort the jumping `readings` into smooth series.
 */
export function findDevice(
  glimpse: Glimpse,
  named: number | undefined,
  free: readonly number[],
  readings: readonly number[],
): number | undefined {
  const { length } = glimpse.rows;
  const countOf = (index: number): number => new Set(cellsOf(glimpse, index)).size;
  const repeats = (index: number): boolean => countOf(index) <= Math.max(1, length / 2);
  const turnsOf = (index: number): string[] =>
    cellsOf(glimpse, index).filter((id, i, all) => id !== all[i - 1]);
  const isWord = (cell: string): boolean =>
    /\p{L}/u.test(cell) && parseNumber(cell) === undefined && !/^(true|false)$/i.test(cell);
  const hasWords = (index: number): boolean =>
    turnsOf(index).filter(isWord).length > Math.max(TURNS - 1, length / 4);
  const columns = readings.map((index) => numbersIn(glimpse, index));
  const smooths = (index: number): boolean =>
    countOf(index) <= length / TURNS &&
    turnsOf(index).length >= countOf(index) + TURNS &&
    turnsOf(index).every((id) => /^\d+([.,]0+)?$/.test(id) || isWord(id)) &&
    SMOOTHER * roughness(columns, cellsOf(glimpse, index)) < roughness(columns, []);
  const isNamed = (index: number): boolean =>
    index === named || /^device(name|id)/.test(headerKey(glimpse.header.cells[index] ?? ''));
  return [isNamed, hasWords, smooths].flatMap((fits) => free.filter(repeats).filter(fits))[0];
}

/** The first of two columns that hold a stamp's seconds and its nanoseconds, as ROS 2 has them. Otherwise -1. */
export const findSplitStamp = (cells: readonly string[]): number =>
  cells.findIndex((cell, i) => /secs?$/i.test(cell) && /n(ano)?secs?$/i.test(cells[i + 1] ?? ''));

/** The only column that holds times of day, or that is headed like a time and grows. */
export function findClock(glimpse: Glimpse): number | undefined {
  const split = findSplitStamp(glimpse.header.cells);
  if (split >= 0) return split;
  const found = glimpse.header.cells.flatMap((heading, index) => {
    const numbers = numbersIn(glimpse, index).filter(Number.isFinite);
    const grows =
      new Set(numbers).size > 2 && numbers.every((value, i) => value >= (numbers[i - 1] ?? value));
    const isClock = cellsOf(glimpse, index).every((cell) =>
      /(^|[ T_/])\d\d?:\d\d:\d\d([.,]\d+)?Z?$/.test(cell),
    );
    return isClock || (grows && /time|stamp|epoch|millis|micros/i.test(heading)) ? index : [];
  });
  return found.length === 1 ? found[0] : undefined;
}

/** Whether a column can hold ranges. One that is headed `a1` may as well hold accelerations. */
export function mayHoldRanges(glimpse: Glimpse, index: number): boolean {
  const negative = new Set(numbersIn(glimpse, index).filter((value) => value < 0));
  return negative.size <= Math.max(1, NEGATIVE * glimpse.rows.length);
}
