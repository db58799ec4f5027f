import { setTimeout as sleep } from 'node:timers/promises';
import { PozyxFailure, describeError, type Culprit } from './errors.js';
import { FUNCTION, RANGE_BYTES, REGISTER, SENSOR_BYTES, SUCCESS, type PozyxRegisters } from './registers.js';

const FLAG = { error: 0x01, received: 0x08, done: 0x10 } as const;
/** Tells a remote tag what the buffer holds. */
const OPERATION = { read: 0x02, call: 0x08 } as const;
/** Bytes of the bare distance that a remote tag sends when it has ranged. */
const NOTICE_BYTES = 4;

/** Seconds that the radio gets. */
export interface Timeouts {
  readonly step: number;
  /** For a tag's answer to a call. */
  readonly answer: number;
}

const WRONG_LENGTH = "the tag's answer had the wrong length";

const idBytes = (id: number): Buffer => Buffer.of(id & 0xff, id >> 8);

/** The exchanges that fetch a range or an IMU reading. What goes wrong is thrown as a `PozyxFailure`. */
export class PozyxExchanges {
  readonly #registers: PozyxRegisters;
  readonly #timeouts: Timeouts;

  constructor(registers: PozyxRegisters, timeouts: Timeouts) {
    this.#registers = registers;
    this.#timeouts = timeouts;
  }

  /** The id of the Pozyx on the port. */
  async ownId(): Promise<number> {
    return (await this.#registers.read(REGISTER.networkId, 2)).readUInt16LE();
  }

  /** Has a tag range to an anchor, and fetches the result. */
  async range(tag: number | 'local', anchor: number): Promise<void> {
    await this.#takeFlags();
    if (tag === 'local') {
      await this.#call('ranging', FUNCTION.startRanging, idBytes(anchor));
      await this.#waitFor('ranging', FLAG.done, this.#timeouts.step);
      await this.#call('ranging', FUNCTION.storedRange, idBytes(anchor), RANGE_BYTES);
      return;
    }
    const call = (address: number): Promise<number> =>
      this.#send(tag, OPERATION.call, Buffer.of(address, ...idBytes(anchor)));
    await this.#untilRanged(tag, await call(FUNCTION.startRanging));
    await this.#readAnswer(await call(FUNCTION.storedRange), RANGE_BYTES);
  }

  /** Fetches a tag's accelerations and rates. */
  async readImu(tag: number | 'local'): Promise<void> {
    if (tag === 'local') {
      await this.#registers.read(REGISTER.sensors, SENSOR_BYTES);
      return;
    }
    const length = await this.#send(tag, OPERATION.read, Buffer.of(REGISTER.sensors, SENSOR_BYTES));
    if (length !== SENSOR_BYTES) throw new PozyxFailure('tag', WRONG_LENGTH);
    await this.#call('tag', FUNCTION.readRx, Buffer.of(0, length), length);
  }

  /**
   * A tag answers the call, and later sends a notice. Both raise the same flag, so only the length tells them
   * apart. A quick tag's notice takes the answer's place at any moment.
   */
  async #untilRanged(tag: number, answerLength: number): Promise<void> {
    if (answerLength === NOTICE_BYTES) return;
    const hasRanged = async (): Promise<boolean> => {
      const { sender, length } = await this.#lastMessage();
      return sender === tag && length === NOTICE_BYTES;
    };
    try {
      await this.#readAnswer(answerLength, 0);
    } catch (error) {
      if (!(error instanceof PozyxFailure) || error.culprit === 'port' || !(await hasRanged())) throw error;
      return;
    }
    await this.#waitFor('ranging', FLAG.received, this.#timeouts.step, hasRanged);
  }

  async #lastMessage(): Promise<{ sender: number; length: number }> {
    const bytes = await this.#registers.read(REGISTER.lastMessage, 3);
    return { sender: bytes.readUInt16LE(), length: bytes.readUInt8(2) };
  }

  /** Sends a request by radio, and returns the length of the tag's answer. */
  async #send(tag: number, operation: number, request: Buffer): Promise<number> {
    await this.#call('tag', FUNCTION.fillTx, Buffer.of(0, ...request));
    await this.#takeFlags();
    await this.#call('tag', FUNCTION.sendTx, Buffer.of(...idBytes(tag), operation));
    await this.#waitFor('tag', FLAG.done, this.#timeouts.answer);
    const { sender, length } = await this.#lastMessage();
    if (sender === tag) return length;
    throw new PozyxFailure('tag', 'another radio answered');
  }

  async #readAnswer(length: number, resultLength: number): Promise<void> {
    if (length !== resultLength + 1) throw new PozyxFailure('ranging', WRONG_LENGTH);
    const answer = await this.#call('ranging', FUNCTION.readRx, Buffer.of(0, length), length);
    if (answer[0] !== SUCCESS) throw new PozyxFailure('ranging', 'the tag refused the call');
  }

  async #call(culprit: Culprit, address: number, parameters: Buffer, resultLength?: number): Promise<Buffer> {
    const result = await this.#registers.call(address, parameters, resultLength);
    if (result) return result;
    throw await this.#lastError(culprit, 'the call was refused');
  }

  /** Reading the flags clears them. */
  async #takeFlags(): Promise<number> {
    return (await this.#registers.read(REGISTER.flags, 1)).readUInt8();
  }

  /** Reads the flags until one shows and `confirm` agrees. */
  async #waitFor(
    culprit: Culprit,
    flag: number,
    seconds: number,
    confirm?: () => Promise<boolean>,
  ): Promise<void> {
    const deadline = performance.now() + seconds * 1000;
    for (let last = false; !last;) {
      // The last look starts after the deadline, so that a stall of this process is not blamed on the radio.
      last = performance.now() > deadline;
      const flags = await this.#takeFlags();
      if (flags & FLAG.error) throw await this.#lastError(culprit, 'an error without a code');
      if (flags & flag && (!confirm || (await confirm()))) return;
      await sleep(1);
    }
    throw new PozyxFailure(culprit, 'it took too long');
  }

  async #lastError(culprit: Culprit, otherwise: string): Promise<PozyxFailure> {
    const code = (await this.#registers.read(REGISTER.errorCode, 1)).readUInt8();
    return new PozyxFailure(culprit, code === 0 ? otherwise : describeError(code));
  }
}
