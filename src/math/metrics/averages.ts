/** Running averages in constant memory. Each is undefined until it has had a value. */

/** A weighted mean. */
export class Mean {
  #sum = 0;
  #weight = 0;

  add(value: number, weight = 1): void {
    this.#sum += value * weight;
    this.#weight += weight;
  }

  get value(): number | undefined {
    return this.#weight > 0 ? this.#sum / this.#weight : undefined;
  }
}

/** The mean of the highest few values. */
export class MeanOfBest {
  #best: number[] = [];

  constructor(private readonly count: number) {}

  add(value: number): void {
    this.#best = [...this.#best, value].sort((a, b) => b - a).slice(0, this.count);
  }

  get value(): number | undefined {
    return this.#best.length > 0 ? this.#best.reduce((a, b) => a + b) / this.#best.length : undefined;
  }
}

/** The time spent between each two of some rising edges, and below and above them all. */
export class Zones {
  readonly #seconds: number[];

  constructor(private readonly edges: readonly number[]) {
    this.#seconds = [0, ...edges.map(() => 0)];
  }

  /** A value on an edge belongs to the zone above it. */
  add(value: number, seconds: number): void {
    this.#seconds[this.edges.findLastIndex((edge) => value >= edge) + 1]! += seconds;
  }

  sharesOf(total: number): number[] {
    return this.#seconds.map((seconds) => seconds / total);
  }
}
