import type { MeasurementModel } from '../../filter/models.js';
import type { UnscentedFilter } from '../../filter/unscented-filter.js';
import { TO_VECTOR, toAngle } from './motion-models.js';
import { HEADING, HEADING_SINE, WHEEL_SCALE } from './state.js';

/** Radians of deviation below which a heading counts as found, and above which it is lost again. */
export const FOUND_SD = 0.2;
export const LOST_SD = 0.5;

/** The variance of the cosine of an angle that could be anything. */
export const ANY_DIRECTION = 0.5;

/** Keeps the heading as a vector while it is being searched for, and as an angle once it is found. */
export class Heading {
  form: 'angle' | 'vector' = 'vector';
  readonly #filter: UnscentedFilter;
  #everFound = false;

  constructor(filter: UnscentedFilter) {
    this.#filter = filter;
  }

  /** The mean of the heading's cosine. */
  get cos(): number {
    const value = this.#filter.x[HEADING]!;
    return this.form === 'angle' ? Math.cos(value) : value;
  }

  get sin(): number {
    const { x } = this.#filter;
    return this.form === 'angle' ? Math.sin(x[HEADING]!) : x[HEADING_SINE]!;
  }

  /** Starts the search with no idea of the heading. */
  forget(): void {
    this.form = 'vector';
    this.#filter.reset(HEADING, 0, ANY_DIRECTION);
    this.#filter.reset(HEADING_SINE, 0, ANY_DIRECTION);
  }

  /** Goes back to the search from the heading as it is. */
  release(): void {
    if (this.form === 'vector') return;
    this.form = 'vector';
    this.#filter.predict(TO_VECTOR);
    for (const i of [HEADING, HEADING_SINE]) this.#filter.addNoise(i, i, 1e-3);
  }

  /** Allows for a heading that is off by about this many radians: up to 1, which stands for any. */
  doubt(radians: number): void {
    if (radians < FOUND_SD) {
      this.blur(radians * radians);
      return;
    }
    this.release();
    for (const i of [HEADING, HEADING_SINE]) this.#filter.addNoise(i, i, radians * radians * ANY_DIRECTION);
  }

  /** Adds to the variance of the heading's direction. */
  blur(variance: number): void {
    const filter = this.#filter;
    if (this.form === 'angle') {
      filter.addNoise(HEADING, HEADING, variance);
      return;
    }
    const { cos, sin } = this;
    const spread = (filter.covariance(HEADING, HEADING) + filter.covariance(HEADING_SINE, HEADING_SINE)) / 2;
    filter.addNoise(HEADING, HEADING, variance * (sin * sin + spread));
    filter.addNoise(HEADING_SINE, HEADING_SINE, variance * (cos * cos + spread));
    filter.addNoise(HEADING, HEADING_SINE, -variance * cos * sin);
  }

  /** Changes the form if the heading has been found or lost. The vector was moved with `assumedScale`. */
  review(assumedScale: number): void {
    const filter = this.#filter;
    if (this.form === 'angle') {
      if (filter.covariance(HEADING, HEADING) > LOST_SD ** 2) this.release();
      return;
    }
    const length = Math.hypot(this.cos, this.sin);
    const sd = Math.sqrt(
      Math.max(filter.covariance(HEADING, HEADING), filter.covariance(HEADING_SINE, HEADING_SINE)),
    );
    if (sd > FOUND_SD * length) return;
    if (Math.abs(length - 1) > 3 * sd + 0.1) {
      // Wheels that spin in the air give such a length. So does a wrong wheel radius, but from the very start.
      if (this.#everFound || sd > 0.04 * length || length < 0.4 || length > 2.5) return;
      filter.addNoise(WHEEL_SCALE, WHEEL_SCALE, (length - 1) ** 2);
    }
    filter.predict(toAngle(Math.atan2(this.sin, this.cos)));
    const lengthIsScale: MeasurementModel = {
      reads: [HEADING_SINE, WHEEL_SCALE],
      size: 1,
      evaluate: (s, out) => (out[0] = s[HEADING_SINE]! * assumedScale - 1 - s[WHEEL_SCALE]!),
    };
    filter.update(lengthIsScale, [0], [1e-4]);
    this.form = 'angle';
    this.#everFound = true;
  }
}
