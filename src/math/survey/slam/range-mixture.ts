/** Sectors of bearing from straight ahead to straight behind. An athlete's body hides the anchors in some of them. */
const SECTORS = 6;

/** Metres. No radio is better, and a lower value would only show that the tracks follow the noise. */
const LEAST_SD = 0.02;

/** An outlier is spread this many times wider than the misses of a rough guess. */
const OUTLIER_SPREAD = 10;

/** The shares of clear, NLOS and outlying ranges that are expected, counted as so many ranges. */
const PRIOR_COUNTS = [8, 1.5, 0.5] as const;

/** How one range enters the least squares. */
export interface Weighed {
  /** The residual, less the part that NLOS explains. */
  readonly residual: number;
  /** One over the variance. */
  readonly weight: number;
  /** The chance that it is an outlier. */
  readonly outlier: number;
  readonly logDensity: number;
}

const gauss = (value: number, sd: number): number => Math.exp(-0.5 * (value / sd) ** 2) / sd;

const noCounts = (): number[][] => Array.from({ length: SECTORS }, () => [...PRIOR_COUNTS]);

const noSums = () => ({ clear: 1e-9, clearSquares: 0, nlos: 1e-9, nlosSum: 0, nlosSquares: 0 });

/** The error of a range as a mixture of clear, NLOS and outlying ones. It is learnt by expectation maximisation. */
export class RangeMixture {
  #clearSd: number;
  #nlosMean: number;
  #nlosSd: number;
  readonly #outlierSd: number;
  #shares = noCounts();
  #counts = noCounts();
  #sums = noSums();

  /** `tolerance` is the metres by which the first residuals may miss. */
  constructor(tolerance: number) {
    this.#clearSd = this.#nlosMean = tolerance;
    this.#nlosSd = 2 * tolerance;
    this.#outlierSd = OUTLIER_SPREAD * tolerance;
  }

  /** Weighs a residual, and keeps it for `learn`. `ahead` is the cosine of the anchor's bearing from the chair. */
  weigh(residual: number, ahead: number): Weighed {
    const sector = Math.min(
      SECTORS - 1,
      Math.floor((SECTORS * Math.acos(Math.max(-1, Math.min(1, ahead)))) / Math.PI),
    );
    const [shares, counts, sums] = [this.#shares[sector]!, this.#counts[sector]!, this.#sums];
    let clear = shares[0]! * gauss(residual, this.#clearSd);
    let nlos = shares[1]! * gauss(residual - this.#nlosMean, this.#nlosSd);
    let outlier = shares[2]! / (this.#outlierSd * (1 + (residual / this.#outlierSd) ** 2));
    const total = clear + nlos + outlier;
    counts[0]! += clear /= total;
    counts[1]! += nlos /= total;
    counts[2]! += outlier /= total;
    sums.clear += clear;
    sums.clearSquares += clear * residual ** 2;
    sums.nlos += nlos;
    sums.nlosSum += nlos * residual;
    sums.nlosSquares += nlos * residual ** 2;
    const nlosWeight = nlos / this.#nlosSd ** 2;
    const weight =
      clear / this.#clearSd ** 2 + nlosWeight + (2 * outlier) / (this.#outlierSd ** 2 + residual ** 2);
    const logDensity = Math.log(total / (shares[0]! + shares[1]! + shares[2]!));
    return { residual: residual - (nlosWeight * this.#nlosMean) / weight, weight, outlier, logDensity };
  }

  /** Fits the mixture to the residuals since the last call. */
  learn(): void {
    const { clear, clearSquares, nlos, nlosSum, nlosSquares } = this.#sums;
    this.#clearSd = Math.max(LEAST_SD, Math.sqrt(clearSquares / clear));
    this.#nlosMean = Math.max(this.#clearSd, nlosSum / nlos);
    this.#nlosSd = Math.sqrt(Math.max(2 * this.#clearSd ** 2, nlosSquares / nlos - (nlosSum / nlos) ** 2));
    [this.#shares, this.#counts, this.#sums] = [this.#counts, noCounts(), noSums()];
  }
}
