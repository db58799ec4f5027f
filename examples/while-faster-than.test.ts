import { expect, it } from 'vitest';
import { marbles } from 'wheeltrack/testing';
import { whileFasterThan } from './while-faster-than.js';

it('passes a sprint from its start to its end, and counts a pose without a speed', () => {
  const poses = { a: { speed: 2.8 }, b: { speed: 3.1 }, c: { speed: 2.6 }, d: { speed: 2.4 }, x: {} };
  const { diagnostics } = marbles(({ cold, expectObservable }) => {
    const source = cold('a-b-x-c-d-a-|', poses);
    const expected = '   --b---c-----|';
    expectObservable(source.pipe(whileFasterThan({ start: 3, stop: 2.5 }))).toBe(expected, poses);
  });
  expect(diagnostics).toMatchObject([{ code: 'no-speed', count: 1 }]);
});
