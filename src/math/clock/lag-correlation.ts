/** How well two signals go together at each delay. */
export interface LagVerdict {
  /** Pairs of values at no delay. */
  readonly count: number;
  /** The standard deviation of each signal. */
  readonly spreads: readonly [number, number];
  /** The correlation at no delay. */
  readonly atZero: number;
  /** The highest correlation. */
  readonly best: number;
  /** Bins, with a fraction, by which the first signal is later than the second there. */
  readonly lag: number;
}

/** Per lag: the count, and the sums of a, b, a², b² and ab. */
const SUMS = 6;

/** The running correlation of two binned signals at every lag up to a bound, in fixed memory. */
export class LagCorrelation {
  readonly #maxLag: number;
  readonly #sums: Float64Array;
  /** Rings of the latest values, and of the bin that each place holds. */
  readonly #rings: Record<'a' | 'b' | 'bins', Float64Array>;

  constructor(maxLag: number) {
    const ring = (): Float64Array => new Float64Array(maxLag + 1).fill(NaN);
    this.#maxLag = maxLag;
    this.#sums = new Float64Array((2 * maxLag + 1) * SUMS);
    this.#rings = { a: ring(), b: ring(), bins: ring() };
  }

  /** Takes both signals' values in a bin; either may be NaN. Bins are whole numbers from 0 that rise. */
  add(bin: number, a: number, b: number): void {
    const rings = this.#rings;
    const size = this.#maxLag + 1;
    let place = bin % size;
    rings.a[place] = a;
    rings.b[place] = b;
    rings.bins[place] = bin;
    for (let lag = 0; lag < size; lag++, place = (place || size) - 1) {
      if (rings.bins[place] !== bin - lag) continue;
      this.#pair(lag, a, rings.b[place]!);
      if (lag > 0) this.#pair(-lag, rings.a[place]!, b);
    }
  }

  /** What the pairs so far say. Lags with under half as many pairs as the fullest have no say. */
  verdict(): LagVerdict {
    const lags = Array.from({ length: 2 * this.#maxLag + 1 }, (_, i) => this.#at(i));
    const least = Math.max(...lags.map(({ count }) => count)) / 2;
    const scores = lags.map(({ count, correlation }) => (count >= least ? correlation : 0));
    const best = Math.max(...scores);
    const peak = scores.indexOf(best);
    const [before = best, after = best] = [scores[peak - 1], scores[peak + 1]];
    const vertex = (after - before) / (2 * (2 * best - before - after)) || 0;
    const { count, spreads, correlation } = lags[this.#maxLag]!;
    return { count, spreads, atZero: correlation, best, lag: peak + vertex - this.#maxLag };
  }

  /** Forgets the pairs, but not the latest values. */
  reset(): void {
    this.#sums.fill(0);
  }

  #pair(lag: number, a: number, b: number): void {
    if (Number.isNaN(a + b)) return;
    const sums = this.#sums;
    const at = (lag + this.#maxLag) * SUMS;
    sums[at]! += 1;
    sums[at + 1]! += a;
    sums[at + 2]! += b;
    sums[at + 3]! += a * a;
    sums[at + 4]! += b * b;
    sums[at + 5]! += a * b;
  }

  #at(index: number): { count: number; spreads: [number, number]; correlation: number } {
    const count = this.#sums[index * SUMS]!;
    const mean = (sum: number): number => this.#sums[index * SUMS + sum]! / count;
    const spreads: [number, number] = [Math.sqrt(mean(3) - mean(1) ** 2), Math.sqrt(mean(4) - mean(2) ** 2)];
    const correlation = (mean(5) - mean(1) * mean(2)) / (spreads[0] * spreads[1]);
    return { count, spreads, correlation: Number.isFinite(correlation) ? correlation : 0 };
  }
}
