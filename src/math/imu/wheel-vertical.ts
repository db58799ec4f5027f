import type { Chair } from '../../model/setup.js';
import { toRadians } from '../../model/units.js';
import { GRAVITY, type ImuSignal } from './imu-signal.js';
import { Vector } from './vector.js';

/** M/s times root seconds: how far the sensor's velocity may differ from that of a rolling hub. */
const VELOCITY_NOISE = 0.1;
/** M/s of such a difference beyond which the wheel is taken to skid. */
const SKID = 0.5;
/** Radians per root second by which the vertical drifts: at rest, and more for each rad/s. */
const DRIFT = { still: 0.01, perRate: 0.003 };
/** M/s^2 by which one reading may differ from gravity: at rest, and more for each rad/s. */
const FIRST_GUESS = { still: 1, perRate: 2 };
/** Radians of standard deviation below which the vertical is of use. */
const USABLE = 0.2;

/**
 * Follows the vertical in the axes of a sensor on a wheel, without knowing how it is mounted. The gyro carries
 * gravity and the sensor's velocity along, and the accelerometer changes the velocity. A rolling hub moves at
 * R (rate x up) / cos(camber), so what the velocity gains beyond that is an error in gravity. This is a Kalman
 * filter with those two states, and one covariance for all three axes.
 */
export class WheelVertical {
  /** A unit vector. */
  readonly up = new Vector();
  readonly #gravity = new Vector();
  readonly #velocity = new Vector();
  readonly #innovation = new Vector();
  readonly #lever: number;
  #vv = 0;
  #vg = 0;
  #gg = Infinity;

  constructor({ wheelRadius, camberDeg }: Chair) {
    this.#lever = wheelRadius / Math.cos(toRadians(camberDeg));
  }

  /** Radians. */
  get sd(): number {
    return Math.sqrt(this.#gg) / GRAVITY;
  }

  /** False for a moment after a start in motion, and when the accelerometer does not feel gravity. */
  get known(): boolean {
    return this.sd < USABLE && Math.abs(this.#gravity.length / GRAVITY - 1) < 0.5;
  }

  follow(signal: ImuSignal): void {
    if (signal.continues) {
      this.#predict(signal);
      if (signal.step > 0) this.#update(signal);
    } else {
      this.#start(signal);
    }
    this.up.copy(this.#gravity).normalize();
  }

  #start({ rate, acceleration }: ImuSignal): void {
    this.#gravity.copy(acceleration).normalize();
    this.#velocity.cross(rate, this.#gravity).scale(this.#lever);
    this.#gravity.scale(GRAVITY);
    this.#gg = (FIRST_GUESS.still + FIRST_GUESS.perRate * rate.length) ** 2;
    this.#vv = (this.#lever * rate.length) ** 2;
    this.#vg = 0;
  }

  #predict(signal: ImuSignal): void {
    const { step } = signal;
    this.up.copy(signal.carry(this.#gravity)).normalize();
    signal.carry(this.#velocity).add(signal.acceleration, step).add(this.#gravity, -step);
    this.#vv += step * (step * this.#gg - 2 * this.#vg);
    this.#vg -= step * this.#gg;
    this.#gg += step * (GRAVITY * (DRIFT.still + DRIFT.perRate * signal.rate.length)) ** 2;
  }

  #update({ rate, step }: ImuSignal): void {
    const innovation = this.#innovation.cross(rate, this.up).scale(this.#lever).add(this.#velocity, -1);
    const noise = (VELOCITY_NOISE ** 2 / step) * Math.max(1, innovation.length / SKID);
    const total = this.#vv + noise;
    this.#velocity.add(innovation, this.#vv / total);
    this.#gravity.add(innovation, this.#vg / total);
    this.#gg -= this.#vg ** 2 / total;
    this.#vg *= noise / total;
    this.#vv *= noise / total;
  }
}
