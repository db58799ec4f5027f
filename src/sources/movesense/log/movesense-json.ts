import type { Diagnostics } from '../../../runtime/diagnostics.js';
import { InputError } from '../../../model/errors.js';
import type { ImuLog } from '../../../model/imu-log.js';
import type { Point3 } from '../../../model/setup.js';
import { toRadians } from '../../../model/units.js';
import { parseMovesenseNotification } from '../parse-notification.js';
import { fieldOf } from '../../live/json.js';
import { readHead, readJsonLog } from '../../logs/read-json-log.js';
import { unwrapped } from '../../logs/stamps.js';
import { VectorRows, inG, scaleSeries } from '../../logs/vector-rows.js';

/** Seconds after which the sensor's 32-bit count of milliseconds starts again. */
export const MOVESENSE_WRAP = 2 ** 32 / 1000;

/** The batches of one quantity. A logbook that was read out twice holds each of them twice. */
class Batches {
  readonly rows = new VectorRows();
  repeated = 0;
  readonly #firstOf = new Map<number, number>();

  add(timestamp: number, readings: readonly Point3[]): void {
    const [first] = readings;
    if (!first) return;
    if (this.#firstOf.get(timestamp) === first.x) {
      this.repeated += readings.length;
      return;
    }
    this.#firstOf.set(timestamp, first.x);
    for (const { x, y, z } of readings) this.rows.add(timestamp / 1000, [x, y, z]);
  }
}

/** Saved notifications may be those of several sensors, whose batches must not be taken for one's. */
function checkOneSensor(file: string): void {
  const uris = readHead(file).matchAll(/"Uri"\s*:\s*"(?:suunto:)?[\\/]*(\w+)\\?\/Meas/gi);
  const serials = new Set(Array.from(uris, ([, serial]) => serial));
  if (serials.size < 2) return;
  throw new InputError(
    `It holds the sensors ${[...serials].join(', ')}. Save each one's lines in a file of its own.`,
    { file },
  );
}

/** Reads a logbook, a Showcase stream or saved notifications: any JSON that holds the sensor's batches. */
export function readMovesenseJson(path: string, diagnostics: Diagnostics): ImuLog {
  checkOneSensor(path);
  const [gyro, acceleration] = [new Batches(), new Batches()];
  for (const message of readJsonLog(path, 'Timestamp', diagnostics)) {
    const batch = parseMovesenseNotification(message);
    if (batch) {
      gyro.add(batch.timestamp, batch.gyro);
      acceleration.add(batch.timestamp, batch.acceleration);
    } else if (message === undefined || fieldOf(message, 'ArrayGyro') !== undefined) {
      diagnostics.drop({ code: 'bad-message', source: path, message: `${path}: A batch cannot be read.` });
    }
  }
  if (gyro.repeated > 0) {
    const message = `${path}: A reading is there twice.`;
    diagnostics.drop({ code: 'repeated-sample', source: path, message }, gyro.repeated);
  }
  for (const { rows } of [gyro, acceleration]) rows.time = unwrapped(rows.time, MOVESENSE_WRAP);
  return {
    gyro: scaleSeries(gyro.rows.spread(path), toRadians(1)),
    acceleration: inG(acceleration.rows.spread(path)),
  };
}
