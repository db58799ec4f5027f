/** Work on sequences that are too long to hold. */

/** The numbers of one row of a table, in SI units. A range is followed by its place in its channel's `anchors`. */
export interface Entry {
  readonly time: number;
  /** The line of the log, or 0. */
  readonly line: number;
  readonly values: readonly number[];
}

/** Few enough that a slow sink can stop a source soon. */
const BATCH = 256;
/** Seconds between two rows across which values may be interpolated. */
const MAX_GAP = 0.25;

/** What `make` gives for each value. Undefined leaves one out. */
export function* mapped<T, U>(
  values: Iterable<T>,
  make: (value: T, i: number) => U | undefined,
): Generator<U> {
  let i = 0;
  for (const value of values) {
    const made = make(value, i++);
    if (made !== undefined) yield made;
  }
}

/** The first values. */
export function first<T>(values: Iterable<T>, count: number): T[] {
  const taken: T[] = [];
  for (const value of values) if (taken.push(value) === count) break;
  return taken;
}

/** The runs of values for which `keyOf` gives the same. */
export function* runs<T>(
  values: Iterable<T>,
  keyOf: (value: T, i: number) => number,
): Generator<[T, ...T[]]> {
  let [key, i] = [NaN, 0];
  let run: [T, ...T[]] | undefined;
  for (const value of values) {
    const next = keyOf(value, i++);
    if (run && next === key) run.push(value);
    else {
      if (run) yield run;
      [run, key] = [[value], next];
    }
  }
  if (run) yield run;
}

/** Values in batches that suit `fromBatches`. */
export const inBatches = <T>(values: Iterable<T>): Generator<T[]> =>
  runs(values, (_, i) => Math.floor(i / BATCH));

/** The mean first value in each stretch of `width` seconds. */
export function binned(rows: Iterable<Entry>, width: number): Generator<Entry> {
  const binOf = ({ time }: Entry): number => Math.floor(time / width);
  return mapped(runs(rows, binOf), (run) => ({
    time: (binOf(run[0]) + 0.5) * width,
    line: 0,
    values: [run.reduce((sum, { values: [value = NaN] }) => sum + value, 0) / run.length],
  }));
}

/** Makes the function that interpolates rows at times that only grow. It gives nothing in a gap. */
export function follow(rows: Iterator<Entry, unknown>): (time: number) => readonly number[] {
  const next = (): Entry | undefined => rows.next().value as Entry | undefined;
  let before: Entry | undefined;
  let after = next();
  return (time) => {
    while (after && after.time <= time) [before, after] = [after, next()];
    if (!before || !after || after.time - before.time > MAX_GAP)
      return [before, after].find((row) => row && Math.abs(row.time - time) <= MAX_GAP / 2)?.values ?? [];
    const [share, to] = [(time - before.time) / (after.time - before.time), after.values];
    return before.values.map((from, i) => from + share * ((to[i] ?? NaN) - from));
  };
}
