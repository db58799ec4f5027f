import { GRAVITY } from '../../model/imu-log.js';
import type { Point } from '../../model/setup.js';
import { scaled } from '../live/bytes.js';
import { isFailedFix } from '../live/failed-fix.js';
import type { InertialReading } from '../live/inertial.js';
import { fieldOf, numberOf, vectorOf } from '../live/json.js';

/** What a Pozyx gateway says about one tag at one moment. */
export interface PozyxUpdate {
  /** The tag's id. The gateway writes it in decimal and the label in hex: 28177 is 0x6E11. */
  readonly tag: number;
  /** Unix seconds on the gateway's clock. */
  readonly time: number;
  /** Metres. Undefined where positioning failed. */
  readonly position: Point | undefined;
}

const MILLIMETRES = 1000;

function parseUpdate(update: unknown): PozyxUpdate | undefined {
  const tag = numberOf(fieldOf(update, 'tagId'));
  const time = numberOf(fieldOf(update, 'timestamp'));
  if (tag === undefined || !Number.isSafeInteger(tag) || time === undefined) return undefined;
  const [x, y, z] = ['x', 'y', 'z'].map((axis) => numberOf(fieldOf(update, 'data', 'coordinates', axis)));
  const fixed =
    fieldOf(update, 'success') !== false && x !== undefined && y !== undefined && !isFailedFix({ x, y, z });
  return { tag, time, position: fixed ? { x: x / MILLIMETRES, y: y / MILLIMETRES } : undefined };
}

/**
 * Reads the parsed JSON of one message on the `tags` topic: an array of updates, or a single one. There is one
 * result for each, undefined where it is not an update.
 */
export function parsePozyxMessage(message: unknown): (PozyxUpdate | undefined)[] {
  return Array.isArray(message) ? message.map(parseUpdate) : [parseUpdate(message)];
}

/** The IMU reading in one update. A tag sends its accelerations in thousandths of g. */
export function parseTagImu(update: unknown): Omit<InertialReading, 'time'> | undefined {
  const [gyro, milliG] = ['gyro', 'acceleration'].map((name) =>
    vectorOf(fieldOf(update, 'data', 'tagData', name)),
  );
  return gyro && milliG && { gyro, acceleration: scaled(milliG, GRAVITY / 1000) };
}
