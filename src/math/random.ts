/** Seeded random numbers: the same seed gives the same sequence on every machine. */
export class Random {
  #state: number;

  /** Different `stream`s of one seed are unrelated. */
  constructor(seed: number, stream = 0) {
    this.#state = scramble(scramble(seed) + Math.imul(stream, 0x632be5ab));
  }

  /** Uniform from `low` up to `high`. */
  uniform(low = 0, high = 1): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    return low + ((high - low) * scramble(this.#state)) / 2 ** 32;
  }

  /** Normal, by Box and Muller's transform. */
  normal(mean = 0, sd = 1): number {
    return mean + sd * Math.sqrt(2 * this.exponential()) * Math.cos(this.uniform(0, 2 * Math.PI));
  }

  /** Near enough to a standard normal for noise, and far cheaper: the sum of three uniform numbers. */
  roughlyNormal(): number {
    return 2 * (this.uniform() + this.uniform() + this.uniform()) - 3;
  }

  exponential(mean = 1): number {
    return -mean * Math.log(1 - this.uniform());
  }

  /** True with the given probability. */
  chance(probability: number): boolean {
    return this.uniform() < probability;
  }
}

/** An integer hash in which every input bit affects every output bit. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return (bits ^ (bits >>> 15)) >>> 0;
}
