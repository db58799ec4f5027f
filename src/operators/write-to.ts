import { Observable, Subscription, type MonoTypeOperatorFunction } from 'rxjs';
import { link } from '../runtime/link.js';
import { currentContext } from '../runtime/run-context.js';
import type { Sink, SinkWriter } from '../runtime/sink.js';

/**
 * Writes every value to the sinks and passes it on, so a sink can sit in the middle of a pipeline.
 *
 * The source is subscribed once every sink is open, and the output completes once every sink has closed. When
 * the source or a sink fails, the sinks are aborted and then the error goes on. Unsubscribing aborts them too.
 *
 * @example
 * samples.pipe(writeTo([recorderSink({ folder: 'tuesday', setup })]), trackLive({ setup }));
 */
export function writeTo<T>(sinks: readonly Sink<NoInfer<T>>[]): MonoTypeOperatorFunction<T> {
  return (source) =>
    new Observable<T>((subscriber) => {
      const context = currentContext();
      const writers: SinkWriter<T>[] = [];
      const reading = new Subscription();
      subscriber.add(reading);
      let failed = false;
      const ended = (): boolean => failed || subscriber.closed;

      // Aborting follows a failure that is already being reported, so its own failures add nothing.
      const abort = (): Promise<unknown> =>
        Promise.allSettled(writers.splice(0).map(async (writer) => writer.abort()));

      function fail(error: unknown): void {
        if (failed) return;
        failed = true;
        reading.unsubscribe();
        void abort().then(() => subscriber.error(error));
      }

      function write(value: T): void {
        if (failed) return;
        try {
          for (const writer of writers) writer.write(value);
          subscriber.next(value);
        } catch (error) {
          fail(error);
        }
      }

      async function close(): Promise<void> {
        for (let writer = writers.shift(); writer; writer = writers.shift()) await writer.close();
        if (!failed) subscriber.complete();
      }

      async function open(): Promise<void> {
        for (const sink of sinks) {
          writers.push(await sink.open({ ...context, fail }));
          if (ended()) {
            await abort();
            return;
          }
        }
        const observer = { next: write, error: fail, complete: () => void close().catch(fail) };
        link(source, reading, observer);
      }

      open().catch(fail);
      return () => void abort();
    });
}
