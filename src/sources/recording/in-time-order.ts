import { InputError } from '../../model/errors.js';
import type { Timed } from '../../model/samples.js';

/** Part of a file that can be read again when its turn comes. */
export interface Piece<T> {
  readonly file: string;
  /** Its earliest time. */
  readonly first: number;
  readonly load: () => T[];
}

/** Rows that may wait for their turn, at about 100 bytes each. Only a shuffled file comes near it. */
const MAX_HELD_ROWS = 5_000_000;
const BATCH_ROWS = 2048;

function takeBefore<T extends Timed>(run: T[], time: number): T[] {
  const count = run.findIndex((value) => value.time >= time);
  return run.splice(0, count < 0 ? run.length : count);
}

/**
 * Merges pieces of files into batches in the order of `compare`, which must put time first. A piece is loaded
 * only when the output reaches its earliest time, so memory holds just the pieces that overlap: one per file in
 * time order, forward or reversed, and about two per group in a file that is grouped by athlete or anchor.
 */
export function* inTimeOrder<T extends Timed>(
  pieces: readonly Piece<T>[],
  compare: (a: T, b: T) => number,
  onProgress?: (fraction: number) => void,
): Generator<T[]> {
  const queue = pieces.toSorted((a, b) => a.first - b.first);
  let runs: T[][] = [];
  let held = 0;
  for (const [index, { file, load }] of queue.entries()) {
    const run = load().sort(compare);
    runs.push(run);
    held += run.length;
    if (held > MAX_HELD_ROWS) {
      const limit = MAX_HELD_ROWS.toLocaleString('en-US');
      throw new InputError(`More than ${limit} rows are out of order at once. Sort the file by time.`, {
        file,
      });
    }
    const horizon = queue[index + 1]?.first ?? Infinity;
    const parts = runs.map((each) => takeBefore(each, horizon)).filter((part) => part.length > 0);
    const due = ([] as T[]).concat(...parts);
    if (parts.length > 1) due.sort(compare);
    runs = runs.filter((each) => each.length > 0);
    held -= due.length;
    for (let at = 0; at === 0 || at < due.length; at += BATCH_ROWS) yield due.slice(at, at + BATCH_ROWS);
    onProgress?.((index + 1) / queue.length);
  }
}
