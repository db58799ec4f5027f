import type { PositionSample } from '../../../model/samples.js';
import type { MeasurementModel } from '../../filter/models.js';
import { coordinateModel } from './antenna-models.js';
import { Cadence } from './cadence.js';
import { ErrorMixture } from './error-mixture.js';
import type { TrackerParts } from './ranging.js';
import { Repeats } from './repeats.js';

/** So many fixes in a row, each so many deviations off, mean that the track is off. */
const STRAY = { fixes: 4, deviations: 3 };

/** Takes a vendor's positions into the filter, one coordinate at a time. */
export class VendorFixes {
  readonly cadence = new Cadence();
  readonly #parts: TrackerParts;
  readonly #models: readonly MeasurementModel[];
  readonly #errors = new ErrorMixture();
  readonly #values = new Repeats();
  #strays = 0;

  constructor(parts: TrackerParts) {
    this.#parts = parts;
    this.#models = [coordinateModel(parts.antenna, 0), coordinateModel(parts.antenna, 1)];
  }

  adopt(other: VendorFixes): void {
    this.#errors.adopt(other.#errors);
  }

  /** Corrects the filter. Returns the metres by which the track has turned out to be off, or zero. */
  take({ time, x, y }: PositionSample): number {
    const { filter, motion, multipath } = this.#parts;
    const errors = this.#errors;
    if (this.#values.repeats(time, x + Math.PI * y, errors)) return 0;
    let stray = 0;
    this.#models.forEach((model, axis) => {
      multipath.age(axis, time, motion.travelled);
      filter.expect(model);
      const innovation = (axis === 0 ? x : y) - filter.transform.mean[0]!;
      const spread = filter.transform.covariance[0]!;
      if (innovation ** 2 > STRAY.deviations ** 2 * (spread + errors.variance))
        stray = Math.hypot(stray, innovation);
      errors.weigh(innovation, spread, 0);
      filter.correct(errors.score, errors.information);
      if (filter.learning) errors.learn();
    });
    this.#strays = stray > 0 ? this.#strays + 1 : 0;
    if (this.#strays < STRAY.fixes) return 0;
    this.#strays = 0;
    return stray;
  }
}
