/** Movesense's GATT SensorData protocol, as the vendor's gatt_sensordata_app speaks it. */
import type { Point3 } from '../../model/setup.js';
import { bufferOf, floatsAt } from '../live/bytes.js';
import type { MovesenseBatch } from './parse-notification.js';

/** What a notification amounts to. */
export type GattMessage =
  | { readonly kind: 'batch'; readonly batch: MovesenseBatch }
  /** The sensor's answer to a command that failed, as an HTTP status. Older firmware gives none to one that worked. */
  | { readonly kind: 'refusal'; readonly status: number }
  /** One half of a batch, whose other half never came. */
  | { readonly kind: 'lost' }
  | { readonly kind: 'junk' };

const SUBSCRIBE = 1;
/** Our name for the subscription. Any byte but zero will do. */
const REFERENCE = 0x57;
const TYPE = { result: 1, data: 2, rest: 3 };
/** Bytes after which the firmware cuts a batch. No whole batch has this length. */
const FIRST_PART = 150;
const STAMP_BYTES = 4;
const VECTOR_BYTES = 12;
/**
 * Seconds between the halves of a batch: above a link's connection interval, and below the 77 ms between batches
 * at 104 Hz. Halves carry no number, so only time shows that two packets between them were lost.
 */
const LONGEST_SPLIT = 0.06;

/** The command that starts all six axes at a rate in Hz. */
export const subscribeCommand = (rate: number): Uint8Array =>
  Buffer.concat([Buffer.of(SUBSCRIBE, REFERENCE), Buffer.from(`/Meas/IMU6/${rate}\0`)]);

/** A stamp, then all accelerations, then all rates. */
function parseBatch(bytes: Uint8Array): GattMessage {
  const count = (bytes.length - STAMP_BYTES) / (2 * VECTOR_BYTES);
  if (!Number.isInteger(count) || count < 1) return { kind: 'junk' };
  const vectors = Array.from({ length: 2 * count }, (_, i) =>
    floatsAt(bytes, STAMP_BYTES + i * VECTOR_BYTES),
  );
  if (!vectors.every((vector): vector is Point3 => vector !== undefined)) return { kind: 'junk' };
  const readings = { acceleration: vectors.slice(0, count), gyro: vectors.slice(count) };
  return {
    kind: 'batch',
    batch: { serial: undefined, timestamp: bufferOf(bytes).readUInt32LE(), ...readings },
  };
}

/** Firmware versions differ in the order of a status's two bytes, and only one order gives an HTTP status. */
function parseResult(bytes: Uint8Array): GattMessage[] {
  const orders = bytes.length < 2 ? [] : [bufferOf(bytes).readUInt16LE(), bufferOf(bytes).readUInt16BE()];
  const status = orders.find((code) => code >= 100 && code < 600);
  if (status === undefined) return [{ kind: 'junk' }];
  return status < 300 ? [] : [{ kind: 'refusal', status }];
}

/** Joins and reads one sensor's notifications. It holds at most half a batch. */
export class GattParser {
  #first: { bytes: Uint8Array; arrival: number } | undefined;

  /** Takes a notification and the seconds at which it came. */
  push(notification: Uint8Array, arrival: number): GattMessage[] {
    const [type, bytes, first] = [notification[0], notification.subarray(2), this.#first];
    if (notification[1] !== REFERENCE) return [{ kind: 'junk' }];
    if (type === TYPE.result) return parseResult(bytes);
    if (type !== TYPE.data && type !== TYPE.rest) return [{ kind: 'junk' }];
    this.#first = undefined;
    if (type === TYPE.rest) {
      const belongs = first && arrival - first.arrival <= LONGEST_SPLIT;
      return [belongs ? parseBatch(Buffer.concat([first.bytes, bytes])) : { kind: 'lost' }];
    }
    const lost: GattMessage[] = first ? [{ kind: 'lost' }] : [];
    if (bytes.length !== FIRST_PART) return [...lost, parseBatch(bytes)];
    this.#first = { bytes, arrival };
    return lost;
  }
}
