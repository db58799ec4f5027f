/** Finds the layout that fits best, in any frame: the least squares has local minima, so it is begun several times. */
import { distanceBetween } from '../../../model/area.js';
import { fitRigid, type PointPair } from '../../rigid-fit.js';
import {
  firstLayouts,
  placeAnchor,
  rangesByAnchor,
  type Layout,
  type SurveyProblem,
} from './place-anchors.js';
import { placeDrive } from './place-drive.js';
import { PoseGraph } from './pose-graph.js';

/** The standard deviation of the range scale: of a sound radio, and of one that may be out of calibration. */
export const RANGE_SCALE = { sound: 0.003, unknown: 0.1 };

/** The share of a survey that is done when the search ends. */
export const SEARCH_SHARE = 0.8;

/** How often a start may add anchors, or move them to a better place, and be solved again. */
const MOST_ROUNDS = 6;

/** The anchors that have a place in both layouts. */
export function pairsOf(from: Layout, to: Layout): PointPair[] {
  return from.flatMap((point, k) => (point && to[k] ? [{ from: point, to: to[k] }] : []));
}

/** Where the graph's tracks alone put each anchor. */
export function layoutFromTracks(graph: PoseGraph, { anchorCount, tolerance }: SurveyProblem): Layout {
  const { bias, scale } = graph.calibration;
  const lists = rangesByAnchor(
    anchorCount,
    graph.tracks.map(({ drive, track }) => [drive.ranges, track]),
  );
  return lists.map((list) =>
    placeAnchor(
      list.map((from) => ({ ...from, range: (from.range - bias) / (1 + scale) })),
      tolerance,
    ),
  );
}

function* grow(
  problem: SurveyProblem,
  first: Layout,
  progress: number,
): Generator<number, PoseGraph | undefined> {
  const { drives, tolerance } = problem;
  let layout = first;
  for (let round = 1; ; round++) {
    const tracks = drives.map((drive) => placeDrive(drive, layout, tolerance));
    if (!tracks.some(Boolean)) return undefined;
    const graph = new PoseGraph(problem, layout, tracks);
    if (!(yield* graph.solve({ rangeScale: RANGE_SCALE.unknown, precision: tolerance / 30 }, progress)))
      return undefined;
    const [fitted, anew] = [graph.layout, layoutFromTracks(graph, problem)];
    const isNews = anew.map(
      (point, k) => point && (!fitted[k] || distanceBetween(point, fitted[k]) > 3 * tolerance),
    );
    if (round === MOST_ROUNDS || !isNews.some(Boolean)) return graph;
    layout = fitted.map((point, k) => (isNews[k] ? anew[k] : point));
  }
}

const placedIn = (graph: PoseGraph): number => graph.layout.filter(Boolean).length;

/** The best fit that was found, and a different layout that fits as well, if a start led to one. */
export interface Found {
  readonly graph: PoseGraph;
  readonly rival: PoseGraph | undefined;
}

/** Fits that differ by less log-likelihood for each range are as good as each other. */
const AS_GOOD = 0.02;

/** Stops as soon as a second start confirms the best layout. Yields the share that is done. */
export function* search(problem: SurveyProblem, known: Layout): Generator<number, Found | undefined> {
  const starts = [...(known.filter(Boolean).length >= 3 ? [known] : []), ...firstLayouts(problem)];
  const graphs: PoseGraph[] = [];
  const isAlike = (a: PoseGraph, b: PoseGraph): boolean =>
    fitRigid(pairsOf(a.layout, b.layout)).residual < problem.tolerance;
  for (const [index, start] of starts.entries()) {
    const grown = yield* grow(problem, start, (SEARCH_SHARE * index) / starts.length);
    if (grown) graphs.push(grown);
    const [best, second] = graphs.sort((a, b) => placedIn(b) - placedIn(a) || b.fit - a.fit);
    if (best && second && placedIn(second) === placedIn(best) && isAlike(best, second)) break;
  }
  const [graph, ...others] = graphs;
  if (!graph) return undefined;
  return {
    graph,
    rival: others.find(
      (other) =>
        placedIn(other) === placedIn(graph) && other.fit > graph.fit - AS_GOOD && !isAlike(graph, other),
    ),
  };
}
