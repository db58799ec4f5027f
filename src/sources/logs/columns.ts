/** The columns that tables of ranges and of gyro rates have in common. */
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { TIME_COLUMN, requireUnit } from '../table/index.js';
import type { Column, ColumnSpec, Quantity, Row, Table } from '../table/index.js';

/** How to read a table's stamps and sync signal. */
export interface TableMapping {
  /** The headings of columns whose names are not usual ones. Default: none. */
  readonly columns?: { readonly time?: string | undefined; readonly sync?: string | undefined } | undefined;
  /** `s`, `ms`, `us` or `ns`. Default: what the heading says, or else the format's own unit. */
  readonly timeUnit?: string | undefined;
  /** For date-times that name no zone, such as `Europe/Amsterdam`. Default: UTC, with a warning. */
  readonly timeZone?: string | undefined;
}

const SYNC_COLUMN: ColumnSpec = {
  names: ['sync', 'sync level', 'sync pulse', 'pulse', 'trigger', 'ttl', 'led'],
  quantity: 'number',
  optional: true,
};

/** The user's heading in place of the usual names. A column that was asked for must be there. */
export function named(spec: ColumnSpec, heading: string | undefined): ColumnSpec {
  return heading === undefined ? spec : { ...spec, names: [heading], optional: false };
}

/** The specs of the time and sync columns. `unit` is the format's own for its stamps. */
export function commonColumns({ columns }: TableMapping, unit = 's'): Record<'time' | 'sync', ColumnSpec> {
  return { time: named({ ...TIME_COLUMN, unit }, columns?.time), sync: named(SYNC_COLUMN, columns?.sync) };
}

/** The column read in the given unit, whatever its heading says. */
export function inUnit(column: Column, quantity: Quantity, name: string | undefined): Column {
  return name === undefined ? column : { ...column, unit: requireUnit(quantity, name) };
}

/** A sync cell, which may also be a word such as `true` or `low`. NaN where it is empty. */
export function levelOf(row: Row, column: Column): number {
  if (column.index < 0) return NaN;
  const text = row.text(column);
  if (/^(true|on|high)$/i.test(text)) return 1;
  return /^(false|off|low)$/i.test(text) ? 0 : row.number(column);
}

/** Reads every row of a table for the sake of what `take` does with it. */
export function eachRow(table: Table<string>, diagnostics: Diagnostics, take: (row: Row) => void): void {
  for (const block of table.blocks()) table.visitRows(block, diagnostics, take);
}
