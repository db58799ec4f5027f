import type { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import { Cells, rowBlocks } from './cells.js';
import { requireColumn, type ColumnMatch, type ColumnSpec } from './columns.js';
import { DateTimes, checkTimeZone } from './date-time.js';
import { looksGarbled } from './encoding.js';
import { findHeader, type Header } from './header.js';
import { isNearlyWhole, isWholeNumber, isWholeText } from './last-row.js';
import { decimalMarkOf, parseNumber, type DecimalMark } from './numbers.js';
import { Row, type Column } from './row.js';
import { TextFile, type TextBlock } from './text-file.js';
import { findUnit, headerKey, requireUnit, splitUnit, unixUnitOf } from './units.js';

/** Options of `openTable`. */
export interface TableOptions<Key extends string> {
  readonly path: string;
  /** The header is the first row that has all the required ones. */
  readonly columns: Readonly<Record<Key, ColumnSpec>>;
  /** The zone of date-times that name none, such as `Europe/Amsterdam`. Default: UTC, with a warning. */
  readonly timeZone?: string | undefined;
  /** The header, where it has been found already. For a table without one, its line is the one above the rows. */
  readonly header?: Header | undefined;
  /** Mends some whole lines before they are split into cells. Default: they stay as they are. */
  readonly repair?: ((text: string) => string) | undefined;
}

/** Makes a value of a row, or undefined to leave the row out. */
export type RowReader<T> = (row: Row) => T | undefined;

/** Rows below the header that are looked at to learn how the table spells its numbers. */
const SAMPLE_ROWS = 200;

/** Whether a cell labels a row that a spreadsheet's user put under the data. */
export const isSummaryLabel = (cell: string): boolean =>
  /^((grand |sub)?totals?|sum|mean|average|median|min|max|count|st?d(ev)?):?$/i.test(cell);

/** A delimited text file whose header has been found. */
export class Table<Key extends string> {
  readonly file: TextFile;
  readonly header: Header;
  readonly columns: Readonly<Record<Key, Column>>;
  readonly #timeZone: string | undefined;
  readonly #repair: TableOptions<Key>['repair'];
  readonly #sample: string[][] = [];
  readonly #used: Column[] = [];
  /** The row of units under the header, if there is one. */
  readonly #units: readonly string[] | undefined;
  /** The last line of the header, units included. */
  readonly #headerEnd: number;

  constructor({ path, columns, timeZone, header, repair }: TableOptions<Key>) {
    checkTimeZone(timeZone);
    this.#timeZone = timeZone;
    this.#repair = repair;
    this.file = new TextFile(path);
    const specs = Object.entries<ColumnSpec>(columns);
    this.header = header ?? findHeader(this.file, Object.values(columns));
    this.#takeSample();
    this.#units = this.#sample[0]?.some((cell) => /^[-+.]?\d|\d$/.test(cell))
      ? undefined
      : this.#sample.shift();
    this.#headerEnd = this.header.line + (this.#units ? 1 : 0);
    const location = { file: path, line: this.header.line };
    const found = specs.map(([key, spec]) => {
      const match = requireColumn(this.header.cells, spec, location) ?? { index: -1 };
      return [key, this.#column(match, spec)];
    });
    this.columns = Object.fromEntries(found) as Record<Key, Column>;
  }

  /** A further column by its place in `header.cells`, as in a table with one column per anchor. */
  columnAt(index: number, spec: Pick<ColumnSpec, 'quantity' | 'unit'> = {}): Column {
    const unit = spec.quantity && splitUnit(spec.quantity, this.header.cells[index] ?? '').unit;
    return this.#column({ index, unit }, spec);
  }

  /** What `readRow` makes of each row, in file order, in batches that suit `fromBatches`. */
  *read<T>(readRow: RowReader<T>, diagnostics: Diagnostics): Generator<T[]> {
    for (const block of this.blocks()) {
      const values: T[] = [];
      this.visitRows(block, diagnostics, (row) => {
        const value = readRow(row);
        if (value !== undefined) values.push(value);
      });
      yield values;
    }
  }

  /** Reads every row for the sake of what `visit` does with it. */
  eachRow(diagnostics: Diagnostics, visit: (row: Row) => void): void {
    for (const block of this.blocks()) this.visitRows(block, diagnostics, visit);
  }

  /** The file in blocks of whole rows. */
  *blocks(): Generator<TextBlock> {
    for (const block of rowBlocks(this.file, this.header.delimiter)) {
      yield this.#repair ? { ...block, text: this.#repair(block.text) } : block;
    }
  }

  /**
   * Calls `visit` at each row of one block. Blank rows, comments and repeated headers are skipped. Returns a last
   * row that was left out only because its last number may be cut short.
   */
  visitRows(block: TextBlock, diagnostics: Diagnostics, visit: (row: Row) => void): Row | undefined {
    let doubtful: Row | undefined;
    const source = this.file.path;
    const cells = new Cells(block, this.header.delimiter);
    const row = new Row(cells, source);
    const width = this.header.cells.length;
    const { index = 0, mark = '.' } = this.#used.find((column) => column.unit) ?? {};
    while (cells.next()) {
      if (cells.line <= this.#headerEnd) continue;
      const numbered =
        !Number.isNaN(cells.plainNumber(index, mark.charCodeAt(0))) || /^\d/.test(cells.text(index));
      if (!(numbered && cells.count === width) && !this.#isData(cells, diagnostics)) continue;
      if (!cells.ended && !this.#isUsable(cells, block, diagnostics)) {
        const message = `${source}:${cells.line}: The last line has no line end and may be cut short, so it was left out. End the line if it is whole.`;
        diagnostics.drop({ code: 'cut-line', source, message });
        const last = this.#used.find((column) => column.index === width - 1);
        if (last?.unit && parseNumber(row.text(last))) doubtful = row;
        continue;
      }
      visit(row);
    }
    if (block.end === this.file.size) this.#warnOfGuesses(diagnostics);
    return doubtful;
  }

  #warnOfGuesses(diagnostics: Diagnostics): void {
    const source = this.file.path;
    if (this.#used.some(({ dateTimes }) => dateTimes?.assumedUtc)) {
      const message = `${source}: Its date-times name no time zone, so they were taken as UTC.`;
      diagnostics.warn({ code: 'no-time-zone', source, message });
    }
    const garbled = this.#sample
      .flatMap((cells) => this.#used.map(({ index }) => cells[index] ?? ''))
      .find(looksGarbled);
    if (garbled !== undefined) {
      const message = `${source}: ${quote(garbled)} looks like another code page than Windows-1252. Save the file as UTF-8.`;
      diagnostics.warn({ code: 'garbled-text', source, message });
    }
  }

  #takeSample(): void {
    for (const block of this.blocks()) {
      for (const cells = new Cells(block, this.header.delimiter); cells.next();) {
        if (cells.line > this.header.line && cells.ended) this.#sample.push(cells.all());
        if (this.#sample.length === SAMPLE_ROWS) return;
      }
    }
  }

  #sampleNumbers(index: number, mark: DecimalMark): number[] {
    return this.#sample.map((cells) => parseNumber(cells[index] ?? '', mark) ?? NaN).filter(Number.isFinite);
  }

  #column({ index, unit: named }: ColumnMatch, spec: Pick<ColumnSpec, 'quantity' | 'unit'>): Column {
    const { quantity } = spec;
    const below = this.#units?.[index];
    const stated = named ?? (quantity && below ? findUnit(quantity, below) : undefined);
    const mark = quantity
      ? decimalMarkOf(this.#sample, index, { ...this.header, file: this.file.path })
      : '.';
    const unix = quantity === 'time' ? unixUnitOf(this.#sampleNumbers(index, mark)) : undefined;
    const unit = quantity && (stated ?? requireUnit(quantity, unix ?? spec.unit));
    const column = {
      index,
      header: this.header.cells[index] ?? '',
      quantity,
      unit,
      unitStated: stated !== undefined,
      mark,
      dateTimes: quantity === 'time' ? new DateTimes(this.#timeZone) : undefined,
    };
    if (index >= 0) this.#used.push(column);
    return column;
  }

  #isData(cells: Cells, diagnostics: Diagnostics): boolean {
    const { path: source } = this.file;
    const header = this.header.cells;
    const row = cells.all();
    const filled = row.filter((cell) => /\P{Cc}/u.test(cell));
    if (filled.length === 0) return false;
    const repeats = (column: Column): boolean =>
      headerKey(row[column.index] ?? '') === headerKey(column.header);
    if (this.#used.every(repeats)) return false;
    const startsWithText = this.#used.some(({ index, unit }) => index === 0 && !unit);
    if (/^(#|\/\/)/.test(row[0] ?? '') && !startsWithText) return false;
    if ((filled.length === 1 && cells.ended) || (isSummaryLabel(row[0] ?? '') && !startsWithText)) {
      const message = `${source}:${cells.line}: ${quote(filled.join())} is not a row of the table.`;
      diagnostics.drop({ code: 'stray-line', source, message });
      return false;
    }
    // Between spaces an empty cell cannot be seen, so there a short row may have any cell missing.
    const short =
      this.header.delimiter === ' ' && filled.length < header.filter(Boolean).length && cells.ended;
    if (!short && row.slice(header.length).every((cell) => cell.trim() === '')) return true;
    const message = `This row has ${row.length} cells, but the header has ${header.length}. Look for a decimal comma, a missing quote or two rows run together.`;
    throw new InputError(message, { file: source, line: cells.line });
  }

  /** Whether a last row without a line end can be trusted. */
  #isUsable(last: Cells, block: TextBlock, diagnostics: Diagnostics): boolean {
    const index = last.count - 1;
    if (last.open || this.#used.some((column) => column.index > index)) return false;
    const column = this.#used.find((each) => each.index === index);
    if (!column || last.raw(index).endsWith('"')) return true;
    const above = this.#sample.map((cells) => cells[index] ?? '');
    for (const cells = new Cells(block, this.header.delimiter); cells.next() && cells.ended;) {
      if (cells.line > this.#headerEnd) above.push(cells.text(index));
    }
    const [cell, source] = [last.text(index), this.file.path];
    if ((column.unit ? isWholeNumber : isWholeText)(cell, above)) return true;
    if (!column.unit || !isNearlyWhole(cell, above)) return false;
    const message = `${source}:${last.line}: The last line has no line end, so ${cell} may lack its last digit.`;
    diagnostics.warn({ code: 'open-line', source, message });
    return true;
  }
}

/**
 * Opens a table as people save them: in any usual encoding, delimiter and decimal mark, under title rows, with
 * its columns in any order and its units in the header. What cannot be told is refused with an `InputError`.
 *
 * @example
 * fromBatches(({ diagnostics }) => {
 *   const table = openTable({ path, columns: { time: TIME_COLUMN, x: { names: ['x'], quantity: 'length' } } });
 *   const { time, x } = table.columns;
 *   return table.read((row) => ({ time: row.number(time), x: row.number(x) }), diagnostics);
 * });
 */
export function openTable<Key extends string>(options: TableOptions<Key>): Table<Key> {
  return new Table(options);
}
