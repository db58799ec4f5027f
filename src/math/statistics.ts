/** Summaries of lists of numbers. Each is NaN for a list too short to have one. */

type Numbers = readonly number[] | Float64Array;

export function sum(values: Numbers): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function mean(values: Numbers): number {
  return sum(values) / values.length;
}

/** The root of the mean square. */
export function rms(values: Numbers): number {
  let squares = 0;
  for (const value of values) squares += value * value;
  return Math.sqrt(squares / values.length);
}

/** A sorted copy, from which `sortedQuantile` reads any number of quantiles. */
export function ascending(values: Numbers): Float64Array {
  return Float64Array.from(values).sort();
}

/** Like `quantile`, for values that are in ascending order already. */
export function sortedQuantile(sorted: Numbers, fraction: number): number {
  if (sorted.length === 0) return NaN;
  const rank = fraction * (sorted.length - 1);
  const below = sorted[Math.floor(rank)]!;
  const above = sorted[Math.ceil(rank)]!;
  return below === above ? below : below + (above - below) * (rank - Math.floor(rank));
}

/** The value below which a fraction (0 to 1) of the values lie, linear between neighbours. 1 gives the maximum. */
export function quantile(values: Numbers, fraction: number): number {
  return sortedQuantile(ascending(values), fraction);
}

export function median(values: Numbers): number {
  return quantile(values, 0.5);
}
