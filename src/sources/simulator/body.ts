import type { Random } from '../../math/random.js';
import { clamp } from '../../model/units.js';

/** Steps of the simulation per second. Between two steps every quantity changes linearly. */
export const STEP_RATE = 100;
export const STEP = 1 / STEP_RATE;

/** A chair at one moment. It is changed in place: a long run makes tens of millions of steps. */
export class ChairState {
  x = 0;
  y = 0;
  /** Radians, not wrapped, so that it can be interpolated. */
  heading = 0;
  speed = 0;
  /** Rad/s about the frame's own upright axis, which is what its gyro feels. */
  yawRate = 0;
  /** M/s by which each tyre runs faster than the floor passes under it. */
  leftSlip = 0;
  rightSlip = 0;
  /** M/s by which each tyre runs slower because the hands have locked it. */
  leftLock = 0;
  rightLock = 0;
  /** M/s along the court's axes that do not come from rolling. */
  slideX = 0;
  slideY = 0;
  /** Radians by which the chair is tipped to its right. */
  roll = 0;
  /** The forward acceleration in m/s^2 as the trunk and the frame follow it, a little late. */
  lean = 0;
  /** Metres by which the tag is above its usual height. */
  lift = 0;

  /** Becomes the state a share of the way from one state to another. */
  blend(from: ChairState, to: ChairState, share: number): this {
    this.x = from.x + share * (to.x - from.x);
    this.y = from.y + share * (to.y - from.y);
    this.heading = from.heading + share * (to.heading - from.heading);
    this.speed = from.speed + share * (to.speed - from.speed);
    this.yawRate = from.yawRate + share * (to.yawRate - from.yawRate);
    this.leftSlip = from.leftSlip + share * (to.leftSlip - from.leftSlip);
    this.rightSlip = from.rightSlip + share * (to.rightSlip - from.rightSlip);
    this.leftLock = from.leftLock + share * (to.leftLock - from.leftLock);
    this.rightLock = from.rightLock + share * (to.rightLock - from.rightLock);
    this.slideX = from.slideX + share * (to.slideX - from.slideX);
    this.slideY = from.slideY + share * (to.slideY - from.slideY);
    this.roll = from.roll + share * (to.roll - from.roll);
    this.lean = from.lean + share * (to.lean - from.lean);
    this.lift = from.lift + share * (to.lift - from.lift);
    return this;
  }
}

/** M/s^2 of hands on the rims. */
export const BRAKING = 4;

/** M/s^2 of running into another chair. */
const BUMPING = 25;

/** Per second: how briskly an athlete closes the gap to the wanted speed, and to the wanted turn. */
const PUSH_GAIN = 2.5;
const BRAKE_GAIN = 8;
const TURN_GAIN = 9;

/** Per second: how fast a force builds up, since no arm is instant. */
const FORCE_GAIN = 20;

/** Per second: how fast the lean follows the acceleration. */
const LEAN_GAIN = 10;

/** Rad/s^2. */
const HARDEST_TURN = 22;

/** M/s^2 by which the trunk's swing rocks the chair in each stroke, even at a steady speed. */
const TRUNK_SWING = 1.8;

/** M/s below which strokes fade out. */
const CREEP = 0.8;

/** An athlete in a chair whose wheels roll: turns a wanted speed and yaw rate into motion, stroke by stroke. */
export class Body {
  readonly before = new ChairState();
  readonly now = new ChairState();
  /** M/s. */
  readonly topSpeed: number;
  wantedSpeed = 0;
  wantedYawRate = 0;
  /** Whether it is running into another chair, which stops it faster than hands can. */
  bumping = false;
  /** M/s^2 along the heading. */
  acceleration = 0;
  readonly #strength: number;
  readonly #cadence: number;
  #stroke: number;
  #yawAcceleration = 0;

  constructor(random: Random) {
    this.topSpeed = random.uniform(4.3, 5.3);
    this.#strength = random.uniform(2.1, 2.8);
    this.#cadence = random.uniform(1.2, 1.5);
    this.#stroke = random.uniform();
  }

  /** Makes the present the past, before a step changes it. */
  remember(): void {
    this.before.blend(this.now, this.now, 0);
    this.now.slideX = this.now.slideY = 0;
  }

  /** Moves the chair by some metres in this step, without turning its wheels. */
  slide(dx: number, dy: number): void {
    this.now.x += dx;
    this.now.y += dy;
    this.now.slideX = dx / STEP;
    this.now.slideY = dy / STEP;
  }

  /** Rolls on for one step. */
  roll(): void {
    const { speed } = this.now;
    if (this.bumping) {
      this.acceleration = 0;
      this.rollAt(speed - clamp(speed, -BUMPING * STEP, BUMPING * STEP));
    } else {
      this.acceleration += (this.#force() - this.acceleration) * FORCE_GAIN * STEP;
      this.rollAt(speed + this.acceleration * STEP);
    }
  }

  /** Rolls on for one step that ends at the given speed. */
  rollAt(speed: number): void {
    const { before, now } = this;
    const turn = clamp(TURN_GAIN * (this.wantedYawRate - now.yawRate), -HARDEST_TURN, HARDEST_TURN);
    this.#yawAcceleration += (turn - this.#yawAcceleration) * 2 * FORCE_GAIN * STEP;
    now.yawRate += this.#yawAcceleration * STEP;
    now.speed = speed;
    now.lean += (this.acceleration - now.lean) * LEAN_GAIN * STEP;
    now.heading += ((before.yawRate + now.yawRate) / 2) * STEP;
    const distance = ((before.speed + now.speed) / 2) * STEP;
    const course = (before.heading + now.heading) / 2;
    now.x += distance * Math.cos(course);
    now.y += distance * Math.sin(course);
  }

  #force(): number {
    const { speed } = this.now;
    const lack = this.wantedSpeed - speed;
    const direction = Math.sign(this.wantedSpeed);
    const swing = TRUNK_SWING * Math.min(1, Math.abs(speed) / CREEP, Math.abs(this.wantedSpeed) / CREEP);
    // A stroke's own ripple takes the speed a little past the wanted one, which is no reason to brake.
    const braking = speed * direction <= 0 ? speed * lack < 0 : lack * direction < -0.2 * swing;
    if (braking) return clamp(BRAKE_GAIN * lack, -BRAKING, BRAKING);
    const most = this.#strength * (1 - (0.75 * Math.abs(speed)) / this.topSpeed);
    const push = clamp(PUSH_GAIN * lack, -most, most);
    this.#stroke = (this.#stroke + (this.#cadence + 0.2 * Math.abs(speed)) * STEP) % 1;
    return push - direction * Math.max(swing, 1.2 * push * direction) * Math.cos(2 * Math.PI * this.#stroke);
  }
}
