import { unitVectorOf, type WheelMount } from '../../model/mounts.js';
import type { Chair } from '../../model/setup.js';
import { toRadians } from '../../model/units.js';
import { AxleFinder } from './axle-finder.js';
import { STILL_RATE, type ImuSignal } from './imu-signal.js';
import { MountHistory } from './mount-history.js';
import { Vector } from './vector.js';
import { WheelVertical } from './wheel-vertical.js';

/** By how much the sine of the axle's angle above the floor may change while the wheel stands on the floor. */
const MAX_TILT = 0.35;
/** How fast a wheel may seem to tip over: in rad/s, and as a share of its whole rate. */
const MAX_TIPPING = { rate: 0.6, share: 0.3 };
/** Seconds over which that is averaged. */
const TIPPING_TIME = 0.3;
/** Radians of rolling after which the axle that was found is better than one that was given. */
const CONFIRMED = 2 * Math.PI;

/**
 * Turns the six axes of a sensor on a wheel into the wheel's spin and the chair's yaw rate. The yaw rate's part in
 * the wheel's plane points along the vertical's part in it, and is smaller than the whole by cos(camber).
 */
export class WheelImu {
  /** Rad/s, forward positive, as a gyro on the axle reads it. NaN while it is not known. */
  spin = NaN;
  /** Rad/s, positive in a left turn. NaN while it is not known. */
  yawRate = NaN;
  readonly history: MountHistory;
  readonly #vertical: WheelVertical;
  readonly #finder: AxleFinder;
  readonly #cosCamber: number;
  /** Points left, as given, for as long as it is in use. */
  #given: Vector | undefined;
  readonly #givenLean: number;
  readonly #scratch = new Vector();
  /** The recent mean of the squared rate of tipping, less the square of what is allowed. */
  #tipping = 0;

  constructor(sensor: 'left' | 'right', chair: Chair, mount?: WheelMount) {
    const side = sensor === 'left' ? 1 : -1;
    this.#vertical = new WheelVertical(chair);
    this.#finder = new AxleFinder(side);
    this.#cosCamber = Math.cos(toRadians(chair.camberDeg));
    this.#givenLean = side * Math.sin(toRadians(chair.camberDeg));
    this.#given = mount && new Vector().copy(unitVectorOf(mount.outward), side);
    this.history = new MountHistory(this.#given);
  }

  take(signal: ImuSignal): void {
    const vertical = this.#vertical;
    const finder = this.#finder;
    vertical.follow(signal);
    const fits = this.#fits(signal);
    if (this.history.hasLapsed(fits, signal.step)) {
      finder.forget();
      this.#given = undefined;
      this.#tipping = 0;
    }
    if (fits && vertical.known) finder.add(signal, vertical);
    if (finder.found && finder.travel > CONFIRMED) {
      this.history.confirm(finder.axle);
      if (finder.rollsBackwards) this.history.problem = 'backwards';
      this.#given = undefined;
    }

    const axle = fits ? this.#axle : undefined;
    if (axle) {
      const upInPlane = this.#scratch.copy(vertical.up).reject(axle).normalize();
      this.spin = signal.rawRate.dot(axle);
      this.yawRate = vertical.known ? signal.rate.dot(upInPlane) / this.#cosCamber : NaN;
    } else {
      const isStill = signal.rate.length < STILL_RATE;
      this.spin = isStill ? 0 : NaN;
      this.yawRate = isStill ? signal.rate.dot(vertical.up) : NaN;
    }
    this.history.noteResult(this.spin, signal);
  }

  get #axle(): Vector | undefined {
    return this.#given ?? (this.#finder.found ? this.#finder.axle : undefined);
  }

  /** Whether the axle keeps its angle to the floor, as it does unless the chair tips or the sensor was moved. */
  #fits({ rate, step }: ImuSignal): boolean {
    const axle = this.#axle;
    const { up, known, sd } = this.#vertical;
    if (!axle || !known) return true;
    const tipping = this.#scratch.cross(up, rate).dot(axle);
    const allowed = MAX_TIPPING.rate + MAX_TIPPING.share * rate.length;
    this.#tipping += Math.min(1, step / TIPPING_TIME) * (tipping ** 2 - allowed ** 2 - this.#tipping);
    const lean = this.#given ? this.#givenLean : this.#finder.lean;
    return this.#tipping <= 0 && Math.abs(up.dot(axle) - lean) < MAX_TILT + sd;
  }
}
