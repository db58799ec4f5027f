import type { TrackPoint } from '../../model/pose.js';
import {
  KIND_NAMES,
  SAMPLE_KINDS,
  columnsOf,
  ownerOf,
  partOf,
  specOf,
  valueOf,
} from '../../model/sample-kinds.js';
import type { Sample } from '../../model/samples.js';
import type { StreamName } from '../../model/setup.js';
import { csvCell } from '../../format/text.js';
import { toDegrees, toRadians } from '../../model/units.js';
import { formatDegrees, formatNumber } from '../output/format-number.js';

/** What a recording's tables hold: samples, and points of truth. */
export type RecordingRow = Sample | TrackPoint;

/** The table that a row belongs in. */
export const tableOf = (row: RecordingRow): StreamName =>
  'kind' in row ? SAMPLE_KINDS[row.kind].stream : 'truth';

export const fileOf = (table: StreamName): string => `${table}.csv`;

export function headerOf(table: StreamName): string {
  const kind = KIND_NAMES.find((each) => SAMPLE_KINDS[each].stream === table);
  return `${(kind ? columnsOf(kind) : [...columnsOf('position'), 'heading_deg']).join(',')}\n`;
}

/** The degrees that give these very radians when they are read, as short as can be: 12.34, not 12.340000000000002. */
function exactDegrees(radians: number): number {
  const degrees = toDegrees(radians);
  const short = Math.round(degrees * 1e6) / 1e6;
  if (toRadians(short) === radians) return short;
  const near = [0, 0.5, -0.5, 1, -1].map((steps) => degrees + degrees * steps * Number.EPSILON);
  return near.find((each) => toRadians(each) === radians) ?? degrees;
}

function cellsOf(sample: Sample): string {
  const { part, values } = specOf(sample.kind);
  let cells = csvCell(ownerOf(sample));
  if (part) cells += `,${csvCell(partOf(sample))}`;
  for (const spec of values) {
    const value = valueOf(sample, spec);
    cells += `,${spec.quantity === 'angularRate' ? exactDegrees(value) : value}`;
  }
  return cells;
}

/** A row's line. A sample keeps every digit, so that tracking the file gives what tracking the samples gave. */
export function lineOf(row: RecordingRow): string {
  if ('kind' in row) return `${row.time},${cellsOf(row)}\n`;
  const { time, athlete, x, y, heading } = row;
  return `${time},${csvCell(athlete)},${formatNumber(x, 4)},${formatNumber(y, 4)},${formatDegrees(heading)}\n`;
}
