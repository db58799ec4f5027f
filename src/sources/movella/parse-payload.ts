import { bufferOf, floatsAt } from '../live/bytes.js';
import type { InertialReading } from '../live/inertial.js';

/** Seconds after which a DOT's 32 bits of microseconds start again. */
export const DOT_WRAP = 2 ** 32 / 1e6;

/** A stamp, three accelerations and three rates. The magnetic field and padding follow. */
const BYTES = { least: 28, most: 40 };

/** Reads a notification in the mode "rate quantities with magnetometer". Undefined means junk. */
export function parseDotPayload(bytes: Uint8Array): InertialReading | undefined {
  if (bytes.length < BYTES.least || bytes.length > BYTES.most) return undefined;
  const [acceleration, gyro] = [floatsAt(bytes, 4), floatsAt(bytes, 16)];
  return acceleration && gyro && { time: bufferOf(bytes).readUInt32LE() / 1e6, gyro, acceleration };
}
