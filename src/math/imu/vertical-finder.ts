import type { Point3 } from '../../model/setup.js';
import { toRadians } from '../../model/units.js';
import { GRAVITY, type ImuSignal } from './imu-signal.js';
import { Vector } from './vector.js';

/**
 * What each kind of evidence of the vertical weighs. A total of 1 fixes it to about 2 degrees: the acceleration over
 * 5 s of motion or 0.1 s of rest, or the axis of one radian of turning.
 */
const WEIGHT = {
  perMovingSecond: 0.2,
  perRestingSecond: 10,
  perRadian: 1,
  given: 0.15,
  rough: 0.15,
  most: 300,
};
/** M/s^2 of level acceleration at which a rest counts half. It may be a steady push on a smooth floor. */
const DOUBTFUL_REST = 0.15;
/** M/s that no steady push adds. A sensor that seems to gain this much has been tilted. */
const IMPOSSIBLE_GAIN = 8;
/** Rad/s above which a turn shows its axis. */
const TURNING = 0.5;
/** Seconds over which the acceleration is averaged, and radians over which the axis of turning is. */
const RECENT = { seconds: 0.4, radians: 2 * Math.PI };
/** On a level floor, the acceleration along the vertical stays in this range, in g, whatever the chair does. */
const ALONG = { min: 0.8, max: 1.25 };
/** The axis of recent turns stays this close to the vertical. As a cosine. */
const SAME_AXIS = Math.cos(toRadians(8));

const isGravity = (along: number): boolean => along > ALONG.min * GRAVITY && along < ALONG.max * GRAVITY;

/**
 * Finds the vertical in the axes of a sensor on the frame: a weighted mean of gravity, best seen at rest, and of the
 * axis that the chair turns about, which no acceleration disturbs.
 */
export class VerticalFinder {
  /** A unit vector. */
  readonly up = new Vector();
  /** Radians of turning that it rests on. */
  turned = 0;
  readonly #sum = new Vector();
  readonly #acceleration = new Vector();
  #seconds = 0;
  readonly #turns = new Vector();
  #gain = 0;
  readonly #level = new Vector();

  constructor(given: Point3 | undefined) {
    if (given) this.up.copy(this.#sum.copy(given, 1.01 * WEIGHT.given));
    this.up.normalize();
  }

  /** Good enough for a yaw rate, whose error grows only with the square of the vertical's. */
  get isRough(): boolean {
    return this.#sum.length >= WEIGHT.rough;
  }

  /** Good enough to tell level acceleration from gravity. */
  get isFine(): boolean {
    return this.#sum.length >= 1;
  }

  /** False while the chair is tipped over, and after the sensor was moved. */
  get fits(): boolean {
    const turns = this.#turns.length;
    return (
      isGravity(this.#acceleration.dot(this.up)) &&
      this.#gain < IMPOSSIBLE_GAIN &&
      (turns < RECENT.radians / 2 || this.#turns.dot(this.up) > SAME_AXIS * turns)
    );
  }

  forget(): void {
    this.#sum.scale(0);
    this.#turns.scale(0);
    this.turned = this.#gain = 0;
  }

  add(signal: ImuSignal): void {
    const { rate, acceleration, step } = signal;
    const sum = this.#sum;
    this.#seconds = signal.continues ? Math.min(RECENT.seconds, this.#seconds + step) : 0;
    this.#acceleration.approach(acceleration, this.#seconds > 0 ? Math.min(1, step / this.#seconds) : 1);

    const level = this.isFine ? this.#level.copy(acceleration).reject(this.up).length : 0;
    this.#gain = signal.atRest && level > 2 * DOUBTFUL_REST ? this.#gain + level * step : 0;
    const resting = signal.atRest ? WEIGHT.perRestingSecond / (1 + (level / DOUBTFUL_REST) ** 4) : 0;
    const speed = rate.length;
    // Pushing and braking cancel out in time. The sideways pull of turns need not.
    const moving = speed > TURNING ? 0 : WEIGHT.perMovingSecond / Math.max(1, sum.length);
    sum.add(acceleration, ((moving + resting) * step) / GRAVITY);

    const along = rate.dot(this.#acceleration) / speed;
    if (speed > TURNING && isGravity(Math.abs(along))) {
      sum.add(rate, Math.sign(along) * step * WEIGHT.perRadian);
      this.#turns.scale(1 - (speed * step) / RECENT.radians).add(rate, Math.sign(along) * step);
      this.turned += speed * step;
    }
    const weight = sum.length;
    if (weight > 0) this.up.copy(sum, 1 / weight);
    if (weight > WEIGHT.most) sum.scale(WEIGHT.most / weight);
  }
}
