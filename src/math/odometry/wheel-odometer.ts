import type { GyroSensor, OdometrySample } from '../../model/samples.js';
import type { Chair } from '../../model/setup.js';
import { ChairCheck } from '../chair-check.js';
import { ChairKinematics } from '../chair.js';
import type { ChairSensors } from './chair-sensors.js';
import { GripCheck, WheelBlend, type SkidCorrected } from './skid.js';
import { WheelMismatch } from './wheel-mismatch.js';

type Used = readonly GyroSensor[];

const frozen = (...sensors: GyroSensor[]): Used => Object.freeze(sensors);
const WITH_FRAME = {
  both: frozen('frame', 'left', 'right'),
  left: frozen('frame', 'left'),
  right: frozen('frame', 'right'),
};
const WITHOUT_FRAME = { both: frozen('left', 'right'), left: frozen('left'), right: frozen('right') };

/**
 * Turns each period of a chair's sensors into speed and yaw rate. The yaw rate is the frame's, else that of the
 * IMUs on the wheels, else the difference between the wheels, which a skid falsifies.
 */
export class WheelOdometer {
  /** Has seen every period with both wheels and a measured yaw rate. */
  readonly check = new ChairCheck();
  readonly #sensors: ChairSensors;
  readonly #chair: ChairKinematics;
  readonly #mismatch = new WheelMismatch();
  readonly #blend = new WheelBlend();
  readonly #grip = new GripCheck();
  readonly #motion: SkidCorrected = { speed: 0, skid: 0 };

  constructor(chair: Chair, sensors: ChairSensors) {
    this.#chair = new ChairKinematics(chair);
    this.#sensors = sensors;
  }

  /** The odometry of the period just ended, if the sensors that work are enough for it. */
  read(time: number, athlete: string): OdometrySample | undefined {
    const frame = this.#sensors.frame.rate;
    const left = this.#sensors.left.rate;
    const right = this.#sensors.right.rate;
    const byLeft = this.#sensors.left.yawRate;
    const byRight = this.#sensors.right.yawRate;
    // A sensor that is overdue is used only if the others cannot do without it.
    const useFrame =
      frame.prompt || (frame.usable && !(left.prompt && right.prompt) && !byLeft.prompt && !byRight.prompt);
    const useLeft = left.prompt || (left.usable && !(right.prompt && (frame.prompt || byRight.prompt)));
    const useRight = right.prompt || (right.usable && !(left.prompt && (frame.prompt || byLeft.prompt)));
    const wheels = useLeft && useRight ? 'both' : useLeft ? 'left' : useRight ? 'right' : undefined;
    let yawRate = useFrame ? frame.mean : this.#wheelImuYawRate(useLeft, useRight);
    const measured = !Number.isNaN(yawRate);

    if (!(wheels === 'both' && measured)) this.#blend.interrupt();
    if (!wheels || !(measured || wheels === 'both')) {
      this.#grip.interrupt();
      return undefined;
    }
    if (wheels !== 'both') this.#fromOneWheel(wheels, yawRate);
    else if (measured) this.#fromBothWheels(yawRate);
    else yawRate = this.#fromWheelsAlone();
    this.#grip.apply(this.#sensors.period, this.#motion);
    const { speed, skid } = this.#motion;
    const sensors = (useFrame ? WITH_FRAME : WITHOUT_FRAME)[wheels];
    return { kind: 'odometry', time, athlete, speed, yawRate, sensors, skid };
  }

  /** The mean over the wheels that give one, or NaN. */
  #wheelImuYawRate(useLeft: boolean, useRight: boolean): number {
    const { left, right } = this.#sensors;
    const onLeft = Number(useLeft && left.yawRate.usable);
    const onRight = Number(useRight && right.yawRate.usable);
    return (onLeft * left.yawRate.mean + onRight * right.yawRate.mean) / (onLeft + onRight);
  }

  #fromBothWheels(yawRate: number): void {
    const sensors = this.#sensors;
    const dt = sensors.period;
    const left = this.#chair.speedFrom('left', sensors.left.rate.mean, yawRate);
    const right = this.#chair.speedFrom('right', sensors.right.rate.mean, yawRate);
    const mean = (left + right) / 2;
    this.check.add({ frame: yawRate, left: sensors.left.rate.mean, right: sensors.right.rate.mean }, dt);
    this.#mismatch.learn(mean, yawRate, right - left, dt);
    const half = this.#mismatch.expected(mean, yawRate) / 2;
    this.#blend.blend(left + half, right - half, dt, this.#motion);
  }

  #fromOneWheel(side: 'left' | 'right', yawRate: number): void {
    const speed = this.#chair.speedFrom(side, this.#sensors[side].rate.mean, yawRate);
    this.#motion.speed = speed + (side === 'left' ? 0.5 : -0.5) * this.#mismatch.expected(speed, yawRate);
    this.#motion.skid = 0;
  }

  /** Returns the yaw rate at which the wheels would disagree by just what they usually do. */
  #fromWheelsAlone(): number {
    const left = this.#chair.speedFrom('left', this.#sensors.left.rate.mean, 0);
    const right = this.#chair.speedFrom('right', this.#sensors.right.rate.mean, 0);
    const speed = (left + right) / 2;
    this.#motion.speed = speed;
    this.#motion.skid = 0;
    const nominal = this.#chair.yawRateFor(right - left - this.#mismatch.expected(speed, 0));
    return nominal / Math.max(0.3, 1 + this.#chair.yawRateFor(this.#mismatch.perYawRate));
  }
}
