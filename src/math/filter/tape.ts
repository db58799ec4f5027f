/**
 * A record of what a filter did between two marks, which is all that the smoother needs. It is one array of numbers:
 *
 * - a mark:      n, where its steps end, its steps, the outputs' means, their covariance, their covariance with each state
 * - a step:      count, target, count pairs of a state and its slope, [score, information, n of P h], its own length
 *
 * A step that replaces a state has that state as its target. An update has minus n, and the part in brackets. Process
 * noise leaves no step: it shows in the P h of the later updates.
 */
import type { Linearisation } from './linearisation.js';
import type { Gaussian } from './models.js';

/** A mark's outputs: the functions of the state that are smoothed. The first `COVARIED` get a covariance too. */
export const OUTPUTS = 6;
export const COVARIED = 3;
/** Where a mark's steps begin, and where its outputs' covariances with the states begin, counted from the means. */
export const FIRST_STEP = 2;
export const FIRST_ROW = OUTPUTS + COVARIED * COVARIED;

/** Numbers in one block of marks. Outside the heap, the garbage collector need not copy them. */
const BLOCK = 16384;
let block = new Float64Array(0);
let taken = 0;

/** Room for a mark. */
export function allocate(length: number): Float64Array {
  if (taken + length > block.length) {
    block = new Float64Array(Math.max(BLOCK, length));
    taken = 0;
  }
  return block.subarray(taken, (taken += length));
}

/** A mark's outputs without later data. */
export function filtered(mark: Float64Array): Gaussian {
  const first = mark[1]!;
  return { mean: mark.subarray(first), covariance: mark.subarray(first + OUTPUTS) };
}

/** The steps since the last mark. */
export class Tape {
  #numbers: number[] = [];
  #length = 0;

  clone(): Tape {
    const copy = new Tape();
    copy.#numbers = this.#numbers.slice(0, this.#length);
    copy.#length = this.#length;
    return copy;
  }

  replace(state: number, line: Linearisation): void {
    this.#end(this.#begin(state, line));
  }

  update(line: Linearisation, score: number, information: number, cross: Float64Array, n: number): void {
    const numbers = this.#numbers;
    let at = this.#begin(-n, line);
    numbers[at++] = score;
    numbers[at++] = information;
    for (let i = 0; i < n; i++) numbers[at++] = cross[i]!;
    this.#end(at);
  }

  /** Moves the steps into a new mark for n states. Its outputs are left to the caller. */
  cut(n: number): Float64Array {
    const numbers = this.#numbers;
    const length = this.#length;
    const mark = allocate(FIRST_STEP + length + FIRST_ROW + OUTPUTS * n);
    mark[0] = n;
    mark[1] = FIRST_STEP + length;
    for (let i = 0; i < length; i++) mark[FIRST_STEP + i] = numbers[i]!;
    this.#length = 0;
    return mark;
  }

  #begin(target: number, { count, states, slopes }: Linearisation): number {
    const numbers = this.#numbers;
    let at = this.#length;
    numbers[at++] = count;
    numbers[at++] = target;
    for (let k = 0; k < count; k++) {
      numbers[at++] = states[k]!;
      numbers[at++] = slopes[k]!;
    }
    return at;
  }

  #end(at: number): void {
    this.#numbers[at] = at + 1 - this.#length;
    this.#length = at + 1;
  }
}
