import { RIGID_MOTIONS, fitLayout, fittedLength, type Edge, type Layout } from './network.js';
import { bracesNeeded } from './rigidity.js';
import { firstGuess, searchLayouts } from './search.js';

/** What checking the distances against each other found. */
export interface Screening<E extends Edge> {
  readonly kept: readonly E[];
  /** The layouts that the kept distances lead to, best first. */
  readonly layouts: readonly Layout[];
  /** Where the kept distances disagree: those of which any one, left out, would end that. */
  readonly suspects: readonly E[];
}

/** Standard deviations past which a disagreement is not noise. */
export const SIGNIFICANT = 3;

/** Only the distances with the largest residuals are tried. This many covers all those of six anchors. */
const CANDIDATES = 15;

/** More wrong distances than this say that the noise was set too low. */
const MOST_WRONG = 3;

/** How many distances there are beyond those that fix the layout. */
export function spareDistances(count: number, edges: readonly Edge[]): number {
  return edges.length - (2 * count - RIGID_MOTIONS);
}

/** Whether noise explains a misfit. The root of a chi-square is about normal, with a variance of a half. */
export function isConsistent(misfit: number, spare: number, noise: number): boolean {
  return Math.sqrt(misfit) / noise < Math.sqrt(spare) + SIGNIFICANT * Math.SQRT1_2;
}

/** The misfit that is left without each of the likeliest culprits, least first. */
function leaveOneOut<E extends Edge>(layouts: readonly Layout[], edges: readonly E[]) {
  const { points } = layouts[0]!;
  const residual = (edge: E): number => Math.abs(edge.length - fittedLength(points, edge));
  const likeliest = edges.toSorted((a, b) => residual(b) - residual(a)).slice(0, CANDIDATES);
  const trials = likeliest.flatMap((edge) => {
    const rest = edges.filter((other) => other !== edge);
    if (bracesNeeded(points.length, rest).length > 0) return [];
    const fits = [points, firstGuess(points.length, rest)].map((start) => fitLayout(start, rest).misfit);
    return [{ edge, rest, misfit: Math.min(...fits) }];
  });
  return trials.sort((a, b) => a.misfit - b.misfit);
}

/**
 * Leaves out distances that the others contradict, but only where that makes the rest agree and no other choice
 * does nearly as well. Four anchors with all six distances show that one is wrong; it takes five to show which.
 */
export function screenDistances<E extends Edge>(
  count: number,
  edges: readonly E[],
  noise: number,
  allowance = MOST_WRONG,
): Screening<E> {
  const layouts = searchLayouts(count, edges);
  const spare = spareDistances(count, edges);
  const asTheyAre = { kept: edges, layouts, suspects: [] };
  if (allowance === 0 || isConsistent(layouts[0]!.misfit, spare, noise)) return asTheyAre;

  const trials = leaveOneOut(layouts, edges);
  const [best] = trials;
  if (!best) return asTheyAre;
  const variance = Math.max(noise ** 2, best.misfit / Math.max(1, spare - 1));
  const curing = isConsistent(best.misfit, spare - 1, noise);
  const rivals = trials.filter(({ misfit }) => misfit - best.misfit < SIGNIFICANT * variance);
  if (curing && rivals.length > 1) return { ...asTheyAre, suspects: rivals.map(({ edge }) => edge) };

  const without = screenDistances(count, best.rest, noise, allowance - 1);
  const left = spareDistances(count, without.kept);
  const { misfit } = without.layouts[0]!;
  // Where all distances are noisier than stated, leaving out the worst few can make the rest agree by luck.
  const standsOut = layouts[0]!.misfit / spare > (SIGNIFICANT ** 2 * misfit) / Math.max(1, left);
  return standsOut && isConsistent(misfit, left, noise) && (curing || left > 1) ? without : asTheyAre;
}
