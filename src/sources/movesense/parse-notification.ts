import type { Point3 } from '../../model/setup.js';
import { fieldOf, numberOf, vectorOf } from '../live/json.js';

/** One batch of a Movesense sensor, in the sensor's own units and axes. */
export interface MovesenseBatch {
  /** The sensor's serial number, where the message has a `Uri` that starts with it. */
  readonly serial: string | undefined;
  /** Milliseconds since the sensor's reset, at the first sample. The spacing follows from the next batch. */
  readonly timestamp: number;
  /** Deg/s. Empty in a batch of accelerations alone. */
  readonly gyro: readonly Point3[];
  /** M/s², with gravity. Empty in a batch of rates alone. */
  readonly acceleration: readonly Point3[];
}

/** What holds the batch in a notification, and in the lines that the Showcase app writes. */
const ENVELOPES = ['Body', 'gyroscope', 'acc', 'imu'];

const SERIAL = /^(?:suunto:\/\/)?\/?(\w+)\/Meas\//i;

function vectorsOf(list: unknown): Point3[] | undefined {
  if (list === undefined) return [];
  if (!Array.isArray(list)) return undefined;
  const vectors = list.map(vectorOf);
  return vectors.every((vector) => vector !== undefined) ? vectors : undefined;
}

/**
 * Reads the parsed JSON of a notification, a Showcase line or a logbook's batch. Undefined means that it is none
 * of these, or holds neither rates nor accelerations.
 */
export function parseMovesenseNotification(message: unknown): MovesenseBatch | undefined {
  const body = ENVELOPES.map((key) => fieldOf(message, key)).find((value) => value !== undefined) ?? message;
  const timestamp = numberOf(fieldOf(body, 'Timestamp'));
  const gyro = vectorsOf(fieldOf(body, 'ArrayGyro'));
  const acceleration = vectorsOf(fieldOf(body, 'ArrayAcc'));
  if (timestamp === undefined || !gyro || !acceleration) return undefined;
  if (gyro.length + acceleration.length === 0) return undefined;
  const uri = fieldOf(message, 'Uri');
  const serial = typeof uri === 'string' ? SERIAL.exec(uri)?.[1] : undefined;
  return { serial, timestamp, gyro, acceleration };
}
