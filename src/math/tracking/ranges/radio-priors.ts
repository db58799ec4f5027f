import type { MeasurementModel } from '../../filter/models.js';
import type { UnscentedFilter } from '../../filter/unscented-filter.js';
import { RANGE_SCALE, biasOf } from './state.js';

/** Metres by which the anchors of a sound system differ in bias. */
export const ANCHOR_BIAS_SD = 0.045;
/** The biases' prior widens when their mean square is this many times its variance, and then to so many times that. */
const STRAINED = { at: 1.3, to: 2.5, most: 0.5 ** 2 };

/** The deviation of the range scale from 1: of any radio, and of a sound one. */
export const ANY_SCALE_SD = 0.04;
const SOUND_SCALE_SD = 0.003;
/** Metres across the venue to which the scale must be known before it is judged. */
const SCALE_JUDGED_AT = 0.5;
/** Deviations from 1 at which a scale that was taken for sound is freed again. */
const SCALE_DOUBTED_AT = 2.5;
/** Metres across below which multipath can pass for any likely scale error, so that the scale is never freed again. */
const SMALL_VENUE = 12;
const SCALE: MeasurementModel = {
  reads: [RANGE_SCALE],
  size: 1,
  evaluate: (s, out) => (out[0] = s[RANGE_SCALE]!),
};

/**
 * Most UWB systems are well calibrated and a few are far off. Priors wide enough for those would only soak up
 * multipath on the rest, and bend the whole track. So the priors are narrow for as long as the data allow it.
 */
export class RadioPriors {
  readonly #filter: UnscentedFilter;
  readonly #slots: number;
  readonly #extent: number;
  #scaleIsSound = false;
  /** False when an earlier pass has found that it is not. */
  #scaleMayBeSound = true;
  #biasVariance = ANCHOR_BIAS_SD ** 2;

  /** `extent` is the size of the venue in metres. */
  constructor(filter: UnscentedFilter, slots: number, extent: number) {
    this.#filter = filter;
    this.#slots = slots;
    this.#extent = extent;
  }

  /** Starts with what an earlier pass over the same data found the priors to be. */
  adopt(other: RadioPriors): void {
    this.#widenBiases(other.#biasVariance);
    if (other.#scaleIsSound) return;
    this.#scaleMayBeSound = false;
    this.#filter.x[RANGE_SCALE] = other.#filter.x[RANGE_SCALE]!;
  }

  review(): void {
    if (this.#scaleIsSound) this.#doubtScale();
    else if (this.#scaleMayBeSound) this.#judgeScale();
    const filter = this.#filter;
    const squares = Array.from(
      { length: this.#slots },
      (_, slot) => filter.x[biasOf(slot)]! ** 2 + filter.covariance(biasOf(slot), biasOf(slot)),
    );
    // The largest is left out: one anchor that was knocked says nothing about the others.
    const meanSquare =
      (squares.reduce((sum, square) => sum + square) - Math.max(...squares)) / (this.#slots - 1);
    if (meanSquare > STRAINED.at * this.#biasVariance)
      this.#widenBiases(Math.min(STRAINED.most, STRAINED.to * meanSquare));
  }

  /** Returns the function that puts the priors back to what they are now, for when the filter is put back too. */
  save(): () => void {
    const saved = [this.#scaleIsSound, this.#biasVariance] as const;
    return () => ([this.#scaleIsSound, this.#biasVariance] = saved);
  }

  #widenBiases(variance: number): void {
    for (let slot = 0; slot < this.#slots; slot++)
      this.#filter.addNoise(biasOf(slot), biasOf(slot), variance - this.#biasVariance);
    this.#biasVariance = variance;
  }

  /** The scale's prior starts wide, and narrows once a large error has been ruled out. */
  #judgeScale(): void {
    const filter = this.#filter;
    const sd = Math.sqrt(filter.covariance(RANGE_SCALE, RANGE_SCALE));
    if (sd * this.#extent > SCALE_JUDGED_AT) return;
    if (Math.abs(filter.x[RANGE_SCALE]!) > Math.max(2 * sd, 3 * SOUND_SCALE_SD)) return;
    this.#scaleIsSound = true;
    filter.update(SCALE, [0], [SOUND_SCALE_SD ** 2]);
  }

  /** Narrowing was a measurement of zero. It is taken out again if the data without it say otherwise. */
  #doubtScale(): void {
    const filter = this.#filter;
    const gained = SOUND_SCALE_SD ** 2 - filter.covariance(RANGE_SCALE, RANGE_SCALE);
    if (this.#extent <= SMALL_VENUE || gained <= 0) return;
    const error = filter.x[RANGE_SCALE]!;
    const widened = SOUND_SCALE_SD ** 2 / gained;
    const sd = Math.sqrt(widened * filter.covariance(RANGE_SCALE, RANGE_SCALE));
    if (Math.abs(error) * widened < Math.max(SCALE_DOUBTED_AT * sd, 3 * SOUND_SCALE_SD)) return;
    this.#scaleIsSound = false;
    filter.expect(SCALE);
    filter.correct(error / gained, -1 / gained);
  }
}
