import { GRAVITY } from '../../model/imu-log.js';
import { scaled } from '../live/bytes.js';
import type { InertialReading } from '../live/inertial.js';
import { numberOf, parseJson } from '../live/json.js';

/** One message of an x-IMU3. */
export type Ximu3Message =
  /** Its time counts from power-on. */
  | ({ readonly kind: 'inertial' } & InertialReading)
  /** The device's own report of a fault. */
  | { readonly kind: 'error'; readonly text: string }
  /** Another measurement, or the answer to a command. */
  | { readonly kind: 'other' };

const MICROSECONDS = 1e6;
/** The first byte of a binary message is its letter plus this. */
const BINARY = 0x80;
const LETTERS = /^[IMQRALEUHTBWSNFYCO]$/;
/** Bytes of the letter and the 64-bit time. */
const HEADER = 9;
/** The header and six floats: three rates, then three accelerations. */
const INERTIAL_BYTES = HEADER + 6 * 4;

function parseAscii(frame: string): Ximu3Message | undefined {
  const [letter = '', stamp = '', ...fields] = frame.trimEnd().split(',');
  if (!LETTERS.test(letter) || !/^\d{1,16}$/.test(stamp)) return undefined;
  if (letter === 'F') return { kind: 'error', text: fields.join(',') };
  if (letter !== 'I') return { kind: 'other' };
  return fields.length === 6 ? inertial(Number(stamp), (i) => numberOf(fields[i]) ?? NaN) : undefined;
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
  return inertial(stamp, (i) => bytes.readFloatLE(HEADER + 4 * i));
}

function inertial(stamp: number, value: (i: number) => number): Ximu3Message | undefined {
  const [gyro, g] = [
    { x: value(0), y: value(1), z: value(2) },
    { x: value(3), y: value(4), z: value(5) },
  ];
  if (!Number.isFinite(gyro.x + gyro.y + gyro.z + g.x + g.y + g.z)) return undefined;
  return { kind: 'inertial', time: stamp / MICROSECONDS, gyro, acceleration: scaled(g, GRAVITY) };
}

/** Takes off the `^` and channel byte that a multiplexer puts before the message of a sensor behind it. */
export function demultiplex(frame: string): { readonly channel: number | undefined; readonly text: string } {
  return frame.startsWith('^')
    ? { channel: frame.charCodeAt(1), text: frame.slice(2) }
    : { channel: undefined, text: frame };
}

/** Reads one ASCII or binary message, given as Latin-1 without its line feed. Undefined means junk. */
export function parseXimu3Message(frame: string): Ximu3Message | undefined {
  if (frame.startsWith('{')) return parseJson(frame) === undefined ? undefined : { kind: 'other' };
  return frame.charCodeAt(0) >= BINARY ? parseBinary(frame) : parseAscii(frame);
}
