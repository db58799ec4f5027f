import { clamp } from '../../../model/units.js';
import type { LearntNoise, SelfTuningFilter } from '../../filter/self-tuning-filter.js';
import { DeadReckoning } from './dead-reckoning.js';
import { ANY_DIRECTION, Heading } from './heading.js';
import {
  coasting,
  coastingUnknownWay,
  headingFade,
  rolling,
  rollingUnknownWay,
  toVelocity,
  type Step,
} from './motion-models.js';
import { Probation } from './probation.js';
import { Standstill } from './standstill.js';
import { HEADING, HEADING_SINE, LEAD, VX, VY, WHEEL_SCALE, X, Y } from './state.js';

/** Square metres that a rolling chair's position gains per metre, along its way and across it. Each is learnt. */
const SLIP = { level: 1.5e-4, lowest: 0.02, highest: 100, doubt: 2 };
/** The share of the wheels' stated doubt about a skid that turns out to be real, as a variance. */
const SKID = { level: 0.5, lowest: 0.05, highest: 10, doubt: 0.5 };
/** Square radians that its heading gains per radian turned. */
const TURNING = { level: 2e-5, lowest: 0.01, highest: 1000, doubt: 4 };
/** For these, a second counts as so many metres, and a second and a metre as so many radians. */
const METRES_PER_SECOND = 0.2;
const RADIANS_PER = { second: 0.05, metre: 0.1 };
/** The least turning noise while the heading is searched for, so that the search forgets a false start. */
const SEARCH_TURNING = 1e-3;
/** Square radians per radian and per metre when the yaw rate comes from the wheels, whose slip then turns it. */
const WHEEL_YAW_NOISE = 3e-3;
/** Radians by which one skidding wheel then falsifies the heading, for each metre by which it does the distance. */
const TURN_PER_SKID = 5;
/** M/s^2 and rad/s^2 by which a chair may depart from rates that are being held for want of newer ones. */
const UNSEEN = { acceleration: 3, yawAcceleration: 8 };

/** Variance that the velocity gains per second without wheels. */
const ACCELERATION = { level: 1, lowest: 0.01, highest: 20, doubt: 2 };
/** It is learnt only above this many m/s. Learnt at rest, it would leave the filter unready for a sprint. */
const MOVING = 0.15;
/** After so many seconds without UWB a sprint or a stop may have begun, however calm the motion was. */
const MANOEUVRE = { after: 0.25, level: 4 };
/** The share of the heading's variance that the direction of travel does not explain. */
const UNEXPLAINED = 0.8;
/** Variance of a velocity of which nothing is known. */
const ANY_VELOCITY = 4;

/** Seconds over which the recent path is remembered, and in which a chair without wheels makes good an error. */
const RECENT_SECONDS = 1.5;
const CATCH_UP_SECONDS = 0.6;
/** The filter has been hiding most of a heading's error, so that is this many times what the offset suggests. */
const HEADING_BLAME = 4;
/** Metres of offset that an everyday bump explains. */
const BUMP = 0.06;
const AXES = [
  [X, VX],
  [Y, VY],
] as const;

/** The errors of one skid all go the same way, so it is their deviations that add up, and not their variances. */
class OneWayError {
  #sd = 0;

  /** Returns the variance that a step adds. A step without error ends the skid. */
  add(sd: number): number {
    const before = this.#sd;
    this.#sd = sd > 1e-6 ? before + sd : 0;
    return Math.max(0, this.#sd ** 2 - before ** 2);
  }
}

/** Moves the filter on in time, with the model and the process noise that suit the sensors that are working. */
export class ChairMotion {
  readonly wheels = new DeadReckoning();
  readonly heading: Heading;
  /** Metres travelled so far, roughly. */
  travelled = 0;

  readonly #filter: SelfTuningFilter;
  readonly #step: Step = { dt: 0, wheels: this.wheels, assumedScale: 1 };
  readonly #rolling = { angle: rolling(this.#step), vector: rollingUnknownWay(this.#step) };
  readonly #coasting = { angle: coasting(this.#step), vector: coastingUnknownWay(this.#step) };
  readonly #probation = new Probation();
  readonly #standstill = new Standstill();
  readonly #along: LearntNoise;
  readonly #across: LearntNoise;
  readonly #skids: LearntNoise;
  readonly #turning: LearntNoise;
  readonly #acceleration: LearntNoise;
  #wasRolling = false;
  #lastSpeed = 0;
  #recentPath = 0;

  readonly #skid = new OneWayError();
  readonly #skidTurn = new OneWayError();
  #skiddedAt = -Infinity;

  constructor(filter: SelfTuningFilter) {
    this.#filter = filter;
    this.heading = new Heading(filter);
    this.#along = filter.learnt(SLIP);
    this.#across = filter.learnt(SLIP);
    this.#skids = filter.learnt(SKID);
    this.#turning = filter.learnt(TURNING);
    this.#acceleration = filter.learnt(ACCELERATION);
  }

  /** Forgets which way the chair faces and how it moves. */
  forget(): void {
    this.heading.forget();
    for (const [, velocity] of AXES) this.#filter.reset(velocity, 0, ANY_VELOCITY);
    this.#step.assumedScale = 1 + this.#filter.x[WHEEL_SCALE]!;
  }

  /** Lets the position move by about `metres`, and doubts the heading as far as it could have caused that. */
  loosen(metres: number): void {
    const filter = this.#filter;
    if (!this.wheels.rolling) {
      for (const [, velocity] of AXES) filter.addNoise(velocity, velocity, (metres / CATCH_UP_SECONDS) ** 2);
      return;
    }
    for (const [position] of AXES) filter.addNoise(position, position, 2 * metres * metres);
    if (this.#recentPath < metres / 2) return;
    this.heading.doubt(clamp((HEADING_BLAME * (metres - BUMP)) / this.#recentPath, 0, 1));
  }

  /** Lets the wheels' data go by without moving the filter. */
  skipTo(time: number): void {
    this.wheels.step(time, 0, this.wheels.delay);
    this.#wasRolling = this.wheels.rolling;
  }

  /** Takes the step of `dt` seconds that ends at `time`, which is `blind` seconds after UWB was last heard. */
  advance(time: number, dt: number, blind: number): void {
    const { wheels } = this;
    this.#step.dt = dt;
    wheels.step(time, dt, this.#filter.x[LEAD]!);
    if (wheels.rolling !== this.#wasRolling) this.#changeOver();
    if (wheels.rolling) this.#roll(time, dt);
    else this.#coast(dt, blind);
  }

  #changeOver(): void {
    const filter = this.#filter;
    this.#wasRolling = this.wheels.rolling;
    for (const noise of [this.#along, this.#across, this.#skids, this.#turning, this.#acceleration])
      noise.rest();
    if (this.wheels.rolling) return;
    if (this.wheels.ignored) {
      this.forget();
      return;
    }
    filter.predict(toVelocity(this.#lastSpeed, this.heading.form));
    for (const [, velocity] of AXES) filter.addNoise(velocity, velocity, ANY_VELOCITY / 8);
  }

  #roll(time: number, dt: number): void {
    const filter = this.#filter;
    const { wheels, heading } = this;
    if (heading.form === 'angle') this.#step.assumedScale = 1 + filter.x[WHEEL_SCALE]!;
    heading.review(this.#step.assumedScale);
    filter.predict(this.#rolling[heading.form]);
    this.#standstill.step(filter, wheels, dt);
    const distance = Math.abs(wheels.distance);
    const turn = Math.abs(wheels.turn);
    this.#lastSpeed = wheels.speed;
    this.#recentPath += distance - (this.#recentPath * dt) / RECENT_SECONDS;
    this.travelled += distance;

    const skidding = this.#skid.add(wheels.skid);
    const skidTurn = this.#skidTurn.add(wheels.yawFromWheels ? TURN_PER_SKID * wheels.skid : 0);
    const unseen = wheels.overdue ** 3 * dt;
    const along = UNSEEN.acceleration ** 2 * unseen;
    const wheelYaw = wheels.yawFromWheels ? WHEEL_YAW_NOISE * (turn + distance) + skidTurn : 0;
    heading.blur(wheelYaw + UNSEEN.yawAcceleration ** 2 * unseen);

    const metres = distance + METRES_PER_SECOND * dt;
    const radians = turn + RADIANS_PER.second * dt + RADIANS_PER.metre * distance;
    if (heading.form === 'vector') {
      for (const [position] of AXES)
        filter.addNoise(position, position, along + skidding + this.#across.level * metres);
      heading.blur(Math.max(this.#turning.level, SEARCH_TURNING) * radians);
      return;
    }
    const { cos, sin } = heading;
    this.#addSlip(this.#along, cos, sin, metres, along);
    this.#addSlip(this.#across, -sin, cos, metres, 0);
    if (skidding > 0) {
      this.#skiddedAt = time;
      this.#addSlip(this.#skids, cos, sin, skidding, 0);
    } else if (this.#skids.active && time - this.#skiddedAt > RECENT_SECONDS) {
      this.#skids.rest();
    }
    filter.addLearntNoise(this.#turning, HEADING, HEADING, radians);
  }

  /** Adds noise to the position in the direction (x, y): so many metres' worth of a learnt level, and a known part. */
  #addSlip(noise: LearntNoise, x: number, y: number, metres: number, known: number): void {
    const filter = this.#filter;
    filter.addLearntNoise(noise, X, X, metres * x * x, known * x * x);
    filter.addLearntNoise(noise, Y, Y, metres * y * y, known * y * y);
    filter.addLearntNoise(noise, X, Y, metres * x * y, known * x * y);
  }

  #coast(dt: number, blind: number): void {
    const filter = this.#filter;
    const { wheels, heading } = this;
    if (!wheels.turning) heading.release();
    filter.predict(this.#coasting[heading.form]);
    if (!wheels.turning) {
      const renewed = 1 - (1 - headingFade(this.#step)) ** 2;
      for (const i of [HEADING, HEADING_SINE]) filter.addNoise(i, i, renewed * UNEXPLAINED * ANY_DIRECTION);
    } else if (heading.form === 'angle') {
      heading.blur(this.#turning.level * (dt + Math.abs(wheels.turn)));
      heading.review(this.#step.assumedScale);
    } else {
      heading.blur(SEARCH_TURNING * dt);
    }
    const speed = Math.hypot(filter.x[VX]!, filter.x[VY]!);
    const noise = this.#acceleration;
    const known = blind > MANOEUVRE.after ? MANOEUVRE.level : 0;
    noise.frozen = speed < MOVING;
    for (const [position, velocity] of AXES) {
      filter.addLearntNoise(noise, position, position, dt ** 3 / 3, (known * dt ** 3) / 3);
      filter.addLearntNoise(noise, position, velocity, dt ** 2 / 2, (known * dt ** 2) / 2);
      filter.addLearntNoise(noise, velocity, velocity, dt, known * dt);
    }
    this.travelled += speed * dt;
    if (wheels.ignored) this.#probation.step(wheels, speed, dt);
  }
}
