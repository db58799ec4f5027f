import { normalFit } from './error-model.js';
import type { MeasurementModel } from './measurement-model.js';
import type { MotionInput } from './motion-input.js';
import { PARAMETERS } from './parameters.js';
import { WHEEL, YAW, type StateLayout } from './state-layout.js';

const Z = PARAMETERS.rest;

/** A direct measurement of a state. The chair may have been creeping, so it can be an outlier. */
function reading(state: number, value: number, sd: number, widest: number): MeasurementModel {
  return {
    innovation({ filter }, _, line) {
      line.add(state, 1);
      return value - filter.x[state]!;
    },
    weigh: (_, innovation, spread) => normalFit(innovation, spread + sd * sd, Z.creeping / widest),
  };
}

/** Zero-velocity and zero-rate updates (ZUPT, ZARU): what the gyros read while the chair stands still is their bias. */
export class ZeroVelocityDetector {
  #seconds = 0;
  #turn = 0;
  #distance = 0;
  #least = Infinity;
  #most = -Infinity;

  /** Returns the measurements of a rest that ends with this step. */
  step(
    { rolling, speed, yawRate, turn, dt }: MotionInput,
    { yaw, wheel }: StateLayout,
  ): MeasurementModel[] | undefined {
    const seconds = (this.#seconds += dt);
    this.#turn += turn;
    this.#distance += speed * dt;
    this.#least = Math.min(this.#least, yawRate);
    this.#most = Math.max(this.#most, yawRate);
    const still =
      rolling &&
      Math.abs(speed) < Z.speed &&
      Math.abs(yawRate) < Z.yawRate &&
      this.#most - this.#least < Z.steady;
    if (still && seconds < Z.seconds) return undefined;
    const measurements = still
      ? [
          reading(yaw + YAW.bias, this.#turn / seconds, Z.yawSd, Z.yawRate),
          reading(wheel + WHEEL.bias, this.#distance / seconds, Z.speedSd, Z.speed),
        ]
      : undefined;
    this.#seconds = this.#turn = this.#distance = 0;
    this.#least = Infinity;
    this.#most = -Infinity;
    return measurements;
  }
}
