import type { Connection } from '../live/connection.js';
import { PozyxFailure } from './errors.js';

export const REGISTER = {
  errorCode: 0x04,
  flags: 0x05,
  networkId: 0x1a,
  sensors: 0x54,
  lastMessage: 0x82,
} as const;
export const FUNCTION = {
  fillTx: 0xb2,
  sendTx: 0xb3,
  readRx: 0xb4,
  startRanging: 0xb5,
  storedRange: 0xc7,
} as const;
/** Bytes of a stored range: time, distance and signal strength. */
export const RANGE_BYTES = 10;
/** Bytes of the sensor registers: three axes each of acceleration, magnetic field and rate. */
export const SENSOR_BYTES = 18;

/** What register 00 holds. No other reply that ranging gets is this one byte. */
const WHO_AM_I = 0x43;
/** The first byte of a function's reply. */
export const SUCCESS = 0x01;

const hex = (byte: number): string => byte.toString(16).padStart(2, '0');

/** Whether a reply gives the device's identity. */
export const isWhoAmI = (reply: Buffer): boolean => reply.length === 1 && reply[0] === WHO_AM_I;

/** The bytes of a reply line such as `D,01c0d4`. Undefined means junk. */
export function parsePozyxReply(line: string): Buffer | undefined {
  const digits = /^D,((?:[\da-f]{2})+)$/i.exec(line.trim())?.[1];
  return digits === undefined ? undefined : Buffer.from(digits, 'hex');
}

/**
 * Reads registers and calls functions, one at a time. Replies carry no id, so one that comes late would be taken
 * for the next request's. After a failure of the port, call `realign` until it succeeds.
 */
export class PozyxRegisters {
  readonly #connection: Connection;
  readonly #timeout: number;
  #waiting: ((reply: Buffer | undefined) => void) | undefined;

  /** `timeout` is the seconds that a reply may take. */
  constructor(connection: Connection, timeout: number) {
    this.#connection = connection;
    this.#timeout = timeout;
    connection.signal.addEventListener('abort', () => this.#waiting?.(undefined));
  }

  /** Takes a reply from the port. */
  receive(reply: Buffer): void {
    this.#waiting?.(reply);
  }

  /** Asks for the device's identity and discards every reply before it. Tells whether a Pozyx answered. */
  async realign(): Promise<boolean> {
    return (await this.#request('R,00,1', isWhoAmI)) !== undefined;
  }

  /** The bytes from a register upward. */
  async read(address: number, length: number): Promise<Buffer> {
    const reply = await this.#exchange(`R,${hex(address)},${length}`);
    if (reply.length === length) return reply;
    throw new PozyxFailure('port', 'a reply had the wrong length');
  }

  /** The result of a function, without its status. Undefined means that the device refused the call. */
  async call(address: number, parameters: Buffer, resultLength = 0): Promise<Buffer | undefined> {
    const reply = await this.#exchange(`F,${hex(address)},${parameters.toString('hex')},${resultLength + 1}`);
    if (reply[0] === SUCCESS && reply.length === resultLength + 1) return reply.subarray(1);
    if (reply[0] === 0) return undefined;
    throw new PozyxFailure('port', 'a reply did not fit its request');
  }

  async #exchange(request: string): Promise<Buffer> {
    // Each try at realigning asks for the identity, so more of those replies may still be under way.
    const reply = await this.#request(request, (bytes) => !isWhoAmI(bytes));
    if (reply) return reply;
    throw new PozyxFailure('port', 'no reply came in time');
  }

  #request(request: string, isAnswer: (reply: Buffer) => boolean): Promise<Buffer | undefined> {
    if (this.#connection.signal.aborted) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.#waiting?.(undefined), this.#timeout * 1000);
      this.#waiting = (reply) => {
        if (reply && !isAnswer(reply)) return;
        clearTimeout(timer);
        this.#waiting = undefined;
        resolve(reply);
      };
      this.#connection.write(`${request}\r`);
    });
  }
}
