import { describe, expect, it } from 'vitest';
import { mean, median, quantile, rms } from '../../src/math/statistics.js';

describe('statistics', () => {
  it('gives the mean and the root mean square', () => {
    expect([mean([1, 7]), rms([1, -7])]).toEqual([4, 5]);
  });

  it('interpolates quantiles in numeric order and leaves the list as it was', () => {
    const values = [100, 9, 20, 1];
    expect([0, 0.25, 1].map((fraction) => quantile(values, fraction))).toEqual([1, 7, 100]);
    expect(median(values)).toBe(14.5);
    expect(values).toEqual([100, 9, 20, 1]);
  });

  it('gives NaN for an empty list', () => {
    expect([mean([]), rms([]), median([])]).toEqual([NaN, NaN, NaN]);
  });
});
