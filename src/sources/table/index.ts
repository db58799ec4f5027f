/** The one reader of text files: tables by column name, raw rows, lines and whole texts. */
export { TIME_COLUMN, findColumns, type ColumnSpec } from './columns.js';
export { DateTimeError, DateTimes } from './date-time.js';
export { isWholeNumber } from './last-row.js';
export { parseNumber } from './numbers.js';
export { readRawRows, type RawRow } from './raw-rows.js';
export type { Column, Row } from './row.js';
export { isSummaryLabel, openTable, type Table } from './table.js';
export { readLines, readText, type Line } from './text-file.js';
export {
  findUnit,
  headerKey,
  isUnixTime,
  requireUnit,
  splitUnit,
  unitNames,
  unixUnitOf,
  type Quantity,
  type Unit,
} from './units.js';
