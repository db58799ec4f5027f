// The three solvers on simulated ranges, with 3 to 7 anchors: wheeltrack run examples/solver-study.ts
import { from, map, startWith } from 'rxjs';
import { definePipeline, solvePosition, type AnchorRange, type Point3, type Solver } from 'wheeltrack';

const SOLVERS: readonly Solver[] = ['murphy', 'larsson', 'faber'];
const COURT = { length: 28, width: 15 };
const TAG_HEIGHT = 0.7;
const BATCH = 200;

/** Alavi and Pahlavan's range error is Normal(mean, sd) x log(1 + distance). These are the simulator's values. */
const ALAVI = { mean: 0.02, sd: 0.03 };

interface StudyOptions {
  readonly anchors: number;
  readonly points?: number;
  /** Multiplies the range error: 0 makes the ranges exact. */
  readonly noise?: number;
}

interface Trial {
  readonly tag: Point3;
  readonly ranges: readonly AnchorRange[];
}

/** One solver's figures. Lengths are metres. */
interface SolverResult {
  readonly solver: Solver;
  readonly xs: readonly number[];
  readonly errors: readonly number[];
  readonly rmse: number;
  /** Of the fix's distances to the anchors, against the true ones. */
  readonly rangeRmse: number;
  readonly microseconds: number;
}

interface StudyResult {
  readonly anchors: number;
  readonly solvers: readonly SolverResult[];
  /** How well the solvers agree on each point's x, and on the size of its error. */
  readonly icc: { readonly x: number; readonly error: number };
}

const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0) / values.length;
const meanSquare = (values: readonly number[], about = 0): number =>
  mean(values.map((v) => (v - about) ** 2));
const distance = (a: Point3, b: Point3): number => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);

/** The intra-class correlation ICC(2,1), for absolute agreement, of raters who each scored the same cases. */
export function intraClassCorrelation(raters: readonly (readonly number[])[]): number {
  const cases = (raters[0] ?? []).map((_, i) => mean(raters.map((scores) => scores[i] ?? NaN)));
  const [n, k, grand] = [cases.length, raters.length, mean(cases)];
  const [ofCases, ofRaters] = [meanSquare(cases, grand), meanSquare(raters.map(mean), grand)];
  const rest = meanSquare(raters.flat(), grand) - ofCases - ofRaters;
  const [msCases, msRaters, msRest] = [ofCases / (n - 1), ofRaters / (k - 1), rest / ((n - 1) * (k - 1))];
  return (msCases - msRest) / (msCases + (k - 1) * msRest + (k * (msRaters - msRest)) / n);
}

/** Tags anywhere on the court, and anchors 2.5 m up, evenly spaced on an ellipse round its corners. */
function makeTrials(count: number, points: number, noise: number): Trial[] {
  // Park and Miller's generator, so that every run gives the same figures.
  let state = 12_345 * count;
  const uniform = (): number => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const normal = (): number => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const anchors = Array.from({ length: count }, (_, k) => {
    const angle = Math.PI / 4 + (2 * Math.PI * k) / count;
    const [x, y] = [0.5 + 0.8 * Math.cos(angle), 0.5 + 0.8 * Math.sin(angle)];
    return { x: x * COURT.length, y: y * COURT.width, z: 2.5 };
  });
  return Array.from({ length: points }, () => {
    const tag = { x: COURT.length * uniform(), y: COURT.width * uniform(), z: TAG_HEIGHT };
    const ranges = anchors.map((anchor) => {
      const exact = distance(tag, anchor);
      return { anchor, range: exact + noise * (ALAVI.mean + ALAVI.sd * normal()) * Math.log(1 + exact) };
    });
    return { tag, ranges };
  });
}

function locate(solver: Solver, { ranges }: Trial): Point3 {
  const solution = solvePosition({ solver, ranges, height: TAG_HEIGHT });
  if (solution.kind === 'undetermined') throw new Error(`No position: ${solution.reason}.`);
  return solution.kind === 'point' ? solution.point : solution.points[0];
}

/** Microseconds per fix: the median over batches so short that few of them are interrupted. */
function timeOf(solver: Solver, trials: readonly Trial[]): number {
  const times: number[] = [];
  for (let first = 0; first < trials.length; first += BATCH) {
    const batch = trials.slice(first, first + BATCH);
    const start = performance.now();
    for (const trial of batch) locate(solver, trial);
    times.push((1000 * (performance.now() - start)) / batch.length);
  }
  return times.sort((a, b) => a - b)[times.length >> 1] ?? NaN;
}

function judge(solver: Solver, trials: readonly Trial[]): SolverResult {
  const fixes = trials.map((trial) => ({ ...trial, fix: locate(solver, trial) }));
  const errors = fixes.map(({ tag, fix }) => distance(tag, fix));
  const rangeErrors = fixes.flatMap(({ tag, fix, ranges }) =>
    ranges.map(({ anchor }) => distance(fix, anchor) - distance(tag, anchor)),
  );
  const microseconds = timeOf(solver, trials);
  return {
    solver,
    xs: fixes.map(({ fix }) => fix.x),
    errors,
    rmse: meanSquare(errors) ** 0.5,
    rangeRmse: meanSquare(rangeErrors) ** 0.5,
    microseconds,
  };
}

/** Gives every solver the same ranges. */
export function study({ anchors, points = 30_000, noise = 1 }: StudyOptions): StudyResult {
  const trials = makeTrials(anchors, points, noise);
  const solvers = SOLVERS.map((solver) => judge(solver, trials));
  const x = intraClassCorrelation(solvers.map(({ xs }) => xs));
  const error = intraClassCorrelation(solvers.map(({ errors }) => errors));
  return { anchors, solvers, icc: { x, error } };
}

const line = (cells: readonly string[]): string => cells.map((cell) => cell.padStart(14)).join('');
const mm = (metres: number): string => (1000 * metres).toFixed(1);

const HEADER = line([
  'anchors',
  'solver',
  'RMSE mm',
  'worst mm',
  'range RMSE mm',
  'us per fix',
  'ICC x',
  'ICC error',
]);

export function formatResult({ anchors, solvers, icc }: StudyResult): string {
  const rows = solvers.map(({ solver, errors, rmse, rangeRmse, microseconds }) => {
    const worst = errors.reduce((a, b) => Math.max(a, b));
    const accuracy = [rmse, worst, rangeRmse].map(mm);
    return [
      String(anchors),
      solver,
      ...accuracy,
      microseconds.toFixed(2),
      icc.x.toFixed(5),
      icc.error.toFixed(3),
    ];
  });
  return rows.map(line).join('\n');
}

export default definePipeline(() => ({
  source: from([3, 4, 5, 6, 7]).pipe(
    map((anchors) => formatResult(study({ anchors }))),
    startWith(HEADER),
  ),
  sinks: [{ open: () => ({ write: console.log, close: () => undefined, abort: () => undefined }) }],
}));
