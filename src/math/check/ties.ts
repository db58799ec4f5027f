/** Separates what all the likeliest explanations agree on from what they do not. */
import { independentOf } from './layout-fit.js';
import { keyOf, type Explanation, type Mistake } from './mistake.js';
import type { RangeSet } from './round-fix.js';
import { LAYOUT_GAIN, TIE } from './search.js';

/** The most causes that one finding names. */
const MAX_RIVALS = 4;

/** What the search has settled. */
export interface Verdict {
  /** Of the explanations that tie, the one that claims least. */
  readonly best: Explanation;
  /** Its mistakes that all of them have. */
  readonly certain: readonly Mistake[];
  /** Its other mistakes, and those that stand in their place. Empty if a harmless fault can stand there. */
  readonly rivals: readonly Mistake[];
}

/** Whether one mistake is the other, or the same for more athletes or sensors. */
function covers(wide: Mistake, narrow: Mistake): boolean {
  const within = (some: readonly string[] = [], all: readonly string[] = []): boolean =>
    some.every((each) => all.includes(each));
  return (
    wide.kind === narrow.kind &&
    wide.axis === narrow.axis &&
    within(narrow.athletes, wide.athletes) &&
    within(narrow.anchors, wide.anchors) &&
    within(narrow.sensors, wide.sensors)
  );
}

const has = ({ mistakes }: Explanation, mistake: Mistake): boolean =>
  mistakes.some((each) => covers(each, mistake));

/** Fits are remembered by what they depend on, so two ways to the same set-up share them. */
const isSame = (a: Explanation, b: Explanation): boolean =>
  a.layout === b.layout && a.chairs.every((fit, i) => fit === b.chairs[i]);

const differInSwaps = (a: Explanation, b: Explanation): boolean =>
  a.mistakes.length === b.mistakes.length &&
  a.mistakes.some((each) => each.kind === 'anchors-swapped') &&
  a.mistakes.every((each) => each.kind === 'anchors-swapped' || has(b, each));

/** Takes explanations with the likeliest first. */
export function settle(explanations: readonly Explanation[], rounds: readonly RangeSet[]): Verdict {
  const first = explanations[0]!;
  // Two swaps can give nearly one shape, turned round. Tape errors and biases must not choose between them.
  const marginOf = (each: Explanation): number =>
    TIE +
    (differInSwaps(first, each) && differInSwaps(each, first) ? LAYOUT_GAIN * independentOf(rounds) : 0);
  const ties = explanations
    .filter((each) => each.score < first.score + marginOf(each))
    .filter((each, i, all) => all.findIndex((other) => isSame(each, other)) === i);
  const best = ties.reduce((wide, each) =>
    each.mistakes.every((mistake) => has(wide, mistake)) ? each : wide,
  );
  const certain = best.mistakes.filter((mistake) => ties.every((tie) => has(tie, mistake)));
  const others = ties.filter((tie) => best.mistakes.some((mistake) => !has(tie, mistake)));
  const choices = [best, ...others].map(({ mistakes }) =>
    mistakes.filter((each) => each.kind !== 'range-bias' && !certain.some((sure) => covers(each, sure))),
  );
  if (choices.some((choice) => choice.length === 0)) return { best, certain, rivals: [] };
  return {
    best,
    certain,
    rivals: [...new Map(choices.flat().map((each) => [keyOf(each), each])).values()].slice(0, MAX_RIVALS),
  };
}
