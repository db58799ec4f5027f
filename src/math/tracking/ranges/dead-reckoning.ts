import type { GyroSensor, OdometrySample } from '../../../model/samples.js';
import { clamp } from '../../../model/units.js';
import { RateIntegral } from '../../odometry/rate-integral.js';

/** Samples kept for looking back: enough for `MAX_DELAY` at 500 Hz. */
const HISTORY = 512;
/** Seconds by which the wheels' data can be held back. */
const MAX_DELAY = 1;
/** The most that the delay changes per second. */
const DELAY_SLEW = 0.2;

/** What the wheels and the frame's gyro say of each step of the filter. */
export class DeadReckoning {
  /** Seconds by which the data are being held back, because their stamps run early. */
  delay = 0;
  /** Whether the data are left unused, because they have kept contradicting the ranges. */
  ignored = false;
  /** The speed that the wheels claim, even then. */
  claimedSpeed = 0;
  /** Whether the last step had a distance, and a turn. */
  rolling = false;
  turning = false;
  /** Of the last step: metres, radians, and the metres by which skids may have falsified the distance. */
  distance = 0;
  turn = 0;
  skid = 0;
  /** At the end of the last step. */
  speed = 0;
  yawRate = 0;
  /** Seconds for which the last rates have been held for want of newer ones. */
  overdue = 0;
  /** The gyros behind the newest sample; undefined for ready-made odometry. */
  sensors: readonly GyroSensor[] | undefined;

  readonly #distance = new RateIntegral(HISTORY);
  readonly #turn = new RateIntegral(HISTORY);
  readonly #skid = new RateIntegral(HISTORY);

  /** Whether the yaw rate is the difference of the wheels, for want of the frame's gyro. */
  get yawFromWheels(): boolean {
    return this.sensors !== undefined && !this.sensors.includes('frame');
  }

  add({ time, speed, yawRate, sensors, skid = 0 }: OdometrySample): void {
    this.sensors = sensors;
    this.#skid.addMean(time, skid);
    if (sensors) {
      this.#distance.addMean(time, speed);
      this.#turn.addMean(time, yawRate);
    } else {
      this.#distance.addInstant(time, speed);
      this.#turn.addInstant(time, yawRate);
    }
  }

  addYawRate(time: number, yawRate: number): void {
    this.#turn.addMean(time, yawRate);
  }

  /** Works out the step of `dt` seconds that ends at `time`, while the delay moves towards `lead`. */
  step(time: number, dt: number, lead: number): void {
    this.delay += clamp(clamp(lead, 0, MAX_DELAY) - this.delay, -DELAY_SLEW * dt, DELAY_SLEW * dt);
    const at = time - this.delay;
    this.claimedSpeed = this.#distance.isFresh(at) ? this.#distance.rateAt(at) : 0;
    this.rolling = !this.ignored && this.#distance.isFresh(at);
    this.turning = !this.ignored && this.#turn.isFresh(at);
    this.overdue = this.#distance.overdue(at);
    const distance = this.#distance.take(at);
    const turn = this.#turn.take(at);
    const skid = this.#skid.take(at);
    this.distance = this.rolling ? distance : 0;
    this.skid = this.rolling ? Math.abs(skid) : 0;
    this.turn = this.turning ? turn : 0;
    this.speed = this.rolling ? this.claimedSpeed : 0;
    this.yawRate = this.turning ? this.#turn.rateAt(at) : 0;
  }
}
