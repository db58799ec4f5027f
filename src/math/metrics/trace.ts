import { TIME_TOLERANCE } from '../../model/grid.js';
import type { Pieces, TracePoint } from '../../model/report.js';

/** About one for every pixel or two of a chart. */
const MAX_BINS = 800;
/** Seconds. Fine enough to show single pushes in a short drill. */
const FINEST = 0.1;

interface Bin {
  readonly first: number;
  readonly last: number;
  readonly count: number;
  readonly sum: number;
  readonly max: number;
}

/** A quantity over time in bounded memory: whenever there are too many bins, they become twice as long. */
export class Trace {
  #bins: Bin[] = [];
  #width = FINEST;

  /** The trace breaks where two bins are more than `maxGap` seconds apart. */
  constructor(private readonly maxGap: number) {}

  /** Takes values in time order. */
  add(time: number, value: number): void {
    this.#append({ first: time, last: time, count: 1, sum: value, max: value });
    while (this.#bins.length > MAX_BINS) {
      this.#width *= 2;
      for (const bin of this.#bins.splice(0)) this.#append(bin);
    }
  }

  pieces(): Pieces<TracePoint> {
    const pieces: TracePoint[][] = [];
    this.#bins.forEach(({ first, last, count, sum, max }, i) => {
      if (first - (this.#bins[i - 1]?.last ?? -Infinity) > this.maxGap + TIME_TOLERANCE) pieces.push([]);
      pieces.at(-1)!.push({ time: (first + last) / 2, mean: sum / count, max });
    });
    return pieces;
  }

  #append(bin: Bin): void {
    const open = this.#bins.at(-1);
    if (!open || this.#slot(open) !== this.#slot(bin)) return void this.#bins.push(bin);
    this.#bins[this.#bins.length - 1] = {
      first: open.first,
      last: bin.last,
      count: open.count + bin.count,
      sum: open.sum + bin.sum,
      max: Math.max(open.max, bin.max),
    };
  }

  #slot({ first }: Bin): number {
    return Math.floor((first + TIME_TOLERANCE) / this.#width);
  }
}
