import type { Random } from '../../math/random.js';
import type { GyroSample, GyroSensor } from '../../model/samples.js';
import type { Chair } from '../../model/setup.js';
import { toRadians } from '../../model/units.js';
import type { ChairState } from './body.js';

/** Standard deviations at noise 1: of a consumer gyro's bias in rad/s, and of its scale. */
export const GYRO_ERRORS = { bias: toRadians(0.5), scale: 0.007 };

/** Rad/s of white noise. A hub shakes more than the frame does. */
const FRAME_NOISE = toRadians(0.6);
const WHEEL_NOISE = toRadians(1.2);

/** Rates come in whole hundredths of a degree per second. */
const STEPS_PER_RADIAN = 18_000 / Math.PI;

/** The chair as it really is: a tape measure misses the tyre's squash and the contact patches' middles. */
export function actualChair(measured: Chair, noise: number, random: Random): Chair {
  return {
    wheelRadius: measured.wheelRadius * (1 + noise * random.normal(0, 0.01)),
    trackWidth: measured.trackWidth * (1 + noise * random.normal(0, 0.015)),
    camberDeg: measured.camberDeg + noise * random.normal(0, 0.7),
  };
}

/** Which gyro, on what. */
export interface GyroOptions {
  readonly athlete: string;
  readonly sensor: GyroSensor;
  readonly chair: Chair;
  readonly noise: number;
  readonly random: Random;
}

/** Rad/s at which a wheel turns on its axle. A left turn slows the left tyre over the floor. */
export function spinOf(
  wheel: 'left' | 'right',
  { wheelRadius, trackWidth }: Chair,
): (state: ChairState) => number {
  return wheel === 'left'
    ? ({ speed, leftSlip, leftLock, yawRate }) =>
        (speed + leftSlip - leftLock - (yawRate * trackWidth) / 2) / wheelRadius
    : ({ speed, rightSlip, rightLock, yawRate }) =>
        (speed + rightSlip - rightLock + (yawRate * trackWidth) / 2) / wheelRadius;
}

/** What a perfect gyro reads, in rad/s. A wheel's axle is tilted, so its gyro also feels a part of a turn. */
function trueRate(sensor: GyroSensor, chair: Chair): (state: ChairState) => number {
  if (sensor === 'frame') return ({ yawRate }) => yawRate;
  const spin = spinOf(sensor, chair);
  const perYaw = (sensor === 'left' ? 1 : -1) * Math.sin(toRadians(chair.camberDeg));
  return (state) => spin(state) + perYaw * state.yawRate;
}

/** A gyro with its own bias, scale error and noise. */
export function simulatedGyro(options: GyroOptions): (time: number, state: ChairState) => GyroSample {
  const { athlete, sensor, chair, noise, random } = options;
  const perfect = trueRate(sensor, chair);
  const bias = random.normal(0, noise * GYRO_ERRORS.bias);
  const scale = random.normal(1, noise * GYRO_ERRORS.scale);
  const spread = noise * (sensor === 'frame' ? FRAME_NOISE : WHEEL_NOISE);
  return (time, state) => {
    const steps =
      Math.round((scale * perfect(state) + bias + spread * random.roughlyNormal()) * STEPS_PER_RADIAN) + 0;
    return { kind: 'gyro', time, athlete, sensor, rate: toRadians(steps / 100) };
  };
}
