import { toRadians } from '../../../model/units.js';
import type { MeasurementModel } from '../../filter/models.js';
import type { UnscentedFilter } from '../../filter/unscented-filter.js';
import type { DeadReckoning } from './dead-reckoning.js';
import { GYRO_BIAS, WHEEL_BIAS } from './state.js';

/** Rates that a bias can explain. */
const STILL_SPEED = 0.03;
const STILL_YAW_RATE = toRadians(4);
/** A chair that is nudged, or is just coming to rest, shows more change of yaw rate than this. */
const STEADY_YAW_RATE = toRadians(1.2);
const SECONDS = 1;
/** Of the mean yaw rate and speed over that time, the athlete's fidgeting included. */
const VARIANCES = [toRadians(0.1) ** 2, 0.004 ** 2];

const BIASES: MeasurementModel = {
  reads: [GYRO_BIAS, WHEEL_BIAS],
  size: 2,
  evaluate(s, out) {
    out[0] = s[GYRO_BIAS]!;
    out[1] = s[WHEEL_BIAS]!;
  },
};

/** What the gyros read while the chair stands still is their bias. */
export class Standstill {
  #seconds = 0;
  #turn = 0;
  #distance = 0;
  #least = Infinity;
  #most = -Infinity;

  step(filter: UnscentedFilter, { speed, yawRate, turn, distance }: DeadReckoning, dt: number): void {
    this.#seconds += dt;
    this.#turn += turn;
    this.#distance += distance;
    this.#least = Math.min(this.#least, yawRate);
    this.#most = Math.max(this.#most, yawRate);
    const still =
      Math.abs(speed) < STILL_SPEED &&
      Math.abs(yawRate) < STILL_YAW_RATE &&
      this.#most - this.#least < STEADY_YAW_RATE;
    if (still && this.#seconds < SECONDS) return;
    if (still) {
      const bias = this.#turn / this.#seconds;
      const allowed = 3 * Math.sqrt(filter.covariance(GYRO_BIAS, GYRO_BIAS) + VARIANCES[0]!);
      if (Math.abs(bias - filter.x[GYRO_BIAS]!) < allowed) {
        filter.update(BIASES, [bias, this.#distance / this.#seconds], VARIANCES);
      }
    }
    this.#seconds = this.#turn = this.#distance = 0;
    this.#least = Infinity;
    this.#most = -Infinity;
  }
}
