import { NEVER, defer, fromEvent, of, pipe, takeUntil, tap, type MonoTypeOperatorFunction } from 'rxjs';

/**
 * Turns an abort into an error, at once, for a run whose partial result would pass for a whole one. The sinks then
 * discard what they have. It goes last in the pipe, and `consequence` ends the sentence "Interrupted: ...".
 */
export function failIfInterrupted<T>(
  signal: AbortSignal | undefined,
  consequence: string,
): MonoTypeOperatorFunction<T> {
  function check(): void {
    if (signal?.aborted) throw new Error(`Interrupted: ${consequence}.`);
  }
  const abort = signal ? defer(() => (signal.aborted ? of(signal) : fromEvent(signal, 'abort'))) : NEVER;
  // A source that listens to the same signal may hear it first, and complete.
  return pipe(tap<T>({ complete: check }), takeUntil(abort.pipe(tap(check))));
}
