import type { GyroSample, GyroSensor, OdometrySample } from '../../model/samples.js';
import type { Chair } from '../../model/setup.js';
import { ChairCheck } from '../chair-check.js';
import { ChairKinematics } from '../chair.js';
import { ClipDetector } from './clip-detector.js';
import { RateIntegral } from './rate-integral.js';
import { GripCheck, WheelBlend, type SkidCorrected } from './skid.js';
import { WheelMismatch } from './wheel-mismatch.js';

/** Seconds between results, at least. Faster gyros are averaged, which loses no distance or angle. */
const PERIOD = 0.019;
/** Seconds past due at which a gyro gives way to the other two, if they are both there. */
const STAND_IN_AFTER = 0.03;

/** Rad/s on one gyro at which another that reads a constant must be dead, and not just at rest. */
const MOVING = 0.5;

const ALL = Object.freeze(['frame', 'left', 'right'] as const);
const FRAME_AND = {
  left: Object.freeze(['frame', 'left'] as const),
  right: Object.freeze(['frame', 'right'] as const),
};
const WHEELS = Object.freeze(['left', 'right'] as const);

class Gyro {
  readonly integral = new RateIntegral(2);
  readonly clipping = new ClipDetector();
  clippedAt = -Infinity;
  /** The mean rate over the period just ended; whether there is one; whether it rests on recent samples. */
  rate = 0;
  usable = false;
  prompt = false;

  endPeriod(start: number, end: number): void {
    const { integral } = this;
    const angle = integral.take(end);
    const fresh = integral.isFresh(end) && this.clippedAt <= start;
    // After a hiccup, the angle that makes good the held rate belongs to time that has been accounted for.
    this.rate = this.usable && this.prompt ? angle / (end - start) : integral.rateAt(end);
    this.usable = fresh;
    this.prompt = fresh && integral.overdue(end) < STAND_IN_AFTER;
  }
}

/** Turns one chair's gyro samples, each on its own times, into speed and yaw rate from the gyros that work. */
export class GyroOdometer {
  readonly #gyros = { frame: new Gyro(), left: new Gyro(), right: new Gyro() };
  /** Has seen every period in which all three gyros worked. */
  readonly check = new ChairCheck();
  readonly #chair: ChairKinematics;
  readonly #mismatch = new WheelMismatch();
  readonly #blend = new WheelBlend();
  readonly #grip = new GripCheck();
  readonly #motion: SkidCorrected = { speed: 0, skid: 0 };
  #periodStart = -Infinity;

  constructor(chair: Chair) {
    this.#chair = new ChairKinematics(chair);
  }

  /** The rate, in rad/s, at which a gyro has been seen to clip, or Infinity. */
  clipsAt(sensor: GyroSensor): number {
    return this.#gyros[sensor].clipping.limit;
  }

  /** Takes a sample. At the end of a period it returns odometry or, if only the frame's gyro works, its rate. */
  push({ time, athlete, sensor, rate }: GyroSample): OdometrySample | GyroSample | undefined {
    const { frame, left, right } = this.#gyros;
    const gyro = sensor === 'frame' ? frame : sensor === 'left' ? left : right;
    gyro.integral.addInstant(time, rate);
    if (gyro.clipping.clips(rate)) gyro.clippedAt = time;
    else if (gyro.clipping.frozen && this.#isMoving()) gyro.clippedAt = time;
    const start = this.#periodStart;
    if (time - start < PERIOD) return undefined;
    this.#periodStart = time;
    frame.endPeriod(start, time);
    left.endPeriod(start, time);
    right.endPeriod(start, time);

    const dt = Math.min(time - start, 1);
    const useFrame = frame.prompt || (frame.usable && !(left.prompt && right.prompt));
    const useLeft = left.prompt || (left.usable && !(frame.prompt && right.prompt));
    const useRight = right.prompt || (right.usable && !(frame.prompt && left.prompt));
    let yawRate = frame.rate;
    let sensors: readonly GyroSensor[] = ALL;
    if (!(useFrame && useLeft && useRight)) this.#blend.interrupt();
    if (useFrame && useLeft && useRight) {
      this.#fromAll(dt);
    } else if (useFrame && (useLeft || useRight)) {
      sensors = FRAME_AND[useLeft ? 'left' : 'right'];
      this.#fromOneWheel(useLeft ? 'left' : 'right');
    } else if (useLeft && useRight) {
      sensors = WHEELS;
      yawRate = this.#fromWheels();
    } else {
      this.#grip.interrupt();
      return useFrame ? { kind: 'gyro', time, athlete, sensor: 'frame', rate: yawRate } : undefined;
    }
    this.#grip.apply(dt, this.#motion);
    return {
      kind: 'odometry',
      time,
      athlete,
      speed: this.#motion.speed,
      yawRate,
      sensors,
      skid: this.#motion.skid,
    };
  }

  #isMoving(): boolean {
    return Object.values(this.#gyros).some(
      ({ rate, clipping }) => !clipping.frozen && Math.abs(rate) > MOVING,
    );
  }

  #fromAll(dt: number): void {
    const yawRate = this.#gyros.frame.rate;
    const left = this.#chair.speedFrom('left', this.#gyros.left.rate, yawRate);
    const right = this.#chair.speedFrom('right', this.#gyros.right.rate, yawRate);
    const mean = (left + right) / 2;
    this.check.add({ frame: yawRate, left: this.#gyros.left.rate, right: this.#gyros.right.rate }, dt);
    this.#mismatch.learn(mean, yawRate, right - left, dt);
    const half = this.#mismatch.expected(mean, yawRate) / 2;
    this.#blend.blend(left + half, right - half, dt, this.#motion);
  }

  #fromOneWheel(side: 'left' | 'right'): void {
    const yawRate = this.#gyros.frame.rate;
    const speed = this.#chair.speedFrom(side, this.#gyros[side].rate, yawRate);
    this.#motion.speed = speed + (side === 'left' ? 0.5 : -0.5) * this.#mismatch.expected(speed, yawRate);
    this.#motion.skid = 0;
  }

  /** Returns the yaw rate at which the wheels would disagree by just what they usually do. */
  #fromWheels(): number {
    const left = this.#chair.speedFrom('left', this.#gyros.left.rate, 0);
    const right = this.#chair.speedFrom('right', this.#gyros.right.rate, 0);
    const speed = (left + right) / 2;
    this.#motion.speed = speed;
    this.#motion.skid = 0;
    const nominal = this.#chair.yawRateFor(right - left - this.#mismatch.expected(speed, 0));
    return nominal / Math.max(0.3, 1 + this.#chair.yawRateFor(this.#mismatch.perYawRate));
  }
}
