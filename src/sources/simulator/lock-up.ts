import type { Random } from '../../math/random.js';
import { STEP, type Body } from './body.js';

/** A stop is hard from this speed in m/s, and this braking in m/s^2. */
const HARD_STOP = { speed: 2, braking: 3 };

/** How often the wheels lock in a hard stop, and how often it is both of them. */
const LOCKING = 0.5;
const BOTH_WHEELS = 0.6;

/** Seconds that a lock-up lasts at least. It goes on for as long as the chair slows down. */
const SHORTEST = [0.3, 0.7] as const;

/** M/s at which the hands pull a locked wheel backward. */
const PULL = [0.01, 1.4] as const;

/** Seconds in which a wheel locks, and in which it grips again. */
const RAMP = 0.08;

/** M/s below which a sliding tyre grips. */
const GRIPPING = 0.3;

/**
 * At some hard stops an athlete locks the wheels or pulls them backward, while the chair slides on. The sizes follow
 * elite basketball players: from 3 m/s to below zero within 0.1 s, for up to a second.
 */
export class LockUps {
  readonly #body: Body;
  readonly #severity: number;
  readonly #random: Random;
  #wasHard = false;
  #secondsLeft = 0;
  #isLocked = false;
  #depth = 0;
  #left = 0;
  #right = 0;

  /** `severity` is from 0, for wheels that never slip, to 1. */
  constructor(body: Body, severity: number, random: Random) {
    this.#body = body;
    this.#severity = severity;
    this.#random = random;
  }

  /** Sets how far each wheel is locked, after the body has made a step. */
  step(): void {
    const { now, acceleration } = this.#body;
    const isHard = now.speed > HARD_STOP.speed && -acceleration > HARD_STOP.braking;
    if (isHard && !this.#wasHard && this.#depth === 0 && this.#random.chance(LOCKING)) this.#lock();
    this.#wasHard = isHard;
    this.#secondsLeft -= STEP;
    this.#isLocked &&= now.speed > GRIPPING && (this.#secondsLeft > 0 || acceleration < 0);
    this.#depth = Math.min(1, Math.max(0, this.#depth + (this.#isLocked ? STEP : -STEP) / RAMP));
    const share = this.#depth * this.#severity;
    now.leftLock = this.#left > 0 ? share * (now.speed + this.#left) : 0;
    now.rightLock = this.#right > 0 ? share * (now.speed + this.#right) : 0;
  }

  #lock(): void {
    const random = this.#random;
    const [both, left] = [random.chance(BOTH_WHEELS), random.chance(0.5)];
    this.#left = both || left ? random.uniform(...PULL) : 0;
    this.#right = both || !left ? random.uniform(...PULL) : 0;
    this.#secondsLeft = random.uniform(...SHORTEST);
    this.#isLocked = true;
  }
}
