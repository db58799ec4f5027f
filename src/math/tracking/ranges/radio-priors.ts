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
/** Metres across below which multipath can pass for any likely scale error, so that there is no use in waiting. */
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
  /** The precision of the measurement of zero by which the scale's prior has been narrowed. */
  #narrowing = 0;
  /** Whether that is final: in a small venue, or when an earlier pass has seen all the data. */
  #scaleIsJudged = false;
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
    this.#scaleIsJudged = true;
    this.#filter.x[RANGE_SCALE] = other.#filter.x[RANGE_SCALE]!;
    this.#narrowScale(other.#narrowing);
  }

  review(): void {
    if (!this.#scaleIsJudged) this.#judgeScale();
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
    const saved = [this.#narrowing, this.#scaleIsJudged, this.#biasVariance] as const;
    return () => ([this.#narrowing, this.#scaleIsJudged, this.#biasVariance] = saved);
  }

  #widenBiases(variance: number): void {
    for (let slot = 0; slot < this.#slots; slot++)
      this.#filter.addNoise(biasOf(slot), biasOf(slot), variance - this.#biasVariance);
    this.#biasVariance = variance;
  }

  /**
   * Weighs a sound radio against any other, at even odds, by what the data alone say of the scale. The prior is then
   * made as narrow as gives the mean of the two answers.
   */
  #judgeScale(): void {
    const filter = this.#filter;
    const narrowed = filter.covariance(RANGE_SCALE, RANGE_SCALE);
    const precision = 1 / narrowed - this.#narrowing;
    if (precision <= 0) return;
    const variance = 1 / precision;
    const error = (filter.x[RANGE_SCALE]! * variance) / narrowed;
    const spread = variance + SOUND_SCALE_SD ** 2;
    const squaredDeviations = (error * error) / spread;
    this.#scaleIsJudged = this.#extent <= SMALL_VENUE && squaredDeviations < 2 ** 2;
    const odds = (ANY_SCALE_SD / Math.sqrt(spread)) * Math.exp(-squaredDeviations / 2);
    const sound = this.#scaleIsJudged ? 1 : odds / (1 + odds);
    const shrinkage = (sound * variance) / spread;
    this.#narrowScale((precision * shrinkage) / (1 - shrinkage));
  }

  /** The measurement is linear, so a negative change of its precision takes a part of it out again. */
  #narrowScale(to: number): void {
    const filter = this.#filter;
    const by = to - this.#narrowing;
    const information = by / (1 + by * filter.covariance(RANGE_SCALE, RANGE_SCALE));
    this.#narrowing = to;
    filter.expect(SCALE);
    filter.correct(-filter.x[RANGE_SCALE]! * information, information);
  }
}
