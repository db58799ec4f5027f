import { setImmediate as nextTurn } from 'node:timers/promises';
import { Observable } from 'rxjs';
import { currentContext, type RunContext } from './run-context.js';

/**
 * A source for anything that can wait, such as a file. It asks `read` for the next batch only while the run's
 * valve is open, so it goes no faster than the sinks and the other files allow. Batches should hold at most a
 * few thousand values. It completes early when the run is stopped; then, and on unsubscription, the iterator is
 * closed, so a generator's `finally` can release its file.
 *
 * @example
 * fromBatches(async function* () {
 *   for await (const text of createReadStream('tag.log', 'utf8')) yield parser.push(text);
 * });
 */
export function fromBatches<T>(
  read: (context: RunContext) => AsyncIterable<readonly T[]> | Iterable<readonly T[]>,
): Observable<T> {
  return new Observable<T>((subscriber) => {
    const context = currentContext();
    context.valve.obey();
    let wake = (): void => undefined;
    const wanted = (): boolean => !subscriber.closed;

    async function pump(): Promise<void> {
      for await (const batch of read(context)) {
        for (const value of batch) subscriber.next(value);
        // A turn of the event loop lets signals and sockets in, even when `read` never waits.
        await nextTurn();
        if (wanted() && !context.valve.open) {
          await new Promise<void>((resolve) => {
            wake = resolve;
            void context.valve.opened().then(resolve);
          });
        }
        if (!wanted()) return;
      }
    }

    subscriber.add(() => wake());
    subscriber.add(context.onStop(() => subscriber.complete()));
    pump().then(
      () => subscriber.complete(),
      (error: unknown) => subscriber.error(error),
    );
  });
}
