import type { FittedMotion } from './motion-fit.js';
import type { Point } from '../../model/setup.js';

/** Standard deviations of the position that make a step. Noise has hours in which to fake one at rest. */
const NOISE_SPAN = { resting: 7, moving: 4 };
/** Seconds over which the noise is averaged. */
const NOISE_MEMORY = 5;
/** Seconds. An athlete who would leave the rest radius within this time is plainly under way. */
const BRISK = 2;
/** Seconds after the last step at which an athlete has come to rest. */
const SETTLING = 3;

/**
 * Tells motion from noise where there are only positions. From rest, nothing counts until the position has left
 * a circle that noise does not reach, and then the whole step does. So a crawl adds up, and jitter does not.
 */
export class PositionSteps {
  #mark: Point | undefined;
  #sinceStep: number;
  #seconds = 0;
  #noise = 0;

  /** `movingFrom` is the last place of an athlete who is known to be under way. */
  constructor(
    private readonly restRadius: number,
    movingFrom: Point | undefined,
  ) {
    this.#mark = movingFrom;
    this.#sinceStep = movingFrom ? 0 : Infinity;
  }

  /** The metres and m/s that a fit adds, `duration` seconds after the last. `noise` is the positions' in metres. */
  advance(fit: FittedMotion, noise: number, duration: number): { distance: number; speed: number } {
    this.#seconds = Math.min(this.#seconds + duration, NOISE_MEMORY);
    this.#noise += (noise - this.#noise) * (this.#seconds > duration ? duration / this.#seconds : 1);
    this.#mark ??= fit;
    const state = this.#sinceStep < SETTLING ? 'moving' : 'resting';
    const radius = Math.max(this.restRadius, NOISE_SPAN[state] * this.#noise);
    const speed = Math.hypot(fit.vx, fit.vy);
    const away = Math.hypot(fit.x - this.#mark.x, fit.y - this.#mark.y);
    const underWay = this.#sinceStep === 0 && speed * BRISK >= radius;
    if (away >= radius || underWay) {
      [this.#mark, this.#sinceStep] = [fit, 0];
      return { distance: away, speed };
    }
    this.#sinceStep += duration;
    return { distance: 0, speed: state === 'moving' ? speed : 0 };
  }
}
