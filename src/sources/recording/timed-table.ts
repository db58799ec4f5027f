import { correctTime, entryFor, type ClockOwner } from '../../model/clocks.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import type { Timed } from '../../model/samples.js';
import type { ClockCorrection, StreamName } from '../../model/setup.js';
import type { Column, Row, Table } from '../table/index.js';
import type { TimedFile } from './scan.js';
import type { UnitCheck } from './unit-checks.js';

/** Makes the function that moves one clock's stamps to the recording's time. */
export function clockFor(clocks: readonly ClockCorrection[], owner: ClockOwner): (time: number) => number {
  const clock = entryFor(clocks, owner);
  return clock ? (time) => correctTime(time, clock) : (time) => time;
}

/** `clockFor` for every athlete of a stream. */
export function retimer(
  stream: StreamName,
  clocks: readonly ClockCorrection[],
): (time: number, athlete: string) => number {
  const known = new Map<string, (time: number) => number>();
  return (time, athlete) => {
    let retime = known.get(athlete);
    if (!retime) known.set(athlete, (retime = clockFor(clocks, { stream, athlete })));
    return retime(time);
  };
}

/** Why a row is left out. */
export interface Fault {
  readonly code: string;
  readonly message: string;
}

export const MISSING: Fault = { code: 'missing-value', message: 'A number is missing or not finite.' };

/** The fault of a row that lacks a number. */
export const unlessFinite = (value: number): Fault | undefined =>
  Number.isFinite(value) ? undefined : MISSING;

/** How the rows of one table become values. */
export interface RowFormat<T> {
  readonly toValue: (row: Row) => T;
  /** A value with a fault is a counted drop. */
  readonly fault: (value: T) => Fault | undefined;
  readonly checks: readonly UnitCheck<T>[];
}

function warnOfUnstatedUnits(file: string, columns: readonly Column[], diagnostics: Diagnostics): void {
  // A wrong length or time shows in the numbers. Radians taken for degrees do not.
  for (const { header, unit } of columns.filter((each) => each.index >= 0 && !each.unitStated)) {
    if (!unit?.name.startsWith('deg')) continue;
    const message = `${file}: Column ${header} names no unit, so it is taken as ${unit.name}.`;
    diagnostics.warn({ code: 'unstated-unit', source: file, message });
  }
}

/** A table as a file of timed values. Its units are judged once, at the end of the first pass. */
export function timedTable<T extends Timed>(
  table: Table<string>,
  { toValue, fault, ...format }: RowFormat<T>,
): TimedFile<T> {
  const checks = [...format.checks];
  const source = table.file.path;
  return {
    file: table.file,
    blocks: () => table.blocks(),
    finish(diagnostics) {
      for (const check of checks.splice(0)) check.finish(diagnostics);
      warnOfUnstatedUnits(source, Object.values(table.columns), diagnostics);
    },
    read(block, diagnostics, visit) {
      const doubtful = table.visitRows(block, diagnostics, (row) => {
        const value = toValue(row);
        for (const check of checks) check.see(value, row.line);
        const found = unlessFinite(value.time) ?? fault(value);
        if (!found) visit(value, row.line);
        else
          diagnostics.drop({ code: found.code, source, message: `${source}:${row.line}: ${found.message}` });
      });
      // Its last number may be cut, but a wrong id in it is wrong all the same.
      if (doubtful) toValue(doubtful);
    },
  };
}
