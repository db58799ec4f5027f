/** How well ranges fit a layout of anchors, with the tag free to be anywhere in each round. */
import type { SurveyedAnchor } from '../../model/survey.js';
import { clamp } from '../../model/units.js';
import { factorise, solveLower, solveUpper } from '../filter/cholesky.js';
import { fitRigid } from '../rigid-fit.js';
import { median, quantile, rms, sum } from '../statistics.js';
import { BINS, spreadOf, type Evidence } from './evidence.js';
import { FLOOR, RoundFix, SHARED, rangesAt, type FreeTerm, type Layout, type RangeSet } from './round-fix.js';

/** The most rounds that are fitted and that count as independent, and the fewest that a judgement takes. */
const ROUNDS = { fitted: 240, independent: 80, fewest: 12 };
/** The standard deviation and the limit of each shared number: a share, and then metres. */
const PRIOR = { sd: [0.05, 0.3, 30, 0.12], max: [0.12, 1.5, 1000, 0.5] };
const MAX_ITERATIONS = 12;

/** What a round counts for. Three ranges have one to spare, and so half the evidence of four. */
const worthOf = ({ ranges }: RangeSet): number => (ranges.length > 3 ? 1 : 0.5);

/** How many of some rounds count as independent. */
export const independentOf = (rounds: readonly RangeSet[]): number =>
  Math.min(rounds.length, ROUNDS.independent);

/** A layout with its scale and offset fitted. */
export interface LayoutFit {
  readonly layout: Layout;
  /** The negative log-likelihood, up to a constant. */
  readonly cost: number;
  /** Metres: the median root mean square residual, of all rounds or else of those with the worst anchor. */
  readonly misfit: number;
  /** Metres of change in the free term, and its standard deviation. */
  readonly change: number;
  readonly sd: number;
}

/** For each anchor that is heard, a value for each of its ranges: the `i`th of a round. */
function byAnchor(rounds: readonly RangeSet[], valueOf: (round: number, i: number) => number): number[][] {
  const values: number[][] = [];
  rounds.forEach(({ anchors }, round) =>
    anchors.forEach((anchor, i) => (values[anchor] ??= []).push(valueOf(round, i))),
  );
  return values.filter(Boolean);
}

/** One round from each place that a tag visited. From a single place, any blocked anchor looks misplaced. */
export function distinctRounds({ windows }: Evidence): readonly RangeSet[] {
  const all = spreadOf(
    windows.flatMap(({ athletes }) =>
      athletes.flatMap((signals, athlete) => (signals ? [{ signals, athlete }] : [])),
    ),
    ROUNDS.fitted,
  ).flatMap(({ signals, athlete }) =>
    [1, 3, 5, 7].flatMap((k) => rangesAt(signals, athlete, Math.floor((k * BINS) / 8)) ?? []),
  );
  const cell = median(all.map(({ ranges }) => Math.max(...ranges))) / 16;
  const places = new Map(
    all.map((set) => [
      set.ranges.map((range, i) => `${set.anchors[i]}:${Math.round(range / cell)}`).join(),
      set,
    ]),
  );
  // A blocked path changes one range of a tag that stands still, and motion changes most of them.
  const spreads = byAnchor(all, (round, i) => all[round]!.ranges[i]!).map(
    (each) => quantile(each, 0.9) - quantile(each, 0.1),
  );
  return places.size >= ROUNDS.fewest && quantile(spreads, 0.3) > cell
    ? spreadOf([...places.values()], ROUNDS.fitted)
    : [];
}

function withShared(
  start: Layout,
  free: FreeTerm | undefined,
  [scale = 0, offset = 0, change = 0, bias = 0]: readonly number[],
): Layout {
  const layout = { ...start, scale, offset };
  if (!free) return layout;
  const { field, anchor, athlete } = free;
  if (athlete !== undefined)
    return { ...layout, tagHeights: start.tagHeights.with(athlete, start.tagHeights[athlete]! - change) };
  const anchors = start.anchors.map((each, i) =>
    (anchor ?? i) === i ? { ...each, bias: each.bias + bias, [field]: each[field] + change } : each,
  );
  return { ...layout, anchors };
}

function worstMisfit(rounds: readonly RangeSet[], squares: readonly number[]): number {
  const judged = byAnchor(rounds, (round) => squares[round]!).filter(({ length }) => length >= ROUNDS.fewest);
  return Math.sqrt(Math.max(...[squares, ...judged].map(median)));
}

/**
 * Fits scale, offset and any free term by reweighted least squares. Each round has a noise level of its own, so its
 * cost is the logarithm of its mean square residual, and a blocked path weighs little.
 */
export function fitLayout(rounds: readonly RangeSet[], start: Layout, free?: FreeTerm): LayoutFit {
  if (rounds.length === 0) return { layout: start, cost: 0, misfit: 0, change: 0, sd: Infinity };
  const weights = rounds.map((set) => (worthOf(set) * independentOf(rounds)) / rounds.length);
  const bounds = PRIOR.max.map((max, k) => (k === 2 ? free?.bounds : undefined) ?? ([-max, max] as const));
  const within = (value: number, k: number): number => clamp(value, ...bounds[k]!);
  let shared = [0, 0, free?.start ?? 0, 0].map(within);
  let layout = withShared(start, free, shared);
  let sd = Infinity;
  const fixes = rounds.map((set) => new RoundFix(set).solve(layout));
  for (let i = 0, moved = Infinity; i < MAX_ITERATIONS && moved > 0.02; i++) {
    const [matrix, vector] = [new Float64Array(SHARED * SHARED), new Float64Array(SHARED)];
    PRIOR.sd.forEach((each, k) => (vector[k] = -shared[k]! * (matrix[k * SHARED + k] = each ** -2)));
    const normal = { matrix, vector, free };
    fixes.forEach((fix, k) => fix.step(layout, normal, weights[k]));
    if (!factorise(matrix, SHARED)) break;
    const column = Float64Array.of(0, 0, 1, 0);
    solveLower(matrix, SHARED, column, 0);
    sd = Math.hypot(...column);
    solveLower(matrix, SHARED, vector, 0);
    solveUpper(matrix, SHARED, vector, 0);
    const next = shared.map((value, k) => within(value + vector[k]!, k));
    moved = sum(next.map((value, k) => Math.abs(value - shared[k]!) * (k === 0 ? 10 : 1)));
    layout = withShared(start, free, (shared = next));
  }
  const squares = fixes.map((fix) => fix.solve(layout).meanSquare);
  // Dividing by the unit keeps the likelihood that of the numbers as they were read. Otherwise shrinking would pay.
  const cost =
    sum(squares.map((square, k) => weights[k]! * Math.log((1 + square / FLOOR ** 2) / layout.unit ** 2))) +
    sum(shared.map((value, k) => (value / PRIOR.sd[k]!) ** 2 / 2));
  return { layout, cost, misfit: worstMisfit(rounds, squares), change: shared[2]!, sd };
}

/** The negative log-likelihood of a layout's shape, or of its mirror image, given the surveyed places of its anchors. */
export function surveyCost({ anchors }: Layout, surveyed: readonly (SurveyedAnchor | undefined)[]): number {
  const pairs = surveyed.flatMap((from, i) => (from ? [{ from, to: anchors[i]! }] : []));
  if (pairs.length === 0) return 0;
  const { residual, mirroredResidual } = fitRigid(pairs);
  return pairs.length * (Math.min(residual, mirroredResidual) / rms(pairs.map(({ from }) => from.sd))) ** 2;
}
