import { InputError, type InputLocation } from '../../../model/errors.js';
import { quote } from '../../../model/quote.js';
import { DateTimeError, readLines, type DateTimes } from '../../table/index.js';
import { parseDwm1001Line, type Dwm1001Line } from '../parse-line.js';
import { fromSpreadsheet } from './spreadsheet.js';

/** What a node said at one turn, with the logger's text before it. It has no output if it is cut or garbled. */
export interface Logged {
  readonly line: number;
  readonly prefix: string;
  readonly output: Exclude<Dwm1001Line, { kind: 'shell' }> | undefined;
  /** Seconds on the network's own clock. */
  readonly uptime: number | undefined;
}

/** Where the node's own output starts, after whatever a logger has put before it. */
const OUTPUT = /DIST[,;\t]|POS[,;\t]|(\d+\) )?\b[0-9a-f]{4}\[|\[\d+\.\d+ [A-Z]{3}\]/i;
/** Characters. A line with four anchors has under 200. */
const MAX_LINE = 2000;

/** Tera Term's `Tue Mar  5 14:05:10.000 2024` and `0 00:00:07.900`. */
const CTIME = /([a-z]{3}) +(\d\d?) (\d\d:[\d:.]+) (\d{4})\b/i;
const ELAPSED = /^\W*(\d{1,3}) (\d\d):(\d\d):(\d\d(?:\.\d+)?)\]/;
const DATE_TIME =
  /(?:\d{1,4}[-/. ](?:\d\d?|[A-Za-z]{3,9})[-/. ]\d{1,4}[T_, ]+)?\d\d?:\d\d(?::\d\d(?:[.,]\d+(?![.\d]))?|\.\d+|,\d+(?=;))(?: ?[APap][Mm]\b)?(?: ?(?:Z|UTC|GMT|[A-Z]{1,2}[ESD]T)\b)?(?: ?[+-]\d\d:?\d\d\b)?/;

const STAMP_ALONE = /^\W?\s*(\d{10,}(\.\d+)?|([\d./-]+[T ])?\d\d?:\d\d[\d:.,Z+-]*)\W?\s*$/;

/** Whether a text is a date-time, a time of day or Unix time, and nothing else. */
const isStamp = (text: string): boolean => text.length <= MAX_LINE && STAMP_ALONE.test(text);

/**
 * Splits a line into the node's output, which is undefined if it is cut or garbled, and the logger's prefix. A
 * stamp that follows the output stands in for that.
 */
export function splitLoggedLine(
  logged: string,
): { prefix: string; output: Dwm1001Line | undefined } | undefined {
  // Each cell may be in quotes of its own, as in a list that Python prints.
  const text = logged.replace(/(["'])([,;]) ?\1/g, '$2');
  const start = text.length > MAX_LINE ? -1 : text.search(OUTPUT);
  if (start < 0) return undefined;
  const prefix = text
    .slice(0, start)
    .replace(/dwm>.*|\bb'$/, '')
    .trim();
  // The output may be a quoted cell of a table, or Python's `b'...\r\n'`.
  const line = text.slice(start).replace(/(["']|\\[rn]).*|[,;\s]+$/, '');
  const parse = (own: string): Dwm1001Line | undefined =>
    parseDwm1001Line(own) ?? parseDwm1001Line(fromSpreadsheet(own));
  const output = parse(line);
  if (output || /\d/.test(prefix)) return { prefix, output };
  const end = [...line.matchAll(/[,;\s]/g)].find(({ index }) => isStamp(line.slice(index + 1)))?.index;
  return end === undefined
    ? { prefix, output }
    : { prefix: line.slice(end + 1), output: parse(line.slice(0, end)) };
}

/** The turns in a saved shell session. */
export function* readShell(file: string): Generator<Logged> {
  let [above, uptime]: [string, number?] = [''];
  for (const lines of readLines(file)) {
    for (const { text, line } of lines) {
      const { prefix: own, output } = splitLoggedLine(text) ?? {};
      // A logger may give each stamp a line of its own.
      const prefix = own === '' ? above : own;
      if (text.trim() !== '') above = isStamp(text) ? text : '';
      if (output?.kind === 'shell') uptime = text.includes('loc_data') ? output.uptime : uptime;
      else if (prefix !== undefined)
        yield { line, prefix, output, uptime: output?.kind === 'listener' ? uptime : undefined };
    }
  }
}

/** The stamp in a logger's prefix: a date-time in seconds, or the numbers of which one may be it, in any unit. */
export function parseStamp(
  prefix: string,
  dateTimes: DateTimes,
  location: InputLocation,
): { seconds?: number; numbers?: number[] } {
  const elapsed = ELAPSED.exec(prefix)?.slice(1).map(Number);
  if (elapsed) return { seconds: elapsed.reduce((sum, part, i) => sum * (i === 1 ? 24 : 60) + part) };
  const written = DATE_TIME.exec(prefix.replace(CTIME, '$2 $1 $4 $3'))?.[0];
  try {
    if (written !== undefined) return { seconds: dateTimes.parse(written) ?? NaN };
  } catch (error) {
    throw error instanceof DateTimeError
      ? new InputError(`${quote(written ?? '')} ${error.message}`, location)
      : error;
  }
  const cells = prefix
    .replace(/^(\W*\d+),(\d+[^\w,]*)$/, '$1.$2')
    .split(/[\s,;:|"[\]()>]+|-+>?\s*$/)
    .filter(Boolean);
  // Beside other cells, such as a port, a stamp has decimals or is Unix time, or else the line starts with numbers.
  const likely = cells.filter((cell) => /^(\d+\.\d+|\d{10,})$/.test(cell));
  const whole = /^\d+$/.test(cells[0] ?? '') ? cells.filter((cell) => /^\d+$/.test(cell)) : [];
  return { numbers: [...likely, ...whole].map(Number) };
}
