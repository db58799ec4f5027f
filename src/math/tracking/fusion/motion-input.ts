import type { LevelAcceleration, OdometrySample } from '../../../model/samples.js';
import { clamp } from '../../../model/units.js';
import { RateIntegral } from '../../odometry/rate-integral.js';

/** Samples kept for looking back: enough for `MAX_DELAY` at 500 Hz. */
const HISTORY = 512;
/** Seconds by which the inertial data can be held back, and the most that this changes in a second. */
const MAX_DELAY = 1;
const DELAY_SLEW = 0.2;

/** What the sensors on the chair say of one step of the filter. Without a sensor, its numbers are zero. */
export interface MotionInput {
  /** The end of the step, and its length. */
  readonly time: number;
  readonly dt: number;
  /** Whether UWB has been silent for longer than is usual. */
  readonly unheard: boolean;
  /** Seconds by which the data are being held back, because their stamps run early. */
  readonly delay: number;
  /** Where the yaw rate comes from, if there is one. */
  readonly yaw: 'frame' | 'wheels' | 'ready-made' | undefined;
  /** Radians turned, and rad/s at the end of the step. */
  readonly turn: number;
  readonly yawRate: number;
  readonly rolling: boolean;
  /** The wheels' mean speed, and their speed at the end. */
  readonly speed: number;
  readonly endSpeed: number;
  /** Seconds for which the last rates have been held for want of newer ones. */
  readonly overdue: number;
  /** From the middle of the step before to the middle of this one. */
  readonly imu: ImuIncrement | undefined;
}

/** The integrals of the accelerometer's level axes, of the yaw rate squared and of the yaw acceleration. */
export interface ImuIncrement {
  readonly seconds: number;
  readonly x: number;
  readonly y: number;
  readonly centripetal: number;
  readonly tangential: number;
  readonly aligned: boolean;
}

/** Collects the readings of the sensors on the chair, and cuts them into steps. */
export class MotionBuffer {
  delay = 0;
  readonly #distance = new RateIntegral(HISTORY);
  readonly #turn = new RateIntegral(HISTORY);
  readonly #x = new RateIntegral(HISTORY);
  readonly #y = new RateIntegral(HISTORY);
  #yaw: MotionInput['yaw'];
  #aligned = false;
  #last = { dt: 0, x: 0, y: 0, yawRate: 0 };

  addOdometry({ time, speed, yawRate, sensors }: OdometrySample): void {
    this.#yaw = sensors ? (sensors.includes('frame') ? 'frame' : 'wheels') : 'ready-made';
    if (sensors) {
      this.#distance.addMean(time, speed);
      this.#turn.addMean(time, yawRate);
    } else {
      this.#distance.addInstant(time, speed);
      this.#turn.addInstant(time, yawRate);
    }
  }

  addYawRate(time: number, yawRate: number): void {
    this.#yaw = 'frame';
    this.#turn.addMean(time, yawRate);
  }

  addAcceleration({ time, x, y, aligned }: LevelAcceleration): void {
    this.#aligned = aligned;
    this.#x.addMean(time, x);
    this.#y.addMean(time, y);
  }

  /** The step of `dt` seconds that ends at `time`. The delay moves towards `timeOffset`. */
  take(time: number, dt: number, timeOffset: number, unheard: boolean): MotionInput {
    this.delay += clamp(clamp(timeOffset, 0, MAX_DELAY) - this.delay, -DELAY_SLEW * dt, DELAY_SLEW * dt);
    const at = time - this.delay;
    const rolling = this.#distance.isFresh(at);
    const turning = this.#turn.isFresh(at);
    const distance = this.#distance.take(at);
    const turn = this.#turn.take(at);
    return {
      time,
      dt,
      unheard,
      delay: this.delay,
      yaw: turning ? this.#yaw : undefined,
      turn: turning ? turn : 0,
      yawRate: turning ? this.#turn.rateAt(at) : 0,
      rolling,
      speed: rolling ? distance / dt : 0,
      endSpeed: rolling ? this.#distance.rateAt(at) : 0,
      overdue: turning ? this.#turn.overdue(at) : 0,
      imu: this.#takeImu(at, dt, turning ? turn / dt : 0),
    };
  }

  #takeImu(at: number, dt: number, yawRate: number): ImuIncrement | undefined {
    if (this.#x.time === -Infinity) return undefined;
    const last = this.#last;
    const [x, y] = [this.#x.take(at), this.#y.take(at)];
    const fresh = this.#x.isFresh(at);
    this.#last = { dt: fresh ? dt : 0, x, y, yawRate };
    if (!fresh || last.dt === 0) return undefined;
    return {
      seconds: (last.dt + dt) / 2,
      x: (last.x + x) / 2,
      y: (last.y + y) / 2,
      centripetal: (last.yawRate ** 2 * last.dt + yawRate ** 2 * dt) / 2,
      tangential: yawRate - last.yawRate,
      aligned: this.#aligned,
    };
  }
}
