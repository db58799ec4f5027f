import type { ImuSample } from '../../model/samples.js';
import { ClipDetector } from '../odometry/clip-detector.js';
import { Vector } from './vector.js';

/** M/s^2. */
export const GRAVITY = 9.81;
/** Seconds between samples beyond which the turn in between is unknown. */
export const MAX_STEP = 0.25;
/** Rad/s below which a sensor may be standing still: more than any gyro's bias, and 3 cm/s at a tyre. */
export const STILL_RATE = 0.1;
/** How far the rate (rad/s) and the acceleration (m/s^2) of a sensor at rest may stray from their means. */
const STILL_NOISE = { rate: 0.035, acceleration: 0.4 };
/** Seconds of stillness that make a rest. */
const MIN_REST = 0.15;
/** Seconds of rest that a bias of zero counts for at first, and over which the bias is averaged. */
const BIAS = { prior: 0.1, memory: 20 };

/** One IMU's newest sample as vectors, with what any mounting shows: gaps, rest, gyro bias and clipping. */
export class ImuSignal {
  time = -Infinity;
  /** Seconds since the sample before. Zero after a gap. */
  step = 0;
  /** Whether the turn since the sample before is known. */
  continues = false;
  /** Rad/s, as read and less the bias. */
  readonly rawRate = new Vector();
  readonly rate = new Vector();
  readonly acceleration = new Vector();
  /** Whether an axis of the gyro is at the end of its range, and whether all three have stopped changing. */
  clipped = false;
  frozen = false;
  readonly #clipping = [new ClipDetector(), new ClipDetector(), new ClipDetector()] as const;
  readonly #bias = new Vector();
  #biasWeight = BIAS.prior;
  readonly #stillRate = new Vector();
  readonly #stillAcceleration = new Vector();
  #stillFor = 0;
  readonly #previousRate = new Vector();
  readonly #axis = new Vector();
  #cos = 1;
  #sin = 0;

  get atRest(): boolean {
    return this.#stillFor >= MIN_REST;
  }

  /** The rate, in rad/s, at which the gyro has been seen to clip, or Infinity. */
  get clipsAt(): number {
    const clipping = this.#clipping;
    return Math.min(clipping[0].limit, clipping[1].limit, clipping[2].limit);
  }

  take({ time, gx, gy, gz, ax, ay, az }: ImuSample): void {
    const clipping = this.#clipping;
    this.clipped = +clipping[0].clips(gx) + +clipping[1].clips(gy) + +clipping[2].clips(gz) > 0;
    this.frozen = clipping[0].frozen && clipping[1].frozen && clipping[2].frozen;
    this.continues = time - this.time <= MAX_STEP && !this.clipped;
    this.step = this.continues ? Math.max(0, time - this.time) : 0;
    this.time = time;
    this.#previousRate.copy(this.rate);
    this.rate.copy(this.rawRate.set(gx, gy, gz)).add(this.#bias, -1);
    this.acceleration.set(ax, ay, az);
    this.#findTurn();
    this.#watchRest();
  }

  /** Carries a vector that is fixed in the world from the sensor's axes at the sample before to those of now. */
  carry(vector: Vector): Vector {
    return vector.rotate(this.#axis, this.#cos, -this.#sin);
  }

  /** The rotation vector of the step: the trapezoid rule, with the coning correction. */
  #findTurn(): void {
    const { step, rate } = this;
    const turn = this.#axis.cross(this.#previousRate, rate).scale((step * step) / 12);
    const angle = turn.add(this.#previousRate, step / 2).add(rate, step / 2).length;
    turn.normalize();
    this.#cos = Math.cos(angle);
    this.#sin = Math.sin(angle);
  }

  #watchRest(): void {
    const { step, rawRate, acceleration } = this;
    const isStill =
      this.continues &&
      this.rate.length < STILL_RATE &&
      rawRate.distanceTo(this.#stillRate) < STILL_NOISE.rate &&
      acceleration.distanceTo(this.#stillAcceleration) < STILL_NOISE.acceleration;
    this.#stillFor = isStill ? this.#stillFor + step : 0;
    const share = isStill ? step / (this.#stillFor + step) || 0 : 1;
    this.#stillRate.approach(rawRate, share);
    this.#stillAcceleration.approach(acceleration, share);
    if (!this.atRest) return;
    this.#biasWeight = Math.min(BIAS.memory, this.#biasWeight + step);
    this.#bias.approach(rawRate, step / this.#biasWeight);
  }
}
