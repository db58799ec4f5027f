import { distanceBetween } from '../../model/area.js';
import { InputError } from '../../model/errors.js';
import type { Point } from '../../model/setup.js';
import type { SurveyAnchor } from '../../model/survey.js';
import { sum } from '../statistics.js';
import { pairsOf, type Layout } from './network.js';
import { centroid, placeBothWays, type Placed, type Tie } from './place.js';
import { SIGNIFICANT } from './wrong-distances.js';

/** What picks one of the layouts that fit the distances. */
export interface Preferences {
  readonly anchors: readonly SurveyAnchor[];
  /** Metres: the standard deviation of a distance. */
  readonly noise: number;
  /** What the anchors are expected to stand round. */
  readonly centre: Point | undefined;
  readonly image: 'usual' | 'mirrored';
}

/** One layout, and what was left open. */
export interface Choice extends Placed {
  /** `places`: three or more known places settle it. Otherwise the mirror image fits as well. */
  readonly frame: 'places' | 'two-anchors' | 'own';
  /** The pair that differs most in another layout that fits as well, with its two distances along the floor. */
  readonly fold?: { readonly i: number; readonly j: number; readonly here: number; readonly there: number };
}

/** Metres by which a placing must miss the known places more than another to be ruled out: they may be paced out. */
const PLACE_TOLERANCE = 0.5;

/** Metres by which two layouts must differ in some distance to count as two. */
const DISTINCT = 0.05;

const spanOf = (points: readonly Point[], [i, j]: readonly [number, number]): number =>
  distanceBetween(points[i]!, points[j]!);

/** Without two known places, the first anchor is the origin and the next one not above it lies along x. */
function ownTies(points: readonly Point[], known: readonly Tie[]): [Tie, Tie] {
  const first = known[0] ?? { index: 0, place: { x: 0, y: 0 } };
  const spans = points.map((point) => distanceBetween(point, points[first.index]!));
  const index = spans.findIndex((span) => span >= Math.max(...spans) / 20);
  return [first, { index, place: { x: first.place.x + spans[index]!, y: first.place.y } }];
}

/** Of two mirror images, the one that stands round the centre or, failing that, left of the first two ties. */
function usualFirst(
  images: [Placed, Placed],
  ties: readonly Tie[],
  centre: Point | undefined,
): [Placed, Placed] {
  const [a, b] = [centroid(images[0].points), centroid(images[1].points)];
  const [from, to] = [ties[0]!.place, ties[1]!.place];
  const nearer = centre ? distanceBetween(b, centre) - distanceBetween(a, centre) : 0;
  const lefter = (to.x - from.x) * (a.y - b.y) - (to.y - from.y) * (a.x - b.x);
  return (Math.abs(nearer) > PLACE_TOLERANCE ? nearer : lefter) >= 0 ? images : [images[1], images[0]];
}

function place(points: readonly Point[], { anchors, centre, image }: Preferences): Choice {
  const known = anchors.flatMap((anchor, index) => (anchor.place ? [{ index, place: anchor.place }] : []));
  const ties = known.length >= 2 ? known : ownTies(points, known);
  const images = placeBothWays(points, ties);
  const lead = images[1].miss - images[0].miss;
  if (Math.abs(lead) > PLACE_TOLERANCE) return { ...images[lead > 0 ? 0 : 1], frame: 'places' };
  const [usual, mirrored] = usualFirst(images, ties, centre);
  return { ...(image === 'usual' ? usual : mirrored), frame: ties === known ? 'two-anchors' : 'own' };
}

/** Of the layouts that fit as well as the best, the one that suits the known places, and then the least folded. */
export function chooseLayout(layouts: readonly Layout[], preferences: Preferences): Choice {
  const pairs = pairsOf(preferences.anchors.length);
  const limit = layouts[0]!.misfit + (SIGNIFICANT * preferences.noise) ** 2;
  const placed = layouts
    .filter(({ misfit }) => misfit < limit)
    .map(({ points }) => place(points, preferences));
  const leastMiss = Math.min(...placed.map(({ miss }) => miss));
  const suited = placed.filter(({ miss }) => miss < leastMiss + PLACE_TOLERANCE);
  const openness = ({ points }: Placed): number => sum(pairs.map((pair) => spanOf(points, pair)));
  const chosen = suited.reduce((best, other) => (openness(other) > openness(best) + DISTINCT ? other : best));
  if (chosen.frame === 'places' && preferences.image === 'mirrored') {
    throw new InputError('The known places settle which way round the layout is, so it cannot be mirrored.');
  }

  let fold: Choice['fold'];
  for (const other of suited) {
    for (const [i, j] of pairs) {
      const [here, there] = [spanOf(chosen.points, [i, j]), spanOf(other.points, [i, j])];
      const toBeat = fold ? Math.abs(fold.here - fold.there) : DISTINCT + SIGNIFICANT * preferences.noise;
      if (Math.abs(here - there) > toBeat) fold = { i, j, here, there };
    }
  }
  return { ...chosen, fold };
}
