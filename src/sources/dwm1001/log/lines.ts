import { InputError } from '../../../model/errors.js';
import { quote } from '../../../model/quote.js';
import { parseDwm1001Line, type Dwm1001Line } from '../parse-line.js';
import { DateTimeError, parseNumber, type DateTimes } from '../../table/index.js';

/** Where the node's own output starts, after whatever a logger has put before it. */
const OUTPUT = /DIST,|POS,|(\d+\) )?\b[0-9a-f]{4}\[|\[\d+\.\d+ [A-Z]{3}\]/i;
/** What loggers put around a stamp: brackets, quotes, a separator or an arrow. */
const AROUND_STAMP = /^[\s[("\ufeff]+|[\s\])",;:|>-]+$/g;

/** Characters. A line with four anchors has under 200. */
const MAX_LINE = 2000;

/** One line of a saved DWM1001 session. */
export interface LoggedLine {
  /** Undefined for a line that starts as the node's output does and then goes wrong. */
  readonly output: Dwm1001Line | undefined;
  /** What stands before it. */
  readonly stamp: string;
}

/** Splits a line into a logger's stamp and the node's output. Undefined if it holds no output. */
export function splitLoggedLine(text: string): LoggedLine | undefined {
  const start = text.length > MAX_LINE ? -1 : text.search(OUTPUT);
  if (start < 0) return undefined;
  const output = parseDwm1001Line(text.slice(start).replace(/[",\s]+$/, ''));
  return {
    output,
    stamp: text
      .slice(0, start)
      .replace(/dwm>.*/, '')
      .replace(AROUND_STAMP, ''),
  };
}

/** A logger's stamp: a date-time in seconds, or a number in a unit that is not known yet. */
export type LoggedStamp = { readonly seconds: number } | { readonly number: number };

/** Reads a logger's stamp. Undefined if it is none, as when a line starts with the remains of another. */
export function parseStamp(
  text: string,
  dateTimes: DateTimes,
  location: { file: string; line: number },
): LoggedStamp | undefined {
  const number = /^\d+([.,]\d+)?$/.test(text) ? parseNumber(text.replace(',', '.')) : undefined;
  if (number !== undefined) return { number };
  try {
    // The `ts` program leaves the year out, so only the time of day is of use.
    const seconds = dateTimes.parse(text.replace(/^[a-z]{3} +\d\d? (?=\d\d:)/i, ''));
    return seconds === undefined ? undefined : { seconds };
  } catch (error) {
    if (!(error instanceof DateTimeError)) throw error;
    throw new InputError(`${quote(text)} ${error.message}`, location);
  }
}
