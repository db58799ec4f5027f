import { Matrix, inverse } from 'ml-matrix';
import { median } from '../statistics.js';

/** A least-squares problem with outliers. */
export interface FitProblem {
  readonly start: readonly number[];
  /** How far each parameter may be from its start, as a finite standard deviation. */
  readonly priors: readonly number[];
  readonly count: number;
  /** Observation k, measured minus predicted. Fills in the prediction's derivative by each parameter. */
  readonly residual: (k: number, parameters: readonly number[], gradient: Float64Array) => number;
  /** The observations are taken to be at least this noisy. */
  readonly leastNoise: number;
}

/** The solution of a `FitProblem`. */
export interface Fit {
  readonly parameters: readonly number[];
  readonly sds: readonly number[];
  /** The standard deviation of the residuals, leaving out outliers. */
  readonly noise: number;
}

/** The median of |x| for a standard normal x. */
const NORMAL_MEDIAN = 0.6745;
/** Cauchy's loss with this width keeps 95 % of the efficiency on normal noise. */
const CAUCHY_WIDTH = 2.385;
const MAX_ITERATIONS = 12;
/** Iteration ends once no parameter moves by more than this share of its standard deviation. */
const SETTLED = 0.1;

function step(problem: FitProblem, from: readonly number[]): Fit {
  const { start, priors, count, residual, leastNoise } = problem;
  const size = start.length;
  const jacobian = new Float64Array(count * size);
  const residuals = new Float64Array(count);
  const gradient = new Float64Array(size);
  for (let k = 0; k < count; k++) {
    residuals[k] = residual(k, from, gradient);
    jacobian.set(gradient, k * size);
  }
  const noise = Math.max(leastNoise, median(residuals.map(Math.abs)) / NORMAL_MEDIAN);

  const normal = new Float64Array(size * size);
  const pull = priors.map((sd, i) => (start[i]! - from[i]!) / sd ** 2);
  for (let k = 0; k < count; k++) {
    const weight = 1 / (noise ** 2 + (residuals[k]! / CAUCHY_WIDTH) ** 2);
    for (let i = 0; i < size; i++) {
      const weighted = weight * jacobian[k * size + i]!;
      pull[i]! += weighted * residuals[k]!;
      for (let j = 0; j < size; j++) normal[i * size + j]! += weighted * jacobian[k * size + j]!;
    }
  }
  const covariance = inverse(
    Matrix.from1DArray(size, size, normal).add(Matrix.diag(priors.map((sd) => sd ** -2))),
  );
  const move = covariance.mmul(Matrix.columnVector(pull));
  return {
    parameters: from.map((value, i) => value + move.get(i, 0)),
    sds: covariance.diag().map(Math.sqrt),
    noise,
  };
}

/** Gauss-Newton with Cauchy weights, whose scale comes from the residuals' median. */
export function robustFit(problem: FitProblem): Fit {
  let from = problem.start;
  for (let iteration = 1; ; iteration++) {
    const fit = step(problem, from);
    const moved = fit.parameters.some((value, i) => Math.abs(value - from[i]!) > SETTLED * fit.sds[i]!);
    if (!moved || iteration === MAX_ITERATIONS) return fit;
    from = fit.parameters;
  }
}
