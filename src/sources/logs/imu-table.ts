import type { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError } from '../../model/errors.js';
import type { ImuLog, VectorSeries } from '../../model/imu-log.js';
import { openTable, type Column, type ColumnSpec, type Row, type Table } from '../table/index.js';
import { commonColumns, eachRow, inUnit, levelOf, type TableMapping } from './columns.js';
import { compactLevels, type Level } from './log.js';
import { usualStep } from './stamps.js';
import { VectorRows, inG } from './vector-rows.js';

export type Triple<T> = [T, T, T];

/** Samples a second. A rate outside these means that the stamps are in another unit. */
const RATES = { min: 2, max: 10_000 };

export const triple = <T>(make: (axis: 'x' | 'y' | 'z') => T): Triple<T> => [make('x'), make('y'), make('z')];

/** The names under which tables keep a gyro's axis. */
export const gyroColumn = (axis: string): ColumnSpec => ({
  names: ['gyroscope', 'gyro', 'gyr', 'g', 'angular velocity'].map((name) => `${name} ${axis}`),
  quantity: 'angularRate',
});

/** Three numbers of a row, or undefined unless all are finite. */
export function readTriple(row: Row, [x, y, z]: Triple<Column>): Triple<number> | undefined {
  const values: Triple<number> = [row.number(x), row.number(y), row.number(z)];
  return values.every(Number.isFinite) ? values : undefined;
}

/** Counts a row of a gyro's table that lacks a number. */
export function dropRow(path: string, line: number, diagnostics: Diagnostics): void {
  diagnostics.drop({
    code: 'missing-value',
    source: path,
    message: `${path}:${line}: A row lacks a time or a rate.`,
  });
}

/** Refuses a series that no gyro could have sampled, as its stamps are then not in the unit they were taken in. */
export function checkRate(file: string, { time }: VectorSeries): void {
  const rate = 1 / usualStep(time);
  if (!(rate < RATES.min || rate > RATES.max)) return;
  const message = `Its stamps give ${rate.toPrecision(3)} samples a second. Give their unit with --time-unit: s, ms, us or ns.`;
  throw new InputError(message, { file });
}

function accelerationColumns(table: Table<string>): Triple<Column> | undefined {
  const places = triple((axis) =>
    table.header.cells.findIndex((cell) =>
      new RegExp(`^(a|acc|accel\\w*?)[\\W_]*${axis}([\\W_]|$)`, 'i').test(cell),
    ),
  );
  if (places.includes(-1)) return undefined;
  const [x, y, z] = places;
  const column = (index: number): Column => table.columnAt(index, { quantity: 'number' });
  return [column(x), column(y), column(z)];
}

/** Reads a table with a stamp and three named gyro axes in each row, as the NGIMU and the x-IMU3 write. */
export function readImuTable(
  path: string,
  mapping: TableMapping,
  diagnostics: Diagnostics,
): ImuLog & { levels: Level[] } {
  const [x, y, z] = triple(gyroColumn);
  const table = openTable({
    path,
    timeZone: mapping.timeZone,
    columns: { ...commonColumns(mapping), x, y, z },
  });
  const time = inUnit(table.columns.time, 'time', mapping.timeUnit);
  const [rates, forces] = [triple((axis) => table.columns[axis]), accelerationColumns(table)];
  const [gyro, acceleration] = [new VectorRows(), new VectorRows()];
  const levels: Level[] = [];
  if (!table.columns.x.unitStated) {
    const message = `${path}: Column ${table.columns.x.header} names no unit, so it is taken as deg/s.`;
    diagnostics.warn({ code: 'unstated-unit', source: path, message });
  }
  eachRow(table, diagnostics, (row) => {
    const [stamp, rate, level] = [row.number(time), readTriple(row, rates), levelOf(row, table.columns.sync)];
    if (!Number.isFinite(stamp) || !rate) {
      dropRow(path, row.line, diagnostics);
      return;
    }
    gyro.add(stamp, rate, row.line);
    const force = forces && readTriple(row, forces);
    if (force) acceleration.add(stamp, force, row.line);
    if (Number.isFinite(level)) levels.push({ time: stamp, level });
  });
  const log = {
    gyro: gyro.sorted(path),
    acceleration: inG(acceleration.sorted(path)),
    levels: compactLevels(levels),
  };
  checkRate(path, log.gyro);
  return log;
}
