import { clamp } from '../../../model/units.js';
import { PARAMETERS } from './parameters.js';

export const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** What a sensor's distribution of errors makes of one innovation. */
export interface ErrorFit {
  /** The first and second derivative of minus its log density: the terms of the filter's update. */
  readonly score: number;
  readonly information: number;
  readonly density: number;
  /** The density of a perfect fit. */
  readonly peak: number;
  /** The chance that its path was blocked. */
  readonly nlosPosterior?: number;
}

const R = PARAMETERS.radio;

/** exp(z^2 / 2) times the normal distribution function at z, for z <= 0: a rational fit, good to 0.1 %. */
function scaledTail(z: number): number {
  return 1 / (ROOT_TWO_PI * (-0.661 * z + 0.339 * Math.sqrt(z * z + 5.51)));
}

/** A normal error with the innovation variance S, or with the given density an outlier that says nothing. */
export function normalFit(innovation: number, S: number, outlier = 0): ErrorFit {
  const peak = 1 / (ROOT_TWO_PI * Math.sqrt(S));
  const score = innovation / S;
  const density = peak * Math.exp(-0.5 * score * innovation) + outlier;
  const share = outlier > 0 ? 1 - outlier / density : 1;
  return { score: share * score, information: share * (1 / S - (1 - share) * score * score), density, peak };
}

/**
 * The error of a UWB measurement is one of four: clear (normal), NLOS (normal plus an exponential bias, so always
 * long), noisy, or an outlier. This weighs an innovation among them, and learns the noise and the mean NLOS bias by
 * online expectation maximisation.
 */
export class UwbErrorModel implements ErrorFit {
  /** Of the white noise of a clear measurement. */
  variance = R.noise ** 2;
  /** Mean metres that a blocked path adds. */
  nlosBias = R.nlosBias;
  score = 0;
  information = 0;
  density = 0;
  peak = 0;
  /** Of the last innovation: the chance that its path was blocked, and that it was an outlier. */
  nlosPosterior = 0;
  outlierPosterior = 0;
  /** How many measurements the noise and the NLOS bias rest on. */
  noiseCount = R.priorCount;
  nlosCount = R.priorCount;

  clone(): UwbErrorModel {
    return Object.assign(new UwbErrorModel(), this);
  }

  /** `spread` is the variance of the expected value. `nlosPrior` is the chance of a blocked path. */
  evaluate(innovation: number, spread: number, nlosPrior: number): this {
    const { variance, nlosBias: mean } = this;
    const S = spread + variance;
    const sd = Math.sqrt(S);
    const bell = Math.exp((-0.5 * innovation * innovation) / S);
    const sound = 1 - R.outlierShare;
    this.peak = 1 / (ROOT_TWO_PI * sd);
    const clear = sound * (1 - nlosPrior) * (1 - R.noisyShare) * bell * this.peak;

    const wideS = spread + R.noisyVariance * variance;
    const noisy =
      (sound * R.noisyShare * Math.exp((-0.5 * innovation * innovation) / wideS)) /
      (ROOT_TWO_PI * Math.sqrt(wideS));

    // Given a blocked path, its bias is normal about sd * z and cut off at zero. `hazard` is pdf(z) / cdf(z).
    const z = innovation / sd - sd / mean;
    const tail = scaledTail(-Math.abs(z));
    const zBell = Math.exp(-0.5 * z * z);
    const below = 1 - zBell * tail;
    const hazard = z < 0 ? 1 / (ROOT_TWO_PI * tail) : zBell / (ROOT_TWO_PI * below);
    const shape = z < 0 ? bell * tail : Math.exp(S / (2 * mean * mean) - innovation / mean) * below;
    const nlos = (sound * nlosPrior * shape) / mean;
    const bias = sd * Math.max(0, z + hazard);
    const nlosScore = (innovation - bias) / S;
    const nlosInformation = clamp(hazard * (z + hazard), 0, 1) / S;

    const outlier = R.outlierShare * (innovation > 0 && nlosPrior > 0 ? R.longOutlier : R.shortOutlier);
    const total = (this.density = clear + noisy + nlos + outlier);
    const clearScore = innovation / S;
    const noisyScore = innovation / wideS;
    this.score = (clear * clearScore + noisy * noisyScore + nlos * nlosScore) / total;
    this.information =
      (clear * (1 / S - clearScore ** 2) +
        noisy * (1 / wideS - noisyScore ** 2) +
        nlos * (nlosInformation - nlosScore ** 2)) /
        total +
      this.score ** 2;
    this.nlosPosterior = (nlos + (innovation > 0 ? outlier : 0)) / total;
    this.outlierPosterior = outlier / total;

    // A measurement counts for the noise by the share of its innovation's variance that the noise makes up.
    const share = variance / S;
    const surprise = (clear * (clearScore * innovation - 1) + noisy * (noisyScore * innovation - 1)) / total;
    this.noiseCount = Math.min(R.memory, this.noiseCount + ((clear + noisy) / total) * share * share);
    this.variance = Math.max(variance * (1 + (share * surprise) / this.noiseCount), R.minNoise ** 2);
    this.nlosCount = Math.min(R.memory, this.nlosCount + nlos / total);
    // A bias that hides in the noise would only take the place of the anchor's own.
    this.nlosBias = Math.max(
      mean + ((nlos / total) * (bias - mean)) / this.nlosCount,
      R.minNlos * Math.sqrt(this.variance),
    );
    return this;
  }
}
