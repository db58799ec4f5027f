import { InputError } from '../../model/errors.js';
import type { Anchor } from '../../model/setup.js';
import type { SurveyDistance } from '../../model/survey.js';
import { chooseLayout, type Choice, type Preferences } from './choose.js';
import { errorGains, fittedLength } from './network.js';
import { edgesOf, type MeasuredEdge } from './readings.js';
import { bracesNeeded } from './rigidity.js';
import { SIGNIFICANT, isConsistent, screenDistances, spareDistances } from './wrong-distances.js';

/** Options of `surveyAnchors`. Every distance is between two of the anchors. */
export interface SurveyOptions extends Preferences {
  readonly distances: readonly SurveyDistance[];
}

/** The readings of a pair that agree with each other, beside the distance that the layout gives it. */
export interface SurveyedDistance {
  readonly from: string;
  readonly to: string;
  readonly lines: readonly number[];
  readonly measured: number;
  readonly fitted: number;
  readonly used: boolean;
}

/** Something about a survey that its user should act on. */
export interface SurveyWarning {
  readonly code: 'wrong-distance' | 'disagreement' | 'unchecked' | 'fold' | 'weak-anchor' | 'misplaced';
  readonly message: string;
}

/** Where the anchors are. Lengths are metres. */
export interface Survey {
  /** `sd` is the standard error of the anchor's place among the others. */
  readonly anchors: readonly (Anchor & { readonly sd: number })[];
  readonly distances: readonly SurveyedDistance[];
  readonly frame: Choice['frame'];
  readonly warnings: readonly SurveyWarning[];
}

/** The search grows with the fourth power of this; it then takes some seconds. */
const MOST_ANCHORS = 48;

/** Distances that scatter this many times more than stated give no layout worth having. */
const HOPELESS = 5;

/** Metres of error in an anchor's place that use up all the accuracy that the sport needs. */
const WEAK = 0.2;

/** Pairs that one message lists, and wrong distances that get a message of their own. */
const MOST_LISTED = 8;

const metres = (value: number): string => `${value.toFixed(2)} m`;

function listed(items: readonly string[]): string {
  const more = items.length - MOST_LISTED;
  return items.slice(0, MOST_LISTED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/**
 * Finds anchors from the distances between them and their heights. Refuses distances that leave the layout free to
 * bend or that no layout fits, and warns of whatever else they leave in doubt.
 */
export function surveyAnchors(options: SurveyOptions): Survey {
  const { anchors, noise } = options;
  const count = anchors.length;
  if (count < 3 || count > MOST_ANCHORS) {
    throw new InputError(`A survey takes 3 to ${MOST_ANCHORS} anchors, not ${count}.`);
  }
  const pairName = (i: number, j: number): string => `${anchors[i]!.id} to ${anchors[j]!.id}`;
  const edgeName = ({ i, j, lines }: MeasuredEdge): string => `${pairName(i, j)} (line ${lines[0]!})`;

  const edges = edgesOf(anchors, options.distances, noise);
  const braces = bracesNeeded(count, edges).map(([i, j]) => pairName(i, j));
  if (braces.length > 0) {
    throw new InputError(
      `The layout is not rigid: it can bend with all these distances kept. Also measure ${listed(braces)}.`,
    );
  }

  const standing = edges.filter(({ outvoted }) => !outvoted);
  const { kept, layouts, suspects } = screenDistances(count, standing, noise);
  const { misfit } = layouts[0]!;
  const spare = spareDistances(count, kept);
  const scatter = Math.sqrt(misfit / Math.max(1, spare));
  const warnings: SurveyWarning[] = [];
  if (!isConsistent(misfit, spare, noise)) {
    const cure =
      suspects.length > 0
        ? `One of these is wrong, and the rest cannot tell which: ${listed(suspects.map(edgeName))}. Measure them again, or state a higher noise.`
        : 'Check the distances and heights, or state a higher noise.';
    const message = `The distances disagree by ${metres(scatter)}, where ${noise} m of noise was expected. ${cure}`;
    if (scatter > HOPELESS * noise) throw new InputError(message);
    warnings.push({ code: 'disagreement', message });
  }

  const sd = Math.max(noise, scatter);
  const { points, frame, fold, miss } = chooseLayout(layouts, { ...options, noise: sd });
  const gains = errorGains(points, kept);
  const surveyed = anchors.map(({ id, z }, k) => ({ id, ...points[k]!, z, sd: sd * gains[k]! }));
  const used = new Set(kept);

  for (const edge of edges.filter((each) => !used.has(each)).slice(0, MOST_LISTED)) {
    const message = `${edgeName(edge)} reads ${metres(edge.length)}, but the other distances make it ${metres(fittedLength(points, edge))}. It was left out.`;
    warnings.push({ code: 'wrong-distance', message });
  }
  if (fold) {
    const message = `Part of the layout can be mirrored: ${pairName(fold.i, fold.j)} is ${metres(fold.here)} along the floor here, but ${metres(fold.there)} fits as well. Measure that distance.`;
    warnings.push({ code: 'fold', message });
  }
  if (spare === 0) {
    const message = 'There is no distance to spare, so a wrong one would not show in the residuals.';
    warnings.push({ code: 'unchecked', message });
  }
  const weak = surveyed.filter((anchor) => anchor.sd > Math.max(WEAK, SIGNIFICANT * sd)).map(({ id }) => id);
  if (weak.length > 0) {
    const message = `The distances fix ${listed(weak)} only loosely, because they run nearly in line. Measure across that line too.`;
    warnings.push({ code: 'weak-anchor', message });
  }
  if (miss > Math.max(WEAK, SIGNIFICANT * sd)) {
    const message = `The layout misses the known places by ${metres(miss)}, so it may sit that far off the court. Check their x and y.`;
    warnings.push({ code: 'misplaced', message });
  }

  const distances = edges.map((edge) => ({
    from: anchors[edge.i]!.id,
    to: anchors[edge.j]!.id,
    lines: edge.lines,
    measured: edge.length,
    fitted: fittedLength(points, edge),
    used: used.has(edge),
  }));
  return { anchors: surveyed, distances, frame, warnings };
}
