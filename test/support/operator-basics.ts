import { it } from 'vitest';
import { marbles } from '../../src/testing.js';

/** Tests what every operator does with an empty source, an endless one, an error and an early unsubscription. */
export function itBehavesLikeAnOperator(operator) {
  it('passes on completion, silence and errors, and unsubscribes from its source', () => {
    marbles(({ cold, expectObservable, expectSubscriptions }) => {
      expectObservable(cold('--|').pipe(operator)).toBe('--|');
      expectObservable(cold('--#').pipe(operator)).toBe('--#');
      const endless = cold('-');
      expectObservable(endless.pipe(operator), '^--!').toBe('-');
      expectSubscriptions(endless.subscriptions).toBe('^--!');
    });
  });
}
