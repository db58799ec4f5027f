import { unitVectorOf, type FrameMount } from '../../model/mounts.js';
import type { Point3 } from '../../model/setup.js';
import { GRAVITY, STILL_RATE, type ImuSignal } from './imu-signal.js';
import { MountHistory, SAME_MOUNT } from './mount-history.js';
import { Vector } from './vector.js';
import { VerticalFinder } from './vertical-finder.js';

/** Seconds for which the gyro is trusted to follow the frame's pitch and roll. */
const TILT_TIME = 2;
/** Radians of turning that bear a vertical out. A chair that lies on its side does not turn so far. */
const CONFIRMED = 2 * Math.PI;

/**
 * Turns the six axes of a sensor on the frame into the yaw rate and the level acceleration. A hard push tips the
 * frame by a few degrees, and each degree would pass for 0.17 m/s^2, so the gyro follows such tilts.
 */
export class FrameImu {
  /** Rad/s, positive in a left turn. NaN while it is not known. */
  yawRate = NaN;
  /** M/s^2 along the level axes. NaN while they are not known. */
  x = NaN;
  y = NaN;
  readonly history: MountHistory;
  readonly #finder: VerticalFinder;
  /** The vertical that was given together with a forward direction. */
  readonly #alignedUp: Point3 | undefined;
  /** The x axis is the level part of this direction, which is chosen once. */
  readonly #reference = new Vector();
  /** The vertical of the moment less the usual one, and the rate at which gyro bias makes that grow. */
  readonly #tilt = new Vector();
  readonly #drift = new Vector();
  readonly #up = new Vector();
  readonly #axis = new Vector();

  constructor(mount?: FrameMount) {
    const up = mount && unitVectorOf(mount.up);
    this.#finder = new VerticalFinder(up);
    this.history = new MountHistory(up);
    if (!mount?.forward) return;
    this.#alignedUp = up;
    this.#reference.copy(unitVectorOf(mount.forward));
  }

  /** Whether x points forward: that was given, and the sensor stands as it was said to. */
  get aligned(): boolean {
    return this.#alignedUp !== undefined && this.#finder.up.dot(this.#alignedUp) > SAME_MOUNT;
  }

  take(signal: ImuSignal): void {
    const finder = this.#finder;
    finder.add(signal);
    if (this.history.hasLapsed(finder.fits || !finder.isRough, signal.step)) finder.forget();
    const known = finder.isRough && finder.fits;
    if (known && finder.turned > CONFIRMED) this.history.confirm(finder.up);

    if (known) this.yawRate = signal.rawRate.dot(finder.up);
    else
      this.yawRate = signal.rate.length < STILL_RATE ? signal.rate.dot(signal.acceleration) / GRAVITY : NaN;
    this.history.noteResult(this.yawRate, signal);

    const isLevel = known && finder.isFine;
    if (!(isLevel && signal.continues)) this.#tilt.scale(0);
    if (isLevel) this.#level(signal.acceleration, this.#followTilt(signal));
    else this.x = this.y = NaN;
  }

  /** A complementary filter, critically damped, that rests on the frame being level on average. */
  #followTilt(signal: ImuSignal): Vector {
    const { step } = signal;
    const usual = this.#finder.up;
    const tilt = this.#tilt;
    const up = signal.carry(this.#up.copy(usual).add(tilt)).add(this.#drift, -step);
    tilt.copy(up.approach(usual, step / TILT_TIME).normalize()).add(usual, -1);
    this.#drift.add(tilt, step / (2 * TILT_TIME) ** 2);
    return up;
  }

  #level(acceleration: Vector, up: Vector): void {
    const axis = this.#axis;
    // The reference is zero at first, and near the vertical on a chair that has fallen over.
    if (axis.copy(this.#reference).reject(up).length < 0.3) {
      axis.set(0, 0, 0)[Math.abs(up.x) < Math.SQRT1_2 ? 'x' : 'y'] = 1;
      axis.reject(up).normalize();
      if (this.#reference.length === 0) this.#reference.copy(axis);
    }
    this.x = acceleration.dot(axis.normalize());
    this.y = acceleration.dot(axis.cross(up, axis));
  }
}
