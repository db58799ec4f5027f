import type { Point3 } from '../../model/setup.js';
import { numberOf, parseJson } from '../live/json.js';

/** One message of an x-IMU3. */
export type Ximu3Message =
  /** `time` is seconds since power-on, and `gyro` is in deg/s. */
  | { readonly kind: 'inertial'; readonly time: number; readonly gyro: Point3 }
  /** The device's own report of a fault. */
  | { readonly kind: 'error'; readonly text: string }
  /** Another measurement, or the answer to a command. */
  | { readonly kind: 'other' };

const MICROSECONDS = 1e6;
/** The first byte of a binary message is its letter plus this. */
const BINARY = 0x80;
const LETTERS = /^[IMQRALEUHTBWSNF]$/;
/** Bytes of the letter and the 64-bit time. */
const HEADER = 9;
/** The header and six floats: three rates, then three accelerations. */
const INERTIAL_BYTES = HEADER + 6 * 4;

function parseAscii(frame: string): Ximu3Message | undefined {
  const [letter = '', stamp = '', ...fields] = frame.trimEnd().split(',');
  if (!LETTERS.test(letter) || !/^\d{1,16}$/.test(stamp)) return undefined;
  if (letter === 'F') return { kind: 'error', text: fields.join(',') };
  if (letter !== 'I') return { kind: 'other' };
  const values = fields.map(numberOf);
  const [x, y, z] = values;
  if (values.length !== 6 || values.includes(undefined)) return undefined;
  return inertial(Number(stamp), x, y, z);
}

function parseBinary(frame: string): Ximu3Message | undefined {
  const letter = String.fromCharCode(frame.charCodeAt(0) - BINARY);
  if (!LETTERS.test(letter) || /\xdb(?![\xdc\xdd])/.test(frame)) return undefined;
  const body = frame.replace(/\xdb[\xdc\xdd]/g, (escape) => (escape.endsWith('\xdc') ? '\n' : '\xdb'));
  const bytes = Buffer.from(body, 'latin1');
  const stamp = bytes.length < HEADER ? NaN : Number(bytes.readBigUInt64LE(1));
  if (!Number.isSafeInteger(stamp)) return undefined;
  if (letter === 'F') return { kind: 'error', text: bytes.toString('utf8', HEADER) };
  if (letter !== 'I') return { kind: 'other' };
  if (bytes.length !== INERTIAL_BYTES) return undefined;
  const [x, y, z] = [0, 4, 8].map((offset) => bytes.readFloatLE(HEADER + offset));
  return inertial(stamp, x, y, z);
}

function inertial(stamp: number, x = NaN, y = NaN, z = NaN): Ximu3Message | undefined {
  if (!Number.isFinite(x + y + z)) return undefined;
  return { kind: 'inertial', time: stamp / MICROSECONDS, gyro: { x, y, z } };
}

/** Reads one ASCII or binary message, given as Latin-1 without its line feed. Undefined means junk. */
export function parseXimu3Message(frame: string): Ximu3Message | undefined {
  if (frame.startsWith('{')) return parseJson(frame) === undefined ? undefined : { kind: 'other' };
  return frame.charCodeAt(0) >= BINARY ? parseBinary(frame) : parseAscii(frame);
}
