/** Bluetooth sensors for `startBlueZ`. A reading is three rates in deg/s, then three accelerations in m/s². */
const floats = (values) => Buffer.from(Float32Array.from(values).buffer);
const u32 = (value) => Buffer.from(Uint32Array.of(Math.round(value)).buffer);

/** The notifications of one batch, cut as the vendor's gatt_sensordata_app cuts it. */
export function movesensePackets(reference, ms, readings) {
  const body = Buffer.concat([
    u32(ms),
    floats(readings.flatMap((reading) => reading.slice(3))),
    floats(readings.flatMap((reading) => reading.slice(0, 3))),
  ]);
  const parts = body.length > 150 ? [body.subarray(0, 150), body.subarray(150)] : [body];
  return parts.map((part, i) => Buffer.of(2 + i, reference, ...part));
}

/** A Movesense. Like the vendor's sample firmware it does not answer a subscription, unless `answer` is set. */
export class MovesenseEmulator {
  uuids = {
    service: '34802252-7185-4d5d-b431-630e7050e8f0',
    commands: '34800001-7185-4d5d-b431-630e7050e8f0',
    data: '34800002-7185-4d5d-b431-630e7050e8f0',
  };
  /** The subscription's path and reference. */
  subscription;
  /** The bytes of a status. */
  answer;

  constructor(serial) {
    this.name = `Movesense ${serial}`;
    this.address = `0C:8C:DC:00:00:${serial.slice(-2)}`;
  }

  command([type, reference, ...rest]) {
    if (type !== 1 || reference === 0) return;
    this.subscription = { reference, path: Buffer.from(rest).toString().split('\0')[0] };
    if (this.answer) this.notify?.(Buffer.of(1, reference, ...this.answer));
  }

  disconnected() {
    this.subscription = undefined;
  }

  /** Sends a batch, or those of its packets that `keep` picks. */
  send(ms, readings, keep = () => true) {
    if (!this.subscription) return;
    for (const packet of movesensePackets(this.subscription.reference, ms, readings).filter(keep))
      this.notify?.(packet);
  }
}

/** A DOT's medium payload in mode 20, with the offsets of the vendor's xsens_dot_server. */
export const dotPayload = (micros, reading) =>
  Buffer.concat([
    u32(micros),
    floats([...reading.slice(3), ...reading.slice(0, 3)]),
    Buffer.alloc(6, 0x11),
    Buffer.alloc(6),
  ]);

/** A Movella DOT. */
export class DotEmulator {
  name = 'Xsens DOT';
  uuids = {
    service: '15172000-4947-11e9-8646-d663bd873d93',
    commands: '15172001-4947-11e9-8646-d663bd873d93',
    data: '15172003-4947-11e9-8646-d663bd873d93',
  };
  /** Every command so far, in hex. */
  commands = [];
  measuring = false;

  constructor(address) {
    this.address = address;
  }

  command(bytes) {
    this.commands.push(bytes.toString('hex'));
    this.measuring = bytes.equals(Buffer.of(1, 1, 20));
  }

  disconnected() {
    this.measuring = false;
  }

  send(micros, reading) {
    if (this.measuring) this.notify?.(dotPayload(micros, reading));
  }
}
