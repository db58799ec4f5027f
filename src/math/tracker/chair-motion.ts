import type { LearntNoise, SelfTuningFilter } from '../filter/self-tuning-filter.js';
import { DeadReckoning } from './dead-reckoning.js';
import { ANY_DIRECTION, Heading } from './heading.js';
import {
  HEADING_MEMORY,
  coasting,
  rolling,
  rollingUnknownWay,
  toVelocity,
  unaided,
  type Step,
} from './motion-models.js';
import { Standstill } from './standstill.js';
import { GYRO_SCALE, HEADING, HEADING_SINE, LEAD, SWING, VEER, VX, VY, WHEEL_SCALE, X, Y } from './state.js';
import { tune } from './tune.js';

/** Variance that a rolling chair gains per second of activity: along its way, across it, and in heading. */
const ALONG = { level: tune('qa', 3e-4), lowest: 0.01, highest: 100, doubt: tune('dq', 1) };
const ACROSS = { level: tune('qc', 3e-4), lowest: 0.01, highest: 100, doubt: tune('dq', 1) };
const TURNING = { level: tune('qh', 2e-5), lowest: 0.001, highest: 1000, doubt: tune('dh', 4) };
/** Variance that the velocity gains per second without wheels. */
const ACCELERATION = { level: tune('qv', 1), lowest: 0.001, highest: 10, doubt: 2 };

/** Activity is this at rest, plus the speed in m/s or the yaw rate in rad/s. */
const ACTIVITY_AT_REST = tune('rest', 0.2);
/** M/s^2 and rad/s^2 by which a chair may depart from rates that are being held. */
const UNSEEN_ACCELERATION = 3;
const UNSEEN_YAW_ACCELERATION = 8;
/** Radians^2 per radian turned, and per metre, when the yaw rate comes from the wheels, whose slip then turns it. */
const WHEEL_YAW_NOISE = 2e-3;
/** Variance of a velocity of which nothing is known. */
const ANY_VELOCITY = 4;
const SK = tune('sk', 1);

/** Moves the filter on in time, with the model and the process noise that suit the sensors that are working. */
export class ChairMotion {
  readonly wheels = new DeadReckoning();
  readonly heading: Heading;
  /** Metres travelled so far, roughly. */
  travelled = 0;

  readonly #filter: SelfTuningFilter;
  readonly #step: Step = { dt: 0, wheels: this.wheels, assumedScale: 1 };
  readonly #rolling = { angle: rolling(this.#step), vector: rollingUnknownWay(this.#step) };
  readonly #coasting = { angle: coasting(this.#step, 'angle'), vector: coasting(this.#step, 'vector') };
  readonly #unaided = unaided(this.#step);
  readonly #standstill = new Standstill();
  readonly #along: LearntNoise;
  readonly #across: LearntNoise;
  readonly #turning: LearntNoise;
  readonly #acceleration: LearntNoise;
  readonly #kindsSeen = new Set<string>();
  #sensors: unknown = null;
  #wasRolling = false;
  #lastSpeed = 0;
  /** Metres by which the skid that is going on may have falsified the distance. */
  #skid = 0;

  constructor(filter: SelfTuningFilter) {
    this.#filter = filter;
    this.heading = new Heading(filter);
    this.#along = filter.learnt(ALONG);
    this.#across = filter.learnt(ACROSS);
    this.#turning = filter.learnt(TURNING);
    this.#acceleration = filter.learnt(ACCELERATION);
  }

  /** Forgets which way the chair faces and how it moves. */
  forget(): void {
    this.heading.forget();
    this.#filter.reset(VX, 0, ANY_VELOCITY);
    this.#filter.reset(VY, 0, ANY_VELOCITY);
    this.#step.assumedScale = 1 + this.#filter.x[WHEEL_SCALE]!;
  }

  /** Lets the wheels' data go by without moving the filter. */
  skipTo(time: number): void {
    this.wheels.step(time, 0, 0);
    this.#wasRolling = this.wheels.rolling;
  }

  /** Takes the step of `dt` seconds that ends at `time`. */
  advance(time: number, dt: number): void {
    const filter = this.#filter;
    const { wheels } = this;
    this.#step.dt = dt;
    wheels.step(time, dt, filter.x[LEAD]!);
    if (wheels.rolling !== this.#wasRolling) this.#changeOver();
    if (wheels.rolling) this.#roll(dt);
    else this.#coast(dt);
  }

  #changeOver(): void {
    const filter = this.#filter;
    this.#wasRolling = this.wheels.rolling;
    for (const noise of [this.#along, this.#across, this.#turning, this.#acceleration]) noise.rest();
    if (this.wheels.rolling) return;
    filter.predict(toVelocity(this.#lastSpeed, this.heading.form));
    for (const i of [VX, VY]) filter.addNoise(i, i, 0.5);
  }

  #roll(dt: number): void {
    const filter = this.#filter;
    const { wheels, heading } = this;
    if (wheels.sensors !== this.#sensors) this.#allowForSensors();
    if (heading.form === 'angle') this.#step.assumedScale = 1 + filter.x[WHEEL_SCALE]!;
    heading.review(this.#step.assumedScale);
    filter.predict(this.#rolling[heading.form]);
    this.#standstill.step(filter, wheels, dt);
    this.#lastSpeed = wheels.speed;
    this.travelled += Math.abs(wheels.distance);

    // The errors of one skid, or of one hiccup in the data, all go the same way: it is deviations that add up.
    const skid = wheels.skid > 1e-4 * dt ? this.#skid + SK * wheels.skid : 0;
    const skidding = Math.max(0, skid * skid - this.#skid * this.#skid);
    this.#skid = skid;
    const unseen = wheels.overdue ** 3 * dt;
    const along = skidding + UNSEEN_ACCELERATION ** 2 * unseen;
    const activity = ACTIVITY_AT_REST * dt + Math.abs(wheels.distance);
    const fromWheels = wheels.sensors?.[0] === 'left';
    const slip = fromWheels
      ? WHEEL_YAW_NOISE * (Math.abs(wheels.turn) + Math.abs(wheels.distance)) + 10 * skidding
      : 0;
    const turning = ACTIVITY_AT_REST * dt * tune1 + Math.abs(wheels.turn) + tune2 * Math.abs(wheels.distance);
    heading.blur(slip + UNSEEN_YAW_ACCELERATION ** 2 * unseen);
    if (heading.form === 'vector') {
      for (const i of [X, Y]) filter.addNoise(i, i, along + this.#across.level * activity);
      heading.blur(Math.max(this.#turning.level, tune3) * turning);
      return;
    }
    const { cos, sin } = heading;
    filter.addNoise(X, X, along * cos * cos);
    filter.addNoise(Y, Y, along * sin * sin);
    filter.addNoise(X, Y, along * cos * sin);
    this.#addAlong(this.#along, cos, sin, activity);
    this.#addAlong(this.#across, -sin, cos, activity);
    filter.addLearntNoise(this.#turning, HEADING, HEADING, turning);
  }

  #addAlong(noise: LearntNoise, x: number, y: number, weight: number): void {
    this.#filter.addLearntNoise(noise, X, X, weight * x * x);
    this.#filter.addLearntNoise(noise, Y, Y, weight * y * y);
    this.#filter.addLearntNoise(noise, X, Y, weight * x * y);
  }

  /** The first time that the wheels' data come in a way that is less well calibrated, the prior widens. */
  #allowForSensors(): void {
    const filter = this.#filter;
    const { sensors } = this.wheels;
    this.#sensors = sensors;
    const kind = sensors === undefined ? 'ready-made' : sensors.join();
    if (this.#kindsSeen.has(kind) || this.#kindsSeen.has('frame,left,right')) return;
    this.#kindsSeen.add(kind);
    const widen = (index: number, sd: number): void => filter.addNoise(index, index, sd * sd);
    if (kind === 'ready-made') {
      widen(GYRO_SCALE, tune('rgs', 0.05));
      widen(VEER, tune('veer', 0.01));
      widen(LEAD, tune('rlead', 0.15));
    } else if (kind === 'left,right') {
      widen(GYRO_SCALE, 0.15);
      widen(VEER, 0.05);
    } else if (kind !== 'frame,left,right') {
      widen(SWING, 0.04);
    }
  }

  #coast(dt: number): void {
    const filter = this.#filter;
    const { wheels, heading } = this;
    if (wheels.turning) {
      filter.predict(this.#coasting[heading.form]);
      heading.blur(this.#turning.level * (dt + Math.abs(wheels.turn)));
      if (heading.form === 'angle') heading.review(this.#step.assumedScale);
    } else {
      heading.release();
      filter.predict(this.#unaided);
      const kept = HEADING_MEMORY / (dt + HEADING_MEMORY);
      for (const i of [HEADING, HEADING_SINE])
        filter.addNoise(i, i, tune4 * ANY_DIRECTION * (1 - kept * kept));
    }
    for (const [position, velocity] of [
      [X, VX],
      [Y, VY],
    ] as const) {
      filter.addLearntNoise(this.#acceleration, position, position, dt ** 3 / 3);
      filter.addLearntNoise(this.#acceleration, position, velocity, dt ** 2 / 2);
      filter.addLearntNoise(this.#acceleration, velocity, velocity, dt);
    }
    this.travelled += Math.hypot(filter.x[VX]!, filter.x[VY]!) * dt;
  }
}
const tune1 = tune('h1', 0.25),
  tune2 = tune('h2', 0.1),
  tune3 = tune('h3', 1e-3),
  tune4 = tune('any', 0.5);
