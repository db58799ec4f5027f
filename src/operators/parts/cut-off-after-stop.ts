import { Observable, takeUntil, type MonoTypeOperatorFunction } from 'rxjs';
import { currentContext } from '../../runtime/run-context.js';

/**
 * Completes when its source has not, so many milliseconds after the run was stopped. The library's sources complete
 * at once, but one of the user's own may know nothing of stops. Time spent waiting for a slow sink is allowed for.
 */
export function cutOffAfterStop<T>(milliseconds: number): MonoTypeOperatorFunction<T> {
  const overdue = new Observable<void>((subscriber) => {
    const { onStop, valve } = currentContext();
    return onStop(() => {
      const timer = setInterval(() => valve.open && subscriber.next(), milliseconds);
      subscriber.add(() => clearInterval(timer));
    });
  });
  return takeUntil(overdue);
}
