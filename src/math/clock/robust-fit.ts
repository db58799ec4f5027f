import { factorise, solveLower, solveUpper } from '../filter/cholesky.js';
import { median } from '../statistics.js';

/** A least-squares problem with outliers. */
export interface FitProblem {
  readonly start: readonly number[];
  /** How far each parameter may be from zero, as a finite standard deviation. */
  readonly priors: readonly number[];
  readonly count: number;
  /** Observation k, measured minus predicted. Fills in the prediction's derivative by each parameter. */
  readonly residual: (k: number, parameters: Float64Array, gradient: Float64Array) => number;
  /** The observations are taken to be at least this noisy. */
  readonly leastNoise: number;
  /** Whether outliers mostly read too high, as blocked ranges do. Default false. */
  readonly readsHigh?: boolean;
}

/** The solution of a `FitProblem`. Its parameters are NaN if there is none. */
export interface Fit {
  readonly parameters: Float64Array;
  readonly sds: Float64Array;
  /** The standard deviation of the residuals, leaving out outliers. */
  readonly noise: number;
  readonly residuals: Float64Array;
}

/** The median of |x| for a standard normal x. */
export const NORMAL_MEDIAN = 0.6745;
/** Cauchy's loss with this width keeps 95 % of the efficiency on normal noise. */
const CAUCHY_WIDTH = 2.385;
/** The width on the side where the outliers lie, if that is known. */
const SUSPECT_WIDTH = 1;
const MAX_ITERATIONS = 10;
/** Iteration ends once no parameter moves by more than this share of its standard deviation. */
const SETTLED = 0.15;

/** The square roots of the diagonal of the inverse of L L'. */
function deviations(L: Float64Array, size: number): Float64Array {
  const column = new Float64Array(size);
  return column.map((_, i) => {
    column.fill(0)[i] = 1;
    solveLower(L, size, column, 0);
    return Math.sqrt(column.reduce((squares, value) => squares + value * value, 0));
  });
}

function step(
  { priors, count, residual, leastNoise, readsHigh }: FitProblem,
  from: Float64Array,
  jacobian: Float64Array,
): Fit {
  const size = from.length;
  const residuals = new Float64Array(count);
  const gradient = new Float64Array(size);
  for (let k = 0; k < count; k++) {
    residuals[k] = residual(k, from, gradient);
    for (let i = 0; i < size; i++) jacobian[k * size + i] = gradient[i]!;
  }
  const noise = Math.max(leastNoise, median(residuals.map(Math.abs)) / NORMAL_MEDIAN);

  const normal = new Float64Array(size * size);
  const move = from.map((value, i) => -value / priors[i]! ** 2);
  for (let i = 0; i < size; i++) normal[i * size + i] = priors[i]! ** -2;
  for (let k = 0; k < count; k++) {
    const width = readsHigh && residuals[k]! > 0 ? SUSPECT_WIDTH : CAUCHY_WIDTH;
    const weight = 1 / (noise ** 2 + (residuals[k]! / width) ** 2);
    for (let i = 0; i < size; i++) {
      const weighted = weight * jacobian[k * size + i]!;
      move[i]! += weighted * residuals[k]!;
      for (let j = 0; j <= i; j++) normal[i * size + j]! += weighted * jacobian[k * size + j]!;
    }
  }
  if (!factorise(normal, size)) normal.fill(NaN);
  solveLower(normal, size, move, 0);
  solveUpper(normal, size, move, 0);
  return {
    parameters: from.map((value, i) => value + move[i]!),
    sds: deviations(normal, size),
    noise,
    residuals,
  };
}

/** Gauss-Newton with Cauchy weights, whose scale comes from the residuals' median. */
export function robustFit(problem: FitProblem): Fit {
  let from: Float64Array = Float64Array.from(problem.start);
  const jacobian = new Float64Array(problem.count * from.length);
  for (let iteration = 1; ; iteration++) {
    const fit = step(problem, from, jacobian);
    const moved = fit.parameters.some((value, i) => Math.abs(value - from[i]!) > SETTLED * fit.sds[i]!);
    if (!moved || iteration === MAX_ITERATIONS) return fit;
    from = fit.parameters;
  }
}
