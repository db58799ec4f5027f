import { Observable, Subject, type Observer, type OperatorFunction, type Subscription } from 'rxjs';

/**
 * Subscribes to a source for as long as `owner` lasts. Unlike adding the subscription afterwards, this also stops a
 * source that emits while it is being subscribed, such as `from(generator)`.
 */
export function link<T>(source: Observable<T>, owner: Subscription, observer: Observer<T>): void {
  new Observable<T>((inner) => {
    owner.add(inner);
    if (!inner.closed) source.subscribe(inner);
  }).subscribe(observer);
}

/** RxJS's `connect`, except that it also stops a source that emits while it is being subscribed. */
export function fanOut<In, Out>(
  branches: (shared: Observable<In>) => Observable<Out>,
): OperatorFunction<In, Out> {
  return (source) =>
    new Observable<Out>((subscriber) => {
      const shared = new Subject<In>();
      branches(shared).subscribe(subscriber);
      link(source, subscriber, shared);
    });
}
