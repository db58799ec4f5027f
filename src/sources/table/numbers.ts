/** Numbers as people and spreadsheets spell them. */

import { InputError, type InputLocation } from '../../model/errors.js';
import { quote } from '../../model/quote.js';

export type DecimalMark = '.' | ',';

const MISSING = /^(|[-–—?.]|[+-]?nan|-?nan\(ind\)|na|n\/a|null|none|nil|undefined|<na>|\\n|#[a-z/0]+[!?]?)$/i;
const INFINITE = /^[+-]?(inf|infinity|∞)$/i;
const PLAIN = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
/** Thousands in groups, and perhaps decimals after another mark. */
const GROUPED = /^([+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d*))?$/;
/** Either a thousand and some, or one and some thousandths. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Undoes typography: other spaces, apostrophes and minus signs, and a spreadsheet's marks for text. */
function tidy(text: string): string {
  if (PLAIN.test(text)) return text;
  return text
    .normalize('NFKC')
    .replace(/^="(.*)"$|^'/, '$1')
    .replace(/[−–](?=[\d.,])/g, '-')
    .replaceAll('’', "'")
    .trim();
}

/** The decimal mark that a number proves, if it proves one: `1,5` does and `1,500` does not. */
function provenMark(text: string): DecimalMark | undefined {
  const number = tidy(text);
  if (AMBIGUOUS.test(number)) return undefined;
  const [, , separator, mark] = GROUPED.exec(number) ?? [];
  if (mark === ',' || separator === '.') return ',';
  if (mark === '.' || separator === ',') return '.';
  return PLAIN.test(number) ? (['.', ','] as const).find((each) => number.includes(each)) : undefined;
}

/** A column's decimal mark: the one that its numbers prove, or else the table's, or else that the delimiter implies. */
export function decimalMarkOf(
  rows: readonly (readonly string[])[],
  index: number,
  { delimiter, ...location }: InputLocation & { readonly delimiter: string },
): DecimalMark {
  const own = rows.map((cells) => cells[index] ?? '');
  for (const cell of [...own, ...rows.flat()]) {
    const mark = provenMark(cell);
    if (mark) return mark;
  }
  const doubtful = own.find((cell) => cell.includes(',') && AMBIGUOUS.test(tidy(cell)));
  if (doubtful === undefined) return '.';
  if (delimiter === ';') return ',';
  const cure = 'Save the numbers with decimal points and no thousands separators.';
  throw new InputError(`The comma in ${quote(doubtful)} may mark decimals or thousands. ${cure}`, location);
}

/**
 * A cell's number: NaN if it says that there is none, undefined if it is something else. `mark` settles only
 * what is ambiguous.
 */
export function parseNumber(text: string, mark: DecimalMark = '.'): number | undefined {
  const number = tidy(text);
  if (AMBIGUOUS.test(number) && !number.includes(mark)) return Number(number.replace(/[.,]/, ''));
  if (PLAIN.test(number)) return Number(number.replace(',', '.')) + 0;
  const [, whole, , , decimals = ''] = GROUPED.exec(number) ?? [];
  if (whole !== undefined) return Number(`${whole.replace(/[.,' ]/g, '')}.${decimals}`);
  if (INFINITE.test(number)) return number.startsWith('-') ? -Infinity : Infinity;
  return MISSING.test(number) ? NaN : undefined;
}
