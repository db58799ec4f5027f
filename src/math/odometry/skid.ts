import { clamp } from '../../model/units.js';

/** A speed, and by how much a skid may have falsified it. Both in m/s. */
export interface SkidCorrected {
  speed: number;
  skid: number;
}

/** M/s of disagreement between the wheels that noise explains, at rest and for each m/s of speed. */
const AGREEMENT = 0.06;
const AGREEMENT_PER_SPEED = 0.02;
/** Seconds over which a wheel's roughness is judged, and over which the chair's acceleration is averaged. */
const ROUGHNESS_MEMORY = 0.25;
const ACCELERATION_MEMORY = 0.1;

/**
 * Blends the two wheels' estimates of the speed. While they agree it is their mean. When they part, one is
 * skidding, and it is the one whose acceleration has strayed from the chair's: the smoother wheel wins.
 */
export class WheelBlend {
  #left = NaN;
  #right = NaN;
  #leftRoughness = 0;
  #rightRoughness = 0;
  #acceleration = 0;

  /** Forgets the past, after a time without both wheels. */
  interrupt(): void {
    this.#left = NaN;
  }

  blend(left: number, right: number, dt: number, out: SkidCorrected): void {
    const known = !Number.isNaN(this.#left);
    const leftStray = known ? (left - this.#left) / dt - this.#acceleration : 0;
    const rightStray = known ? (right - this.#right) / dt - this.#acceleration : 0;
    this.#left = left;
    this.#right = right;
    const fade = Math.min(1, dt / ROUGHNESS_MEMORY);
    this.#leftRoughness += fade * (leftStray ** 2 - this.#leftRoughness);
    this.#rightRoughness += fade * (rightStray ** 2 - this.#rightRoughness);

    const tolerance = AGREEMENT + AGREEMENT_PER_SPEED * Math.max(Math.abs(left), Math.abs(right));
    const apart = Math.abs(right - left);
    const skidding = clamp(apart / tolerance - 1, 0, 1);
    const [roughLeft, roughRight] = [this.#leftRoughness ** 2 + 1e-9, this.#rightRoughness ** 2 + 1e-9];
    const onRight = 0.5 + skidding * (roughLeft / (roughLeft + roughRight) - 0.5);
    this.#acceleration +=
      Math.min(1, dt / ACCELERATION_MEMORY) * (leftStray + onRight * (rightStray - leftStray));
    out.speed = left + onRight * (right - left);
    out.skid = skidding * apart * (0.05 + Math.sqrt(onRight * (1 - onRight)));
  }
}

/** M/s^2 that tyres on a sports floor can pass on. A wheel that changes speed faster has lost its grip, or hit something. */
const GRIP = 7;
/** M/s by which noise may put a wheel ahead of what grip allows. */
const GRIP_MARGIN = 0.15;
/** Seconds that a skid is taken to last at most. */
const SKID_SECONDS = 0.6;

/**
 * Catches the skids that no second wheel shows: one wheel alone, or both together. When the speed changes faster
 * than grip allows, either the wheel is sliding and the chair rolls on, or the chair has hit something. The answer
 * lies between the two, and `skid` says how far off it may be.
 */
export class GripLimit {
  #possible = NaN;
  #before = 0;
  #left = 0;

  /** Forgets the past, after a time without a speed. */
  interrupt(): void {
    this.#possible = NaN;
  }

  apply(dt: number, motion: SkidCorrected): void {
    const { speed } = motion;
    if (Number.isNaN(this.#possible)) {
      this.#possible = this.#before = speed;
      this.#left = 0;
    }
    this.#possible += clamp(speed - this.#possible, -GRIP * dt, GRIP * dt);
    this.#left -= dt;
    if (this.#left <= 0) {
      if (Math.abs(speed - this.#possible) > GRIP_MARGIN) this.#left = SKID_SECONDS;
      else this.#before += Math.min(1, dt / ACCELERATION_MEMORY) * (speed - this.#before);
    }
    if (this.#left <= 0) return;
    if (this.#left <= dt) this.#possible = this.#before = speed;
    const slide = this.#before - speed;
    motion.speed = speed + 0.5 * slide;
    motion.skid = Math.max(motion.skid, 0.5 * Math.abs(slide));
  }
}
