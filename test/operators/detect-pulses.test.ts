import { describe, expect, it } from 'vitest';
import { detectPulses } from '../../src/operators/detect-pulses.js';
import { marbles } from '../../src/testing.js';

const level = (time, value, channel = 'led') => ({ kind: 'sync', time, channel, level: value });
const edge = (time, direction, channel = 'led') => ({ time, edge: direction, channel });

/** Levels one second apart, named a, b, c and so on. */
const levels = (...values) => Object.fromEntries(values.map((value, i) => ['abcdefgh'[i], level(i, value)]));

function check(input, values, output, edges, options) {
  marbles(({ cold, expectObservable }) => {
    expectObservable(cold(input, values).pipe(detectPulses(options))).toBe(output, edges);
  });
}

describe('detectPulses', () => {
  it('emits each edge, with its own time, once it has lasted', () => {
    check('a-b-c-d-e|', levels(0, 1, 1, 0, 0), '----r---f|', { r: edge(1, 'rising'), f: edge(3, 'falling') });
  });

  it('takes the first level as no edge, and flushes the last change', () => {
    check('a-b-|', levels(1, 0), '----(f|)', { f: edge(1, 'falling') });
  });

  it('ignores noise between the two thresholds', () => {
    check('abcdefg|', levels(0, 0.6, 0.4, 0.8, 0.4, 0.6, 0.9), '----r--|', { r: edge(3, 'rising') });
  });

  it('stamps a bouncing edge with its first crossing', () => {
    check('abcdef|', levels(0, 1, 0, 1, 1, 1), '-----r|', { r: edge(1, 'rising') }, { debounce: 2 });
  });

  it('ignores a glitch', () => {
    check('abcde|', levels(0, 1, 0, 0, 0), '-----|', {}, { debounce: 2 });
  });

  it('keeps channels apart, and lets any reading tell the time', () => {
    const values = { a: level(0, 0), b: level(0, 1, 'wire'), c: level(1, 1), t: { kind: 'tick', time: 2 } };
    check('abc-t|', values, '----r|', { r: edge(1, 'rising') });
  });

  it.each([
    ['empty', '|', '|'],
    ['never', '-', '-'],
    ['an error, without flushing', 'ab#', '--#'],
  ])('passes on %s', (_, input, output) => check(input, levels(0, 1), output));

  it('unsubscribes from its source, and starts anew for each subscription', () => {
    marbles(({ cold, expectObservable, expectSubscriptions }) => {
      const source = cold('a-b-c-d|', levels(0, 1, 1, 1));
      const edges = source.pipe(detectPulses());
      expectObservable(edges, '^--!').toBe('---');
      expectObservable(edges, '----^').toBe('--------r--|', { r: edge(1, 'rising') });
      expectSubscriptions(source.subscriptions).toBe(['^--!', '----^------!']);
    });
  });

  it('refuses thresholds that leave no hysteresis', () => {
    expect(() => detectPulses({ low: 1, high: 1 })).toThrow('low must be below high');
  });
});
