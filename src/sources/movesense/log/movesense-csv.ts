import type { Diagnostics } from '../../../runtime/diagnostics.js';
import type { VectorSeries } from '../../../model/imu-log.js';
import { toRadians } from '../../../model/units.js';
import { openTable, readRawRows, type ColumnSpec } from '../../table/index.js';
import { commonColumns, eachRow, inUnit, levelOf, type TableMapping } from '../../logs/columns.js';
import { checkRate, dropRow, readTriple, triple } from '../../logs/imu-table.js';
import { compactLevels, type Level } from '../../logs/log.js';
import { MOVESENSE_WRAP } from './movesense-json.js';
import { unwrapped } from '../../logs/stamps.js';
import { VectorRows } from '../../logs/vector-rows.js';

/** A heading that is only the axis, with or without a unit, as the Showcase and Android apps write it. */
export const axisColumn = (axis: string): ColumnSpec => ({
  names: [axis, `${axis} m/s2`],
  quantity: 'angularRate',
});

/** The cells of a stamp and three numbers whose decimal commas have split each in two, as some phones write. */
const SPLIT_ROW = /^(\d+)(?: (\d+))? (-?\d+) (\d+) (-?\d+) (\d+) (-?\d+) (\d+) *$/;

function hasSplitRows(path: string, headerLine: number): boolean {
  for (const rows of readRawRows(path)) {
    const first = rows.find(({ line }) => line > headerLine);
    if (first) return SPLIT_ROW.test(first.cells.join(' '));
  }
  return false;
}

function readSplitRows(path: string, headerLine: number, diagnostics: Diagnostics): VectorRows {
  const readings = new VectorRows();
  for (const rows of readRawRows(path)) {
    for (const { cells, line, ended } of rows.filter((row) => row.line > headerLine)) {
      const parts = ended || cells.at(-1) === '' ? SPLIT_ROW.exec(cells.join(' ')) : null;
      const number = (at: number): number => Number(`${parts?.[at] ?? ''}.${parts?.[at + 1] ?? 0}`);
      if (!parts) dropRow(path, line, diagnostics);
      else
        readings.add(
          number(1) / 1000,
          [toRadians(number(3)), toRadians(number(5)), toRadians(number(7))],
          line,
        );
    }
  }
  return readings;
}

/**
 * Reads one quantity from a phone app's table, as if it were rates in deg/s: the result is in rad/s. A row without
 * a stamp belongs to the batch of the row above it.
 */
export function readMovesenseCsv(
  path: string,
  mapping: TableMapping,
  diagnostics: Diagnostics,
): { readings: VectorSeries; levels: Level[] } {
  const [x, y, z] = triple(axisColumn);
  const table = openTable({
    path,
    timeZone: mapping.timeZone,
    columns: { ...commonColumns(mapping, 'ms'), x, y, z },
  });
  const { cells, delimiter } = table.header;
  const split =
    delimiter === ',' && cells.filter(Boolean).length === 4 && hasSplitRows(path, table.header.line);
  const rows = split ? readSplitRows(path, table.header.line, diagnostics) : new VectorRows();
  const levels: Level[] = [];
  if (!split) {
    const [time, axes] = [
      inUnit(table.columns.time, 'time', mapping.timeUnit),
      triple((axis) => table.columns[axis]),
    ];
    let stamp = NaN;
    eachRow(table, diagnostics, (row) => {
      const [own, reading, level] = [
        row.number(time),
        readTriple(row, axes),
        levelOf(row, table.columns.sync),
      ];
      if (Number.isFinite(own)) stamp = own;
      if (Number.isFinite(own + level)) levels.push({ time: own, level });
      if (Number.isNaN(stamp) || !reading) dropRow(path, row.line, diagnostics);
      if (!Number.isNaN(stamp)) rows.add(stamp, reading ?? [NaN, NaN, NaN], row.line);
    });
  }
  rows.time = unwrapped(rows.time, MOVESENSE_WRAP);
  const readings = rows.spread(path);
  checkRate(path, readings);
  return { readings, levels: compactLevels(levels) };
}
