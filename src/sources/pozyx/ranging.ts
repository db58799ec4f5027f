import { setTimeout as sleep } from 'node:timers/promises';
import { PozyxFailure, describeError, type Culprit } from './errors.js';
import { SUCCESS, type PozyxRegisters } from './registers.js';

const REGISTER = { errorCode: 0x04, flags: 0x05, networkId: 0x1a, lastMessage: 0x82 } as const;
const FUNCTION = { fillTx: 0xb2, sendTx: 0xb3, readRx: 0xb4, startRanging: 0xb5, storedRange: 0xc7 } as const;
const FLAG = { error: 0x01, received: 0x08, done: 0x10 } as const;
/** Tells a remote tag that the buffer holds a function call. */
const REMOTE_CALL = 0x08;
/** Bytes of a stored range: time, distance and signal strength. */
const RANGE_BYTES = 10;
/** Bytes of the bare distance that a remote tag sends when it has ranged. */
const NOTICE_BYTES = 4;

/** A distance in metres, and the seconds on the clock of the tag that measured it. */
export interface PozyxRange {
  readonly time: number;
  readonly range: number;
}

const idBytes = (id: number): Buffer => Buffer.of(id & 0xff, id >> 8);

const rangeOf = (bytes: Buffer): PozyxRange => ({
  time: bytes.readUInt32LE(0) / 1000,
  range: bytes.readUInt32LE(4) / 1000,
});

/** The exchanges that measure one range. What goes wrong is thrown as a `PozyxFailure`. */
export class PozyxRanging {
  readonly #registers: PozyxRegisters;
  readonly #timeout: number;
  /** Reading the flags clears them all, so those that are not yet waited for are kept here. */
  #flags = 0;

  /** `timeout` is the seconds that the radio gets for each step. */
  constructor(registers: PozyxRegisters, timeout: number) {
    this.#registers = registers;
    this.#timeout = timeout;
  }

  /** The id of the Pozyx on the port. */
  async ownId(): Promise<number> {
    return (await this.#registers.read(REGISTER.networkId, 2)).readUInt16LE();
  }

  /** Has the Pozyx on the port range to an anchor. */
  async local(anchor: number): Promise<PozyxRange> {
    await this.#discardFlags();
    await this.#call('ranging', FUNCTION.startRanging, idBytes(anchor));
    await this.#waitFor('ranging', FLAG.done);
    return rangeOf(await this.#call('ranging', FUNCTION.storedRange, idBytes(anchor), RANGE_BYTES));
  }

  /** Has a tag range to an anchor, and fetches the result by radio. */
  async remote(tag: number, anchor: number): Promise<PozyxRange> {
    await this.#discardFlags();
    await this.#untilRanged(await this.#callRemotely(tag, FUNCTION.startRanging, anchor));
    const stored = await this.#callRemotely(tag, FUNCTION.storedRange, anchor);
    return rangeOf(await this.#readAnswer(stored, RANGE_BYTES));
  }

  /** A tag answers the call, and later sends a notice. A quick tag's notice takes the answer's place at any moment. */
  async #untilRanged(answerLength: number): Promise<void> {
    if (answerLength === NOTICE_BYTES) return;
    try {
      await this.#readAnswer(answerLength, 0);
    } catch (error) {
      if (!(error instanceof PozyxFailure) || error.culprit === 'port') throw error;
      if ((await this.#lastMessage()).length === NOTICE_BYTES) return;
      throw error;
    }
    await this.#waitFor('ranging', FLAG.received);
  }

  async #lastMessage(): Promise<{ sender: number; length: number }> {
    const bytes = await this.#registers.read(REGISTER.lastMessage, 3);
    return { sender: bytes.readUInt16LE(), length: bytes.readUInt8(2) };
  }

  /** Returns the length of the tag's answer. */
  async #callRemotely(tag: number, address: number, anchor: number): Promise<number> {
    await this.#call('tag', FUNCTION.fillTx, Buffer.of(0, address, ...idBytes(anchor)));
    await this.#discardFlags();
    await this.#call('tag', FUNCTION.sendTx, Buffer.of(...idBytes(tag), REMOTE_CALL));
    await this.#waitFor('tag', FLAG.done);
    const { sender, length } = await this.#lastMessage();
    if (sender === tag) return length;
    throw new PozyxFailure('tag', 'another radio answered');
  }

  async #readAnswer(length: number, resultLength: number): Promise<Buffer> {
    if (length !== resultLength + 1)
      throw new PozyxFailure('ranging', "the tag's answer had the wrong length");
    const answer = await this.#call('ranging', FUNCTION.readRx, Buffer.of(0, length), length);
    if (answer[0] === SUCCESS) return answer.subarray(1);
    throw new PozyxFailure('ranging', 'the tag refused the call');
  }

  async #call(culprit: Culprit, address: number, parameters: Buffer, resultLength?: number): Promise<Buffer> {
    const result = await this.#registers.call(address, parameters, resultLength);
    if (result) return result;
    throw await this.#lastError(culprit, 'the call was refused');
  }

  async #discardFlags(): Promise<void> {
    await this.#registers.read(REGISTER.flags, 1);
    this.#flags = 0;
  }

  async #waitFor(culprit: Culprit, flag: number): Promise<void> {
    const deadline = performance.now() + this.#timeout * 1000;
    const settled = (): boolean => (this.#flags & (flag | FLAG.error)) !== 0;
    for (let last = false; !settled();) {
      if (last) throw new PozyxFailure(culprit, 'it took too long');
      // The last look starts after the deadline, so that a stall of this process is not blamed on the radio.
      last = performance.now() > deadline;
      this.#flags |= (await this.#registers.read(REGISTER.flags, 1)).readUInt8();
      if (!settled()) await sleep(1);
    }
    if (this.#flags & FLAG.error) throw await this.#lastError(culprit, 'an error without a code');
  }

  async #lastError(culprit: Culprit, otherwise: string): Promise<PozyxFailure> {
    const code = (await this.#registers.read(REGISTER.errorCode, 1)).readUInt8();
    return new PozyxFailure(culprit, code === 0 ? otherwise : describeError(code));
  }
}
