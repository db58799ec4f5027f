/** The columns that tables of ranges and of gyro rates have in common. */
import { Diagnostics } from '../../model/diagnostics.js';
import { InputError } from '../../model/errors.js';
import { quote } from '../../model/text.js';
import { TIME_COLUMN, findUnit, unitNames } from '../table/index.js';
import type { Column, ColumnSpec, Quantity, Row, Table, Unit } from '../table/index.js';
import { unixUnitOf } from './stamps.js';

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

/** The specs of the time and sync columns. */
export function commonColumns({ columns }: TableMapping): Record<'time' | 'sync', ColumnSpec> {
  return { time: named(TIME_COLUMN, columns?.time), sync: named(SYNC_COLUMN, columns?.sync) };
}

/** The unit that a user has named. */
export function requireUnit(quantity: Quantity, name: string): Unit {
  const unit = findUnit(quantity, name);
  if (unit) return unit;
  throw new InputError(`${quote(name)} is not one of the units ${unitNames(quantity).join(', ')}.`);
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

/** The time column in its unit: the user's, the heading's, the one that makes it Unix time, or else `usual`. */
export function timeColumnOf(table: Table<'time'>, { timeUnit }: TableMapping, usual: string): Column {
  const { time } = table.columns;
  if (timeUnit !== undefined || time.unitStated) return inUnit(time, 'time', timeUnit);
  const stamp = firstNumber(table, time);
  return inUnit(time, 'time', (stamp === undefined ? undefined : unixUnitOf(stamp)) ?? usual);
}

function firstNumber(table: Table<string>, column: Column): number | undefined {
  for (const batch of table.read((row) => row.number(column), new Diagnostics())) {
    const found = batch.find(Number.isFinite);
    if (found !== undefined) return found;
  }
  return undefined;
}
