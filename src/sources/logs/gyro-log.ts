import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError } from '../../model/errors.js';
import { GRAVITY, type VectorSeries } from '../../model/imu-log.js';
import { LIMITS } from '../../model/limits.js';
import { toDegrees } from '../../model/units.js';
import type { TableMapping } from './columns.js';
import { readImuTable } from './imu-table.js';
import type { GyroLog } from './log.js';
import { readMovesenseCsv } from '../movesense/log/movesense-csv.js';
import { readMovesenseJson } from '../movesense/log/movesense-json.js';
import type { GyroFormat } from './recognise.js';
import { NO_READINGS, filterSeries, inG, scaleSeries, usualLength } from './vector-rows.js';

/** The start of a Showcase file's name: the date and time of its recording. */
const NAME_DATE = /^(\d{4})-?(\d\d)-?(\d\d)T(\d\d)\D?(\d\d)\D?(\d\d)(Z|[+-]\d\d:?\d\d)?/;

function startedAt(path: string): string | undefined {
  return NAME_DATE.exec(basename(path))?.[0].replace(NAME_DATE, '$1-$2-$3T$4:$5:$6$7');
}

/** The file in which a phone app has put the same sensor's accelerations: its name has `acc` for `gyro`. */
export function accelerationFileOf(path: string): string | undefined {
  const wanted = basename(path)
    .replace(/gyro(scope)?/i, 'acc')
    .toLowerCase();
  const others = readdirSync(dirname(path)).filter((name) => name !== basename(path));
  const undated = (name: string): string => name.toUpperCase().replace(NAME_DATE, '');
  const matches = [
    others.filter((name) => name.toLowerCase() === wanted),
    others.filter((name) => /acc/i.test(name) && undated(name) === undated(wanted)),
  ];
  const [name] = matches.find((names) => names.length === 1) ?? [];
  return name === undefined ? undefined : join(dirname(path), name);
}

/** Whether most readings, as they were logged, are as long as gravity is in m/s². */
function isAcceleration(logged: VectorSeries): boolean {
  const { x, y, z } = logged;
  const near = x.filter((first, i) => Math.abs(Math.hypot(first, y[i] ?? 0, z[i] ?? 0) - GRAVITY) < 2);
  return near.length > 0.6 * x.length && Math.abs(usualLength(logged) - GRAVITY) < 1;
}

function readPhoneTable(path: string, mapping: TableMapping, diagnostics: Diagnostics): GyroLog {
  const { readings: gyro, levels } = readMovesenseCsv(path, mapping, diagnostics);
  if (!/gyro/i.test(basename(path)) && isAcceleration(scaleSeries(gyro, toDegrees(1)))) {
    const message =
      'These are accelerations, not rates. Give the gyro\'s file, or put "gyro" in the name if this is it.';
    throw new InputError(message, { file: path });
  }
  const other = accelerationFileOf(path);
  const forces =
    other === undefined
      ? NO_READINGS
      : readMovesenseCsv(other, { timeUnit: mapping.timeUnit }, diagnostics).readings;
  return { gyro, acceleration: inG(scaleSeries(forces, toDegrees(1))), levels };
}

function readJson(path: string, diagnostics: Diagnostics): GyroLog {
  const log = readMovesenseJson(path, diagnostics);
  const other = log.acceleration.time.length === 0 ? accelerationFileOf(path) : undefined;
  const { acceleration } = other === undefined ? log : readMovesenseJson(other, diagnostics);
  return { gyro: log.gyro, acceleration, levels: [] };
}

/** Reads a whole gyro log, with the accelerations that a phone app has put in a file beside it. */
export function readGyroLog(
  { path, format, ...mapping }: TableMapping & { readonly path: string; readonly format: GyroFormat },
  diagnostics: Diagnostics,
): GyroLog {
  const log = {
    'Movesense JSON': () => ({ ...readJson(path, diagnostics), startedAt: startedAt(path) }),
    'Movesense CSV': () => ({ ...readPhoneTable(path, mapping, diagnostics), startedAt: startedAt(path) }),
    'NGIMU CSV': () => readImuTable(path, mapping, diagnostics),
    'x-IMU3 CSV': () => readImuTable(path, mapping, diagnostics),
    'gyro table': () => readImuTable(path, mapping, diagnostics),
  }[format]();
  const { time, x, y, z } = log.gyro;
  const gyro = filterSeries(
    log.gyro,
    (i) => Math.max(Math.abs(x[i] ?? 0), Math.abs(y[i] ?? 0), Math.abs(z[i] ?? 0)) <= LIMITS.gyroRate,
  );
  if (gyro.time.length < time.length) {
    const message = `${path}: A rate is more than any gyro can measure.`;
    diagnostics.drop({ code: 'impossible-rate', source: path, message }, time.length - gyro.time.length);
  }
  if (gyro.time.length > 0) return { ...log, gyro };
  throw new InputError('It holds no gyro readings. Log the gyroscope, or an IMU6 or IMU9 stream.', {
    file: path,
  });
}
