/** A beam search for the few mistakes that explain the evidence best. */
import { sum } from '../statistics.js';
import { chairMistakes } from './chair-mistakes.js';
import { independentOf } from './layout-fit.js';
import { anchorSwaps, layoutMistakes } from './layout-mistakes.js';
import type { Hypothesis, Likelihood } from './likelihood.js';
import { PENALTY, keyOf, type Explanation, type Mistake } from './mistake.js';

/** Explanations that are carried on at each step, and the most steps. */
const BEAM = 4;
const MAX_STEPS = 16;
/** Explanations whose scores differ by less than this cannot be told apart. */
export const TIE = 7;
/** Metres of misfit, and of offset in all ranges, below which a layout is not searched. */
const SOUND_LAYOUT = { misfit: 0.18, offset: 0.4 };
/** Metres of misfit at which a coordinate may be too far off for a fit that starts from it. */
const FAR_OFF = 1;
/** What a change to the layout must gain for each round: a third of the mean square. Blocked paths can feign less. */
export const LAYOUT_GAIN = 0.4;

/** A computation that pauses often, so that a live run can spread it out. */
export type Pausing<T> = Generator<undefined, T>;

const penaltyOf = (mistakes: readonly Mistake[]): number => sum(mistakes.map(({ penalty }) => penalty));
const byScore = (a: { score: number }, b: { score: number }): number => a.score - b.score;

/** Blocked paths make ranges long, so they hardly feign that several anchors are lower than is given. */
function gainNeeded({ kind, anchors = [], given = NaN, value = NaN }: Mistake): number {
  if (kind === 'range-bias') return 0;
  return kind === 'anchor-height' && anchors.length > 1 && value < given ? LAYOUT_GAIN / 2 : LAYOUT_GAIN;
}

/** Fits the set-up with some mistakes corrected. Chairs that the last of them leaves alone are taken from `parent`. */
export function* explain(
  likelihood: Likelihood,
  mistakes: readonly Mistake[],
  parent?: Explanation,
): Pausing<Explanation> {
  const { setup } = likelihood.evidence;
  const given: Hypothesis = { setup, corrections: [], mirrored: false, delays: new Map(), biases: new Map() };
  const hypothesis = mistakes.reduce((each, { apply }) => apply(each), given);
  const layout = parent?.layout ?? likelihood.layout(hypothesis);
  const touched = mistakes.at(-1)?.athletes ?? [];
  const chairs = [];
  for (const [index, { id }] of setup.athletes.entries()) {
    const known = touched.length === 0 || touched.includes(id) ? undefined : parent?.chairs[index];
    chairs.push(known ?? likelihood.chair(hypothesis, layout, index));
    if (!known) yield;
  }
  const score = layout.cost + sum(chairs.map(({ cost }) => cost)) + penaltyOf(mistakes);
  return { mistakes, hypothesis, layout, chairs, score };
}

type Step = Pick<Explanation, 'mistakes' | 'score'>;

/** The candidates that make the ranges fit better than in `parent`, scored by the ranges alone. */
function* layoutSteps(
  likelihood: Likelihood,
  { mistakes, hypothesis, layout }: Explanation,
  candidates: Iterable<Mistake | undefined>,
  mayBeMirrored: boolean,
): Pausing<Step[]> {
  const steps: Step[] = [];
  for (const mistake of candidates) {
    yield;
    if (!mistake) continue;
    const others = mistakes.filter(
      (each) => each.kind !== 'anchor-coordinate' || keyOf(each) !== keyOf(mistake),
    );
    const { cost } = likelihood.layout(mistake.apply(hypothesis));
    const isMirror = mayBeMirrored && mistake.kind === 'anchors-swapped' && cost < layout.cost + TIE;
    const needed =
      others.length < mistakes.length
        ? 0
        : Math.max(mistake.penalty, gainNeeded(mistake) * independentOf(likelihood.rounds));
    const next = [...others, mistake];
    if (isMirror || cost + needed < layout.cost)
      steps.push({ mistakes: next, score: cost + penaltyOf(next) });
  }
  return steps;
}

/** The explanations with one mistake more, or one fewer, that are better than `parent`. */
function* improvements(likelihood: Likelihood, parent: Explanation): Pausing<Explanation[]> {
  const { mistakes, hypothesis, layout } = parent;
  const found: Explanation[] = [];
  for (const mistake of chairMistakes(likelihood, parent)) {
    if (mistake) found.push(yield* explain(likelihood, [...mistakes, mistake], parent));
    yield;
  }

  // In a symmetric layout, a swap that leaves the ranges as they fit is a mirror image.
  const mayBeMirrored = found.some(
    ({ hypothesis: { mirrored }, score }) => mirrored !== hypothesis.mirrored && score < parent.score,
  );
  const isDoubtful =
    layout.misfit > SOUND_LAYOUT.misfit || Math.abs(layout.layout.offset) > SOUND_LAYOUT.offset;
  const among = (candidates: Iterable<Mistake | undefined>): Pausing<Step[]> =>
    layoutSteps(likelihood, parent, candidates, mayBeMirrored);
  let layouts = yield* among(
    isDoubtful ? layoutMistakes(likelihood, parent, 'near') : mayBeMirrored ? anchorSwaps(likelihood) : [],
  );
  // A fit can stop at a local minimum, so no anchor is blamed before each has been tried from afar.
  const blames = layouts.some((step) => step.mistakes.at(-1)!.kind !== 'range-bias');
  if (isDoubtful && (blames || layout.misfit > FAR_OFF))
    layouts = yield* among(layoutMistakes(likelihood, parent, 'wide'));
  for (const each of layouts.sort(byScore).slice(0, 2 * BEAM))
    found.push(yield* explain(likelihood, each.mistakes));

  for (let i = 0; i < mistakes.length - 1; i++)
    found.push(yield* explain(likelihood, mistakes.toSpliced(i, 1)));
  return found.filter(({ score }) => score < parent.score);
}

/** Every explanation that was found to improve on another, and the set-up as it is given: the likeliest first. */
export function* search(likelihood: Likelihood): Pausing<Explanation[]> {
  const nameOf = ({ mistakes }: Explanation): string => mistakes.map(keyOf).sort().join();
  let frontier = [yield* explain(likelihood, [])];
  const seen = new Map(frontier.map((each) => [nameOf(each), each]));
  let best = frontier[0]!.score;
  for (let step = 0; step < MAX_STEPS && frontier.length > 0; step++) {
    const found: Explanation[] = [];
    for (const parent of frontier) found.push(...(yield* improvements(likelihood, parent)));
    const fresh = found.sort(byScore).filter((each) => {
      const isNew = each.score < (seen.get(nameOf(each))?.score ?? Infinity) - 1;
      return isNew && seen.set(nameOf(each), each);
    });
    const top = fresh[0]?.score ?? Infinity;
    frontier = top < best + PENALTY.plain ? fresh.slice(0, BEAM) : [];
    best = Math.min(best, top);
  }
  return [...seen.values()].sort(byScore);
}
