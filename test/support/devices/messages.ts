/** What the devices that only send put on the wire. */
import { Random } from '../../../src/math/random.js';

/** An x-IMU3's inertial message, at a time in microseconds and with rates in deg/s. */
export function ximu3Message(mode, micros, rates) {
  const values = [...rates, -0.02, 0.31, 0.95];
  if (mode === 'ascii') {
    return Buffer.from(`I,${Math.round(micros)},${values.map((value) => value.toFixed(4)).join(',')}\r\n`);
  }
  const bytes = Buffer.alloc(33, 0xc9);
  bytes.writeBigUInt64LE(BigInt(Math.round(micros)), 1);
  values.forEach((value, i) => bytes.writeFloatLE(value, 9 + 4 * i));
  const escaped = [...bytes].flatMap((byte) => ({ 0x0a: [0xdb, 0xdc], 0xdb: [0xdb, 0xdd] })[byte] ?? byte);
  return Buffer.from([...escaped, 0x0a]);
}

/** A Movesense notification whose samples turn about z at these rates, with or without an acceleration. */
export function movesenseNotification(serial, milliseconds, rates, acceleration) {
  const ArrayGyro = rates.map((z) => ({ x: 1.4, y: -0.7, z }));
  const ArrayAcc = acceleration && rates.map(() => acceleration);
  const Body = { Timestamp: Math.round(milliseconds) % 2 ** 32, ArrayGyro, ...(ArrayAcc && { ArrayAcc }) };
  return { Body, Uri: serial && `${serial}/Meas/Gyro/104`, Method: 'PUT' };
}

/** One update of a Pozyx gateway, with a position in millimetres or none. */
export function pozyxUpdate(tag, timestamp, coordinates) {
  const data = coordinates && { coordinates: { z: 400, ...coordinates }, anchorData: [] };
  return { version: '2.0', tagId: String(tag), timestamp, success: data !== undefined, data };
}

/** The messages with seeded junk between them: random bytes, and the first halves of messages, each on a line. */
export function withJunk(messages, seed) {
  const random = new Random(seed);
  const junk = (message) =>
    random.chance(0.5)
      ? Buffer.from(Array.from({ length: random.uniform(1, 80) }, () => random.uniform(0, 256)))
      : Buffer.from(message).subarray(0, random.uniform(1, 8));
  return Buffer.concat(
    messages.flatMap((message) => [junk(message), Buffer.from('\n'), Buffer.from(message)]),
  );
}

/** The frames that a splitter makes of bytes that come one at a time. */
export const byteByByte = (splitter, bytes) =>
  [...Buffer.from(bytes)].flatMap((byte) => splitter.push(Buffer.of(byte)));
