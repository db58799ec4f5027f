import { InputError } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import type { Cells } from './cells.js';
import { DateTimeError, type DateTimes } from './date-time.js';
import { parseNumber, type DecimalMark } from './numbers.js';
import { findUnit, type Quantity, type Unit } from './units.js';

/** A column of an open table. */
export interface Column {
  /** Counted from 0; -1 for an optional column that is absent, whose cells are all empty. */
  readonly index: number;
  readonly header: string;
  /** Undefined for text, as is `unit`. */
  readonly quantity: Quantity | undefined;
  readonly unit: Unit | undefined;
  /** Whether the file names the unit. */
  readonly unitStated: boolean;
  readonly mark: DecimalMark;
  /** For a column of times. */
  readonly dateTimes: DateTimes | undefined;
}

/** The row that a table is at. It changes as the table is read on, so take what is needed and keep only that. */
export class Row {
  readonly #cells: Cells;
  readonly #file: string;

  constructor(cells: Cells, file: string) {
    this.#cells = cells;
    this.#file = file;
  }

  /** Counted from 1. */
  get line(): number {
    return this.#cells.line;
  }

  /** A cell without quotes or the space around it. */
  text(column: Column): string {
    return this.#cells.text(column.index);
  }

  /** A cell in SI units and radians: NaN where it is empty or says NaN, NA or the like. Refuses other text. */
  number(column: Column): number {
    const plain = this.#cells.plainNumber(column.index, column.mark.charCodeAt(0));
    const value = Number.isNaN(plain) ? parseNumber(this.text(column), column.mark) : plain;
    if (value === undefined) return this.#withUnit(column) ?? this.#dateTime(column);
    return column.unit ? column.unit.toSi(value) : value;
  }

  /** An error about this row, to be thrown. */
  error(message: string): InputError {
    return new InputError(message, { file: this.#file, line: this.line });
  }

  /** A cell that names its own unit, as a spreadsheet's number format makes it: `15.93 m`. */
  #withUnit(column: Column): number | undefined {
    const [, digits = '', name = ''] = /^([^:]*\d)\s*([\p{L}°][\p{L}°/]*)$/u.exec(this.text(column)) ?? [];
    const value = name === '' ? undefined : parseNumber(digits, column.mark);
    return value === undefined ? undefined : column.quantity && findUnit(column.quantity, name)?.toSi(value);
  }

  #dateTime(column: Column): number {
    const text = this.text(column);
    let problem = `is not a number${column.dateTimes ? ' or a date-time' : ''}. Correct it or delete the row.`;
    try {
      const time = column.dateTimes?.parse(text);
      if (time !== undefined) return time;
    } catch (error) {
      if (!(error instanceof DateTimeError)) throw error;
      problem = error.message;
    }
    throw this.error(`${quote(text)} in column ${column.header} ${problem}`);
  }
}
