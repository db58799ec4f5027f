import { clamp } from '../../../model/units.js';

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** The share of measurements with several times the usual noise, and how many times its variance. */
const NOISY = 0.02;
const NOISY_VARIANCE = 12;
/** Density per metre of a measurement that means nothing. */
const WILD = 1e-4;
/** Density per metre, as a share of the blocked ones, of a range that went round by a wall. */
const DETOUR = 0.005;

/** Metres. The white noise and the mean excess of a blocked range: at first, and their bounds. */
const NOISE = { first: 0.12, least: 0.015, most: 3 };
const EXCESS = { first: 0.35, most: 4, leastOverNoise: 2 };
/** How many measurements the first guesses are worth, and how many the estimates remember. */
const PRIOR_COUNT = 6;
const MEMORY = 1500;

/** exp(z^2 / 2) times the normal distribution function at z, for z <= 0: a rational fit, good to 0.1 %. */
function scaledTail(z: number): number {
  return 1 / (ROOT_TWO_PI * (-0.661 * z + 0.339 * Math.sqrt(z * z + 5.51)));
}

/**
 * The error of a UWB measurement: clear (normal), blocked (normal plus an exponential excess, so always long),
 * noisy, or wild. It weighs an innovation among these, gives the terms of the filter's update, and learns the noise
 * and the mean excess by online expectation maximisation.
 */
export class ErrorMixture {
  /** Of the white noise of a clear measurement. */
  variance = NOISE.first ** 2;
  /** Mean metres that a blocked path adds. */
  excess = EXCESS.first;
  /** Of the last innovation: the terms for `UnscentedFilter.correct`, and the chance that its path was blocked. */
  score = 0;
  information = 0;
  blocked = 0;

  readonly #taken = { share: 0, clear: 0, surprise: 0, blocked: 0, excess: 0 };
  #noiseCount = PRIOR_COUNT;
  #excessCount = PRIOR_COUNT;

  adopt(other: ErrorMixture): void {
    this.variance = other.variance;
    this.excess = other.excess;
    this.#noiseCount = other.#noiseCount;
    this.#excessCount = other.#excessCount;
  }

  /** `spread` is the variance of the expected value and `chance` the prior probability of a blocked path. */
  weigh(innovation: number, spread: number, chance: number): void {
    const { variance: R, excess: mean } = this;
    const S = spread + R;
    const sd = Math.sqrt(S);
    const bell = Math.exp((-0.5 * innovation * innovation) / S);
    const clear = ((1 - chance) * (1 - NOISY) * bell) / (ROOT_TWO_PI * sd);

    const wideS = spread + NOISY_VARIANCE * R;
    const noisy =
      (NOISY * Math.exp((-0.5 * innovation * innovation) / wideS)) / (ROOT_TWO_PI * Math.sqrt(wideS));

    // Given a blocked path, the excess is normal about sd * z and cut off at zero. `hazard` is pdf(z) / cdf(z).
    const z = innovation / sd - sd / mean;
    const tail = scaledTail(-Math.abs(z));
    const zBell = Math.exp(-0.5 * z * z);
    const below = 1 - zBell * tail;
    const hazard = z < 0 ? 1 / (ROOT_TWO_PI * tail) : zBell / (ROOT_TWO_PI * below);
    const shape = z < 0 ? bell * tail : Math.exp(S / (2 * mean * mean) - innovation / mean) * below;
    const blocked = (chance * shape) / mean;
    const excess = sd * Math.max(0, z + hazard);
    const blockedScore = (innovation - excess) / S;
    const blockedInformation = clamp(hazard * (z + hazard), 0, 1) / S;

    const detour = innovation > 0 ? chance * DETOUR : 0;
    const total = clear + noisy + blocked + detour + WILD;
    const clearScore = innovation / S;
    const noisyScore = innovation / wideS;
    this.score = (clear * clearScore + noisy * noisyScore + blocked * blockedScore) / total;
    this.information =
      (clear * (1 / S - clearScore ** 2) +
        noisy * (1 / wideS - noisyScore ** 2) +
        blocked * (blockedInformation - blockedScore ** 2)) /
        total +
      this.score ** 2;
    this.blocked = (blocked + detour) / total;

    const taken = this.#taken;
    taken.share = R / S;
    taken.clear = (clear + noisy) / total;
    taken.surprise = (clear * (clearScore * innovation - 1) + noisy * (noisyScore * innovation - 1)) / total;
    taken.blocked = blocked / total;
    taken.excess = excess;
  }

  /** Learns from the innovation that was last weighed. */
  learn(): void {
    // A measurement counts for the noise by the share of its innovation's variance that the noise makes up.
    const { share, clear, surprise, blocked, excess } = this.#taken;
    this.#noiseCount = Math.min(MEMORY, this.#noiseCount + clear * share * share);
    const variance = this.variance * (1 + (share * surprise) / this.#noiseCount);
    this.variance = clamp(variance, NOISE.least ** 2, NOISE.most ** 2);
    this.#excessCount = Math.min(MEMORY / 3, this.#excessCount + blocked);
    const mean = this.excess + (blocked * (excess - this.excess)) / this.#excessCount;
    // An excess that hides in the noise would only take the place of the bias.
    this.excess = Math.max(Math.min(mean, EXCESS.most), EXCESS.leastOverNoise * Math.sqrt(this.variance));
  }
}
