import { filter, identity, map, pipe, toArray, mergeAll } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/model/errors.js';
import { perAthlete } from '../../src/operators/per-athlete.js';
import { marbles } from '../../src/testing.js';

const athletes = [{ id: '4' }, { id: '5' }];
const sample = (athlete, time) => ({ kind: 'position', athlete, time, x: 0, y: 0 });
const values = {
  a: sample('4', 0.2),
  b: sample('5', 0.5),
  c: sample('4', 1.5),
  d: sample('5', 2.5),
  e: sample('4', 3.5),
  x: sample('9', 0.3),
};
const samplesOnly = filter(({ kind }) => kind !== 'tick');
const eachSecond = (operators) => perAthlete(athletes, operators, { rate: 1 });
const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code);

describe('perAthlete', () => {
  it("gives each athlete's operators their own samples, and emits the results at the next tick", () => {
    const summary = marbles(({ cold, expectObservable }) => {
      const source = cold('a-b-c----d-|', values);
      const expected = '   ----(ab)-c-(d|)';
      const own = ({ id }) => filter(({ athlete }) => athlete === id);
      expectObservable(source.pipe(eachSecond(own))).toBe(expected, values);
    });
    expect(summary.samples).toEqual({ position: 4 });
  });

  it('ticks for an athlete who is silent', () => {
    marbles(({ cold, expectObservable }) => {
      const ticksOf5 = ({ id }) => filter(({ kind }) => id === '5' && kind === 'tick');
      const ticks = { a: { kind: 'tick', time: 0.2 }, c: { kind: 'tick', time: 1.5 } };
      expectObservable(cold('a-c-|', values).pipe(eachSecond(ticksOf5))).toBe('a-c-|', ticks);
    });
  });

  it('sorts by time what the athletes emit at completion', () => {
    marbles(({ cold, expectObservable }) => {
      const atTheEnd = () => pipe(samplesOnly, toArray(), mergeAll());
      expectObservable(cold('abcd|', values).pipe(eachSecond(atTheEnd))).toBe('----(abcd|)', values);
    });
  });

  it('counts the samples of an unknown athlete', () => {
    const summary = marbles(({ cold, expectObservable }) => {
      expectObservable(cold('ax|', values).pipe(eachSecond(() => samplesOnly))).toBe('--(a|)', values);
    });
    expect(codes(summary)).toEqual(['unknown-athlete']);
  });

  it("keeps one athlete's failure from the others, and starts them afresh", () => {
    const failOnA = map((value) => {
      if (value === values.a) throw new Error('broken');
      return value;
    });
    const summary = marbles(({ cold, expectObservable }) => {
      const source = cold('a-b-c-d-e-|', values);
      const expected = '   ----b-c-d-(e|)';
      expectObservable(source.pipe(eachSecond(() => pipe(samplesOnly, failOnA)))).toBe(expected, values);
    });
    expect(summary.diagnostics).toMatchObject([
      { code: 'athlete-failed', athlete: '4', message: expect.stringContaining('broken') },
    ]);
  });

  it('fails at once on an InputError, and at the end when failures left no output', () => {
    const throwing = (error) => () =>
      map(() => {
        throw error;
      });
    const [input, bug] = [new InputError('no chair'), new Error('bug')];
    marbles(({ cold, expectObservable }) => {
      expectObservable(cold('-a-b|', values).pipe(eachSecond(throwing(input)))).toBe('-#', undefined, input);
      expectObservable(cold('-a-b|', values).pipe(eachSecond(throwing(bug)))).toBe('----#', undefined, bug);
    });
  });

  it('handles an empty and an endless source, an error and early unsubscription', () => {
    marbles(({ cold, expectObservable, expectSubscriptions }) => {
      expectObservable(cold('-|').pipe(eachSecond(() => identity))).toBe('-|');
      expectObservable(cold('-').pipe(eachSecond(() => identity))).toBe('-');
      expectObservable(cold('a#', values).pipe(eachSecond(() => samplesOnly))).toBe('-#');
      const source = cold('a-c-e|', values);
      expectObservable(source.pipe(eachSecond(() => samplesOnly)), '^--!').toBe('--a', values);
      expectSubscriptions(source.subscriptions).toBe('^--!');
    });
  });

  it('refuses two athletes with one id', () => {
    expect(() => perAthlete([{ id: '4' }, { id: '4' }], () => identity)).toThrow(/"4" is listed twice/);
  });
});
