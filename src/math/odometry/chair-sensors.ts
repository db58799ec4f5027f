import type { GyroSample, GyroSensor, ImuSample } from '../../model/samples.js';
import type { Athlete } from '../../model/setup.js';
import { FrameImu } from '../imu/frame-imu.js';
import { ImuSignal } from '../imu/imu-signal.js';
import type { MountProblem } from '../imu/mount-history.js';
import { WheelImu } from '../imu/wheel-imu.js';
import { Channel } from './channel.js';
import { ClipDetector } from './clip-detector.js';

/** Seconds between results, at least. Faster sensors are averaged, which loses no distance or angle. */
const PERIOD = 0.019;
/** Rad/s on one gyro at which another that reads a constant must be dead, and not just at rest. */
const MOVING = 0.5;
/** Seconds after an IMU's last sample for which a gyro stream of the same sensor is ignored. */
const IMU_PREVAILS = 0.25;

/** The sensor at one place on the chair, which may give one axis or six. */
class Sensor {
  /** Rad/s: the frame's yaw rate, or a wheel's spin. */
  readonly rate = new Channel();
  readonly signal = new ImuSignal();
  readonly clipping = new ClipDetector();
  frozen = false;

  get isMoving(): boolean {
    return !this.frozen && Math.abs(this.rate.mean) > MOVING;
  }
}

class WheelSensor extends Sensor {
  /** The chair's yaw rate, which an IMU on a wheel also gives. */
  readonly yawRate = new Channel();

  constructor(readonly imu: WheelImu | undefined) {
    super();
  }
}

/** One chair's gyros and IMUs, each on its own sample times, brought to means over common periods. */
export class ChairSensors {
  readonly frame = new Sensor();
  readonly left: WheelSensor;
  readonly right: WheelSensor;
  readonly frameImu: FrameImu;
  /** The frame's level acceleration. */
  readonly x = new Channel();
  readonly y = new Channel();
  /** Seconds in the period just ended, and at most 1. */
  period = 0;
  #periodStart = -Infinity;
  #hasImu = false;

  /** Without a chair, IMUs on the wheels are not read. */
  constructor({ chair, mounts }: Pick<Athlete, 'chair' | 'mounts'>) {
    this.frameImu = new FrameImu(mounts?.frame);
    this.left = new WheelSensor(chair && new WheelImu('left', chair, mounts?.left));
    this.right = new WheelSensor(chair && new WheelImu('right', chair, mounts?.right));
  }

  /** The rate, in rad/s, at which a gyro has been seen to clip, or Infinity. */
  clipsAt(name: GyroSensor): number {
    const { clipping, signal } = this.#sensor(name);
    return Math.min(clipping.limit, signal.clipsAt);
  }

  /** The latest problem with an IMU's mounting. */
  mountProblem(name: GyroSensor): MountProblem | undefined {
    return (name === 'frame' ? this.frameImu : this[name].imu)?.history.problem;
  }

  /** Whether this sample is of no use, because the same sensor also gives all six axes. */
  isSuperseded({ time, sensor }: GyroSample): boolean {
    return time - this.#sensor(sensor).signal.time <= IMU_PREVAILS;
  }

  /** Takes a sample, and says whether it ends a period. */
  push(sample: GyroSample | ImuSample): boolean {
    if (sample.kind === 'gyro') this.#takeGyro(sample);
    else this.#takeImu(sample);
    const { time } = sample;
    const start = this.#periodStart;
    if (time - start < PERIOD) return false;
    this.#periodStart = time;
    this.period = Math.min(time - start, 1);
    this.frame.rate.endPeriod(start, time);
    this.left.rate.endPeriod(start, time);
    this.right.rate.endPeriod(start, time);
    if (!this.#hasImu) return true;
    this.left.yawRate.endPeriod(start, time);
    this.right.yawRate.endPeriod(start, time);
    this.x.endPeriod(start, time);
    this.y.endPeriod(start, time);
    return true;
  }

  #sensor(name: GyroSensor): Sensor {
    return name === 'frame' ? this.frame : name === 'left' ? this.left : this.right;
  }

  #isDead({ frozen }: Sensor): boolean {
    return frozen && (this.frame.isMoving || this.left.isMoving || this.right.isMoving);
  }

  #takeGyro({ time, sensor: name, rate }: GyroSample): void {
    const sensor = this.#sensor(name);
    const clipped = sensor.clipping.clips(rate);
    sensor.frozen = sensor.clipping.frozen;
    sensor.rate.add(time, rate, !clipped && !this.#isDead(sensor));
  }

  #takeImu(sample: ImuSample): void {
    const { time } = sample;
    const sensor = this.#sensor(sample.sensor);
    const { signal } = sensor;
    this.#hasImu = true;
    signal.take(sample);
    sensor.frozen = signal.frozen;
    const valid = !signal.clipped && !this.#isDead(sensor);
    if (sensor instanceof WheelSensor) {
      if (!sensor.imu) return;
      sensor.imu.take(signal);
      sensor.rate.add(time, sensor.imu.spin, valid);
      sensor.yawRate.add(time, sensor.imu.yawRate, valid);
    } else {
      const imu = this.frameImu;
      imu.take(signal);
      sensor.rate.add(time, imu.yawRate, valid);
      this.x.add(time, imu.x, valid);
      this.y.add(time, imu.y, valid);
    }
  }
}
