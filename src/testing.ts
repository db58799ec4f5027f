/** Marble tests for operators, with any test runner: `import { marbles } from 'wheeltrack/testing'`. */
import { deepStrictEqual } from 'node:assert';
import { TestScheduler, type RunHelpers } from 'rxjs/testing';
import type { RunSummary } from './model/diagnostic.js';
import { createContext, withContext } from './runtime/run-context.js';
import { roundTo } from './model/units.js';

/** RxJS's marble helpers, and the scheduler to give to an operator that takes one. */
export interface MarbleHelpers extends RunHelpers {
  readonly scheduler: TestScheduler;
}

/** Options of `marbles`. */
export interface MarbleOptions {
  /** Numbers in emitted values are compared after rounding to this many decimals. Default 9. */
  readonly decimals?: number;
}

/** A copy with its numbers rounded and its undefined fields left out. */
function comparable(value: unknown, decimals: number): unknown {
  if (typeof value === 'number') return roundTo(value, decimals);
  if (Array.isArray(value)) return value.map((item) => comparable(item, decimals));
  if (typeof value !== 'object' || value === null || Object.getPrototypeOf(value) !== Object.prototype)
    return value;
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return Object.fromEntries(fields.map(([name, field]) => [name, comparable(field, decimals)]));
}

/**
 * Runs a marble test in virtual time, and throws if an expectation fails. Returns what the operators reported,
 * so that a test can check what was dropped.
 *
 * @example
 * marbles(({ cold, expectObservable }) => {
 *   expectObservable(cold('a-b|', { a: 1, b: 2 }).pipe(map((n) => n / 10))).toBe('a-b|', { a: 0.1, b: 0.2 });
 * });
 */
export function marbles(
  test: (helpers: MarbleHelpers) => void,
  { decimals = 9 }: MarbleOptions = {},
): RunSummary {
  const scheduler = new TestScheduler((actual, expected) => {
    deepStrictEqual(comparable(actual, decimals), comparable(expected, decimals));
  });
  const context = createContext();
  withContext(context, () => scheduler.run((helpers) => test({ ...helpers, scheduler })));
  return context.diagnostics.summary();
}
