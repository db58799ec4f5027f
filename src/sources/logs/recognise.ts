import { TIME_COLUMN, findColumns, type ColumnSpec } from '../table/index.js';
import { DELIMITERS, splitLine } from '../table/header.js';
import { splitLoggedLine } from '../dwm1001/log/lines.js';
import { gyroColumn, triple } from './imu-table.js';
import { isAxisRow } from '../motive/motive-header.js';
import { axisColumn } from '../movesense/log/movesense-csv.js';
import { ANCHOR_COLUMN, RANGE_COLUMN, guessAnchorColumns } from './range-columns.js';
import { readHead } from './read-json-log.js';

const GYRO_FORMATS = ['Movesense JSON', 'Movesense CSV', 'NGIMU CSV', 'x-IMU3 CSV', 'gyro table'] as const;

/** The formats that hold one inertial sensor's readings. */
export type GyroFormat = (typeof GYRO_FORMATS)[number];

/** The formats of logs, by the names that users are told. */
export type LogFormat = GyroFormat | 'DWM1001 log' | 'Pozyx MQTT dump' | 'Motive CSV' | 'range table';

/** Titles and notes above a header take fewer lines than this, and its names show within this many characters. */
const HEADER = { lines: 60, length: 4000 };

export const isGyroFormat = (format: LogFormat | undefined): format is GyroFormat =>
  GYRO_FORMATS.some((each) => each === format);

/** What helps to know a table of ranges. */
export interface RangeHints {
  /** The ids of anchors, which may head its columns. */
  readonly anchors?: readonly string[];
  /** The headings that the user has given for its ranges. */
  readonly headings?: readonly string[];
}

function tableFormat(
  cells: readonly string[],
  { anchors = [], headings = [] }: RangeHints,
): LogFormat | undefined {
  const has = (...specs: ColumnSpec[]): boolean => specs.every((spec) => findColumns(cells, spec).length > 0);
  const hasHeading = (...names: string[]): boolean => has(...names.map((name) => ({ names: [name] })));
  if (isAxisRow(cells)) return 'Motive CSV';
  if (has(...triple(gyroColumn))) {
    if (!hasHeading('Gyroscope X (deg/s)')) return 'gyro table';
    if (hasHeading('Timestamp (us)')) return 'x-IMU3 CSV';
    return hasHeading('Time (s)') ? 'NGIMU CSV' : 'gyro table';
  }
  if (headings.length > 0 && has(...headings.map((name) => ({ ...RANGE_COLUMN, names: [name] }))))
    return 'range table';
  if (has(ANCHOR_COLUMN, RANGE_COLUMN) && cells.length > 2) return 'range table';
  if (has(TIME_COLUMN) && guessAnchorColumns(cells, anchors).length > 1) return 'range table';
  return has({ names: ['timestamp'], quantity: 'time' }, ...triple(axisColumn)) ? 'Movesense CSV' : undefined;
}

/** Tells a log's format from its first lines. */
export function recognise(path: string, hints: RangeHints = {}): LogFormat | undefined {
  const head = readHead(path);
  if (/"Array(Gyro|Acc)"\s*:/.test(head)) return 'Movesense JSON';
  if (/"tagId"\s*:/.test(head) && /"timestamp"\s*:/.test(head)) return 'Pozyx MQTT dump';
  // With many markers, the rows that follow this one are too long to reach the axes' row here.
  if (/^\W*Format Version\W.*Length Units/im.test(head.slice(0, HEADER.length))) return 'Motive CSV';
  const lines = head.split(/[\r\n]+/).map((line) => line.slice(0, HEADER.length));
  const outputs = lines.map((line) => splitLoggedLine(line)?.output?.kind);
  if (outputs.includes('tag') || outputs.includes('listener')) return 'DWM1001 log';
  for (const line of lines.slice(0, HEADER.lines)) {
    for (const delimiter of DELIMITERS.filter((each) => line.includes(each))) {
      const format =
        delimiter === ' ' && /[,;\t|]/.test(line)
          ? undefined
          : tableFormat(splitLine(line, delimiter), hints);
      if (format) return format;
    }
  }
  return undefined;
}
