import type { Point3 } from '../../model/setup.js';

/**
 * The same bytes, with Node's methods for reading them.
 * @internal Left out of the published types, which must not need Node's.
 */
export const bufferOf = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** Bytes as text, with one character for each. */
export const latin1 = (bytes: Uint8Array): string => bufferOf(bytes).toString('latin1');

/** Bytes as hex digits, for messages. */
export const hex = (bytes: Uint8Array): string => bufferOf(bytes).toString('hex');

/** Three little-endian floats of 32 bits, if all are finite. */
export function floatsAt(bytes: Uint8Array, at: number): Point3 | undefined {
  const buffer = bufferOf(bytes);
  const [x, y, z] = [buffer.readFloatLE(at), buffer.readFloatLE(at + 4), buffer.readFloatLE(at + 8)];
  return Number.isFinite(x + y + z) ? { x, y, z } : undefined;
}

/** A vector in another unit. */
export const scaled = ({ x, y, z }: Point3, factor: number): Point3 => ({
  x: x * factor,
  y: y * factor,
  z: z * factor,
});
