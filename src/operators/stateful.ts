import { Observable, type OperatorFunction } from 'rxjs';
import { link } from '../runtime/link.js';
import { currentContext, type RunContext } from '../runtime/run-context.js';

/** The two things that a stateful operator does. */
export interface Step<In> {
  readonly next: (value: In) => void;
  /** Emits what is still held, just before the output completes. Not called after an error. */
  readonly flush?: () => void;
}

/**
 * Builds an operator whose state is made anew for each subscription. `start` gets the function that emits and
 * the run's context. What a step throws becomes the stream's error.
 *
 * @example
 * const countPoses = stateful<Pose, number>((emit) => {
 *   let count = 0;
 *   return { next: () => count++, flush: () => emit(count) };
 * });
 */
export function stateful<In, Out>(
  start: (emit: (value: Out) => void, context: RunContext) => Step<In>,
): OperatorFunction<In, Out> {
  return (source) =>
    new Observable<Out>((subscriber) => {
      const step = start((value) => subscriber.next(value), currentContext());
      link(source, subscriber, {
        next(value) {
          try {
            step.next(value);
          } catch (error) {
            subscriber.error(error);
          }
        },
        error: (error: unknown) => subscriber.error(error),
        complete() {
          try {
            step.flush?.();
            subscriber.complete();
          } catch (error) {
            subscriber.error(error);
          }
        },
      });
    });
}
