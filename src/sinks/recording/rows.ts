import type { TrackPoint } from '../../model/pose.js';
import { STREAM_COLUMNS } from '../../model/recording-file.js';
import type { Sample } from '../../model/samples.js';
import type { StreamName } from '../../model/setup.js';
import { csvCell } from '../../format/text.js';
import { toDegrees } from '../../model/units.js';
import { formatDegrees, formatNumber } from '../output/format-number.js';

/** What a recording's tables hold: samples, and points of truth. */
export type RecordingRow = Sample | TrackPoint;

const TABLES = {
  range: 'ranges',
  position: 'positions',
  gyro: 'gyros',
  odometry: 'odometry',
  sync: 'sync',
} as const;

/** The table that a row belongs in. */
export const tableOf = (row: RecordingRow): StreamName => ('kind' in row ? TABLES[row.kind] : 'truth');

export const fileOf = (table: StreamName): string => `${table}.csv`;

export const headerOf = (table: StreamName): string => `${STREAM_COLUMNS[table].join(',')}\n`;

/** Degrees in full, less the last-bit noise of going to radians and back: 12.34, not 12.340000000000002. */
function exactDegrees(radians: number): number {
  const degrees = toDegrees(radians);
  const short = Math.round(degrees * 1e6) / 1e6;
  return Math.abs(short - degrees) <= 4 * Number.EPSILON * Math.abs(degrees) ? short : degrees;
}

function cellsOf(sample: Sample): string {
  switch (sample.kind) {
    case 'range':
      return `${csvCell(sample.athlete)},${csvCell(sample.anchor)},${sample.range}`;
    case 'position':
      return `${csvCell(sample.athlete)},${sample.x},${sample.y}`;
    case 'gyro':
      return `${csvCell(sample.athlete)},${sample.sensor},${exactDegrees(sample.rate)}`;
    case 'odometry':
      return `${csvCell(sample.athlete)},${sample.speed},${exactDegrees(sample.yawRate)}`;
    case 'sync':
      return `${csvCell(sample.channel)},${sample.level}`;
  }
}

/** A row's line. A sample keeps every digit, so that tracking the file gives what tracking the samples gave. */
export function lineOf(row: RecordingRow): string {
  if ('kind' in row) return `${row.time},${cellsOf(row)}\n`;
  const { time, athlete, x, y, heading } = row;
  return `${time},${csvCell(athlete)},${formatNumber(x, 4)},${formatNumber(y, 4)},${formatDegrees(heading)}\n`;
}
