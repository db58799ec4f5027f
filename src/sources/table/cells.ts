import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import { countLineEnds, type TextBlock, type TextFile } from './text-file.js';

const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const MINUS = 45;
const ZERO = 48;

/** Ten to these powers is exact in a double, so a whole number divided by one is correctly rounded. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** A cursor over the rows of a block of delimited text. It makes no string for a cell until asked. */
export class Cells {
  /** Cells in the current row. */
  count = 0;
  /** The line on which the current row starts. */
  line = 0;
  /** Whether the current row has a line end. */
  ended = true;
  /** Whether the current row has a quote that the block does not close. */
  open = false;
  readonly #text: string;
  readonly #delimiter: number;
  /** Where each cell starts, and where the one after the last would. */
  readonly #starts = [0];
  #at = 0;
  #nextLine: number;

  constructor({ text, line }: Pick<TextBlock, 'text' | 'line'>, delimiter: string) {
    this.#text = text;
    this.#nextLine = line;
    this.#delimiter = delimiter.charCodeAt(0);
  }

  /** Moves to the next row, if there is one. */
  next(): boolean {
    const text = this.#text;
    const starts = this.#starts;
    const delimiter = this.#delimiter;
    let at = this.#at;
    if (at >= text.length) return false;
    this.line = this.#nextLine++;
    let count = 0;
    starts[0] = at;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === delimiter) {
        // Spaces that align columns count as one.
        if (code !== SPACE || at > (starts[count] ?? 0)) count++;
        starts[count] = at + 1;
      } else if (code > QUOTE) continue;
      else if (code === LF || code === CR) break;
      else if (code === QUOTE) at = this.#skipQuoted(starts[count] ?? 0, at);
    }
    starts[++count] = at + 1;
    this.count = count;
    this.ended = at < text.length;
    this.#at = at + (text.startsWith('\r\n', at) ? 2 : 1);
    return true;
  }

  /** A cell as it stands in the file. A cell that the row lacks is empty. */
  raw(index: number): string {
    if (index < 0 || index >= this.count) return '';
    return this.#text.slice(this.#starts[index], (this.#starts[index + 1] ?? 0) - 1);
  }

  /** A cell without its quotes and the space around it. */
  text(index: number): string {
    const cell = this.raw(index).trim();
    const quoted = cell.length > 1 && cell.charCodeAt(0) === QUOTE && cell.endsWith('"');
    return quoted ? cell.slice(1, -1).replaceAll('""', '"') : cell;
  }

  /** Every cell of the row. */
  all(): string[] {
    return Array.from({ length: this.count }, (_, index) => this.text(index));
  }

  /** A cell of nothing but digits, a minus and the decimal `mark` (a character code). NaN for any other. */
  plainNumber(index: number, mark: number): number {
    if (index < 0 || index >= this.count) return NaN;
    const text = this.#text;
    const start = this.#starts[index] ?? 0;
    const end = (this.#starts[index + 1] ?? 0) - 1;
    const first = start < end && text.charCodeAt(start) === MINUS ? start + 1 : start;
    let digits = 0;
    let point = -1;
    for (let at = first; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + (code - ZERO);
      else if (code === mark && point < 0 && at > first) point = at;
      else return NaN;
    }
    if (first === end || digits > Number.MAX_SAFE_INTEGER) return NaN;
    const value = point < 0 ? digits : digits / (POWERS_OF_TEN[end - point - 1] ?? NaN);
    return first === start ? value : 0 - value;
  }

  /** Where the quoted cell that opens at `quote` closes. A quote inside a cell is an ordinary character. */
  #skipQuoted(cellStart: number, quote: number): number {
    const text = this.#text;
    for (let at = cellStart; at < quote; at++) if (text.charCodeAt(at) !== SPACE) return quote;
    let close = text.indexOf('"', quote + 1);
    while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
    this.open = close < 0;
    if (this.open) return text.length - 1;
    let after = close + 1;
    while (text.charCodeAt(after) === SPACE && this.#delimiter !== SPACE) after++;
    // A stray quote must not swallow the rows up to the next one.
    if (after < text.length && ![this.#delimiter, LF, CR].includes(text.charCodeAt(after))) return quote;
    this.#nextLine += countLineEnds(text.slice(quote, close));
    return close;
  }
}

/** The line of the row in which a block leaves a quote open. */
function lineLeftOpen(block: TextBlock, delimiter: string): number | undefined {
  if (!block.text.includes('"')) return undefined;
  const cells = new Cells(block, delimiter);
  while (cells.next()) if (cells.open) return cells.line;
  return undefined;
}

/** A file in blocks of whole rows: one that ends inside a quoted cell is joined to the next. */
export function* rowBlocks(file: TextFile, delimiter: string): Generator<TextBlock> {
  let held: TextBlock | undefined;
  for (const next of file.blocks()) {
    const block = held ? { ...held, end: next.end, text: held.text + next.text } : next;
    const line = lineLeftOpen(block, delimiter);
    const last = block.end === file.size;
    const cutShort = last && line === block.line + countLineEnds(block.text);
    held = line === undefined || cutShort ? undefined : block;
    if (!held) yield block;
    else if (last || block.text.length > LIMITS.lineLength) {
      throw new InputError('A quote (") opens here and never closes. Remove it.', { file: file.path, line });
    }
  }
}
