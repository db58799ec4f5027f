import { clamp } from '../../model/units.js';

/** A speed, and by how much a skid may have falsified it. Both in m/s. */
export interface SkidCorrected {
  speed: number;
  skid: number;
}

/** Seconds over which an acceleration is averaged, so that vibration does not pass for a skid. */
const SMOOTHING = 0.06;

/** The acceleration of a sampled speed, smoothed twice. */
class Acceleration {
  value = 0;
  #speed = NaN;

  /** Forgets the past, after a time without the speed. */
  interrupt(): void {
    this.#speed = NaN;
    this.value = 0;
  }

  follow(speed: number, dt: number): number {
    const share = Math.min(1, dt / SMOOTHING);
    const change = Number.isNaN(this.#speed) ? 0 : share * (speed - this.#speed);
    this.#speed = Number.isNaN(this.#speed) ? speed : this.#speed + change;
    return (this.value += share * (change / dt - this.value));
  }
}

/** M/s of disagreement between the wheels that noise explains, at rest and for each m/s of speed. */
const AGREEMENT = 0.06;
const AGREEMENT_PER_SPEED = 0.02;
/** Seconds over which a wheel's roughness is judged, and over which the chair's own acceleration is averaged. */
const ROUGHNESS_MEMORY = 0.25;
const TREND_MEMORY = 0.2;
/** The share of the disagreement that stays in doubt even when it is clear which wheel skids. */
const LEAST_DOUBT = 0.05;

/**
 * Blends the two wheels' estimates of the speed. While they agree it is their mean. When they part, one is
 * skidding, and it is the one whose acceleration has strayed from the chair's: the smoother wheel wins.
 */
export class WheelBlend {
  readonly #left = new Acceleration();
  readonly #right = new Acceleration();
  #leftRoughness = 0;
  #rightRoughness = 0;
  #trend = 0;

  interrupt(): void {
    this.#left.interrupt();
    this.#right.interrupt();
  }

  blend(left: number, right: number, dt: number, out: SkidCorrected): void {
    const leftStray = this.#left.follow(left, dt) - this.#trend;
    const rightStray = this.#right.follow(right, dt) - this.#trend;
    const fade = Math.min(1, dt / ROUGHNESS_MEMORY);
    this.#leftRoughness += fade * (leftStray ** 2 - this.#leftRoughness);
    this.#rightRoughness += fade * (rightStray ** 2 - this.#rightRoughness);

    const tolerance = AGREEMENT + AGREEMENT_PER_SPEED * Math.max(Math.abs(left), Math.abs(right));
    const apart = Math.abs(right - left);
    const skidding = clamp(apart / tolerance - 1, 0, 1);
    const againstLeft = this.#leftRoughness ** 2 + 1e-9;
    const againstRight = this.#rightRoughness ** 2 + 1e-9;
    const onRight = 0.5 + skidding * (againstLeft / (againstLeft + againstRight) - 0.5);
    this.#trend += Math.min(1, dt / TREND_MEMORY) * (leftStray + onRight * (rightStray - leftStray));
    out.speed = left + onRight * (right - left);
    out.skid = skidding * apart * (LEAST_DOUBT + Math.sqrt(onRight * (1 - onRight)));
  }
}

/** M/s^2 up to which tyres surely grip, and the m/s of doubt that each one beyond it adds. */
const SURE_GRIP = 3;
const DOUBT_PER_EXCESS = 0.5;

/**
 * Doubts a speed that changes sharply, for the skids that no second wheel shows: one wheel alone, or both together.
 * A hard push or a collision looks the same, so the speed is left as it is and the ranges decide.
 */
export class GripCheck extends Acceleration {
  apply(dt: number, motion: SkidCorrected): void {
    const excess = Math.abs(this.follow(motion.speed, dt)) - SURE_GRIP;
    motion.skid = Math.max(motion.skid, DOUBT_PER_EXCESS * excess);
  }
}
