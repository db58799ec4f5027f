import { GRAVITY } from '../../model/imu-log.js';
import type { Point3 } from '../../model/setup.js';
import { latin1, scaled } from '../live/bytes.js';
import { U32_MILLISECONDS, type Feed } from '../live/feed.js';
import { inertialSample } from '../live/inertial.js';
import type { RangingPlan } from './driver.js';
import { FUNCTION, RANGE_BYTES, REGISTER, SENSOR_BYTES, SUCCESS, isWhoAmI } from './registers.js';

/** A read of registers or a call of a function. */
interface Request {
  readonly address: number;
  readonly parameters: Buffer;
}

/** Steps of a gyro register in one deg/s. */
const GYRO_STEPS = 16;

const axesAt = (bytes: Buffer, at: number): Point3 => ({
  x: bytes.readInt16LE(at),
  y: bytes.readInt16LE(at + 2),
  z: bytes.readInt16LE(at + 4),
});

/** What follows the status of a call that succeeded. */
const resultOf = (reply: Buffer): Buffer => (reply[0] === SUCCESS ? reply.subarray(1) : Buffer.alloc(0));

/** Finds the samples in the conversation with a Pozyx. It only listens, so it reads a capture just as well. */
export class PozyxResults {
  readonly #plan: RangingPlan;
  readonly #feed: Feed;
  /** The request that has had no reply yet. */
  #request: Request | undefined;
  /** What was last sent by radio, and to whom. */
  #remote: { request?: Request; tag?: number } = {};
  #ownId: number | undefined;

  constructor(plan: RangingPlan, feed: Feed) {
    this.#plan = plan;
    this.#feed = feed;
  }

  /** Takes a request such as `R,05,1` or `F,c7,2b6a,11`. */
  sent(bytes: Uint8Array): void {
    const [kind, digits = '', given = ''] = latin1(bytes).split(',');
    const [address, parameters] = [parseInt(digits, 16), Buffer.from(kind === 'F' ? given : '', 'hex')];
    this.#request = { address, parameters };
    if (address === FUNCTION.fillTx) {
      this.#remote = { request: { address: parameters[1] ?? NaN, parameters: parameters.subarray(2) } };
    } else if (address === FUNCTION.sendTx && parameters.length >= 2)
      this.#remote.tag = parameters.readUInt16LE();
  }

  /** @internal Takes a reply. After a late one the driver asks for the identity, so it meets no other request. */
  receive(reply: Buffer): void {
    const request = this.#request;
    if (!request || isWhoAmI(reply)) return;
    this.#request = undefined;
    const { tags } = this.#plan;
    if (request.address === REGISTER.networkId && reply.length === 2) this.#ownId = reply.readUInt16LE();
    else if (request.address !== FUNCTION.readRx)
      this.#take(tags.get('local') ?? tags.get(this.#ownId ?? NaN), request, reply);
    else if (this.#remote.request)
      this.#take(tags.get(this.#remote.tag ?? NaN), this.#remote.request, resultOf(reply));
  }

  #take(athlete: string | undefined, { address, parameters }: Request, answer: Buffer): void {
    if (athlete === undefined) return;
    if (address === REGISTER.sensors && answer.length === SENSOR_BYTES) {
      const [gyro, acceleration] = [
        scaled(axesAt(answer, 12), 1 / GYRO_STEPS),
        scaled(axesAt(answer, 0), GRAVITY / 1000),
      ];
      this.#feed.unstamped(inertialSample({ athlete, sensor: 'frame' }, { time: 0, gyro, acceleration }));
    }
    const stored = resultOf(answer);
    if (address !== FUNCTION.storedRange || parameters.length !== 2 || stored.length !== RANGE_BYTES) return;
    const anchor = this.#plan.anchors.get(parameters.readUInt16LE());
    if (anchor === undefined) return;
    const [time, range] = [stored.readUInt32LE(0) / 1000, stored.readUInt32LE(4) / 1000];
    // Each tag stamps with its own clock. A result that was stored earlier shows by its repeated stamp.
    this.#feed.stamped(
      { kind: 'range', time, athlete, anchor, range },
      { id: athlete, wrap: U32_MILLISECONDS },
    );
  }
}
