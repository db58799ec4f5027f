/** Few enough that a slow sink can stop a source soon. */
const BATCH = 4096;

/** Values in batches that suit `fromBatches`. */
export function* inBatches<T>(values: Iterable<T>): Generator<T[]> {
  let batch: T[] = [];
  for (const value of values) {
    if (batch.push(value) < BATCH) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}
