import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { distanceBetween } from '../../model/area.js';
import { Random } from '../random.js';
import type { Point } from '../../model/setup.js';
import { fitLayout, pairsOf, type Edge, type Layout } from './network.js';

/** Starts times anchors. Small layouts have the most false minima, and cost the least per start. */
const SEARCH_EFFORT = 400;

/** Classical scaling, with the shortest way along measured distances standing in for each missing one. */
export function firstGuess(count: number, edges: readonly Edge[]): Point[] {
  const apart = Array.from({ length: count }, (_, i) =>
    Array.from({ length: count }, (_, j) => (i === j ? 0 : Infinity)),
  );
  for (const { i, j, length, rise } of edges) {
    apart[i]![j] = apart[j]![i] = Math.sqrt(Math.max(0, length ** 2 - rise ** 2));
  }
  apart.forEach((via, k) => {
    for (const row of apart) row.forEach((direct, j) => (row[j] = Math.min(direct, row[k]! + via[j]!)));
  });
  const products = Matrix.pow(apart, 2).center('row').center('column').mul(-0.5);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(products, {
    assumeSymmetric: true,
  });
  const along = (k: number, mode: number): number =>
    eigenvectorMatrix.get(k, mode) * Math.sqrt(Math.max(0, realEigenvalues[mode]!));
  return apart.map((_, k) => ({ x: along(k, count - 1), y: along(k, count - 2) }));
}

/** A point's mirror image in the line through two others. */
function reflect(point: Point, a: Point, b: Point): Point {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const off = (2 * ((point.y - a.y) * dx - (point.x - a.x) * dy)) / (dx * dx + dy * dy || 1);
  return { x: point.x + off * dy, y: point.y - off * dx };
}

/** Ways in which a layout might fold: a part that hangs on two anchors, or one anchor over its neighbours' line. */
function* folds(points: readonly Point[], edges: readonly Edge[]): Generator<Point[]> {
  const neighbours = points.map((_, k) => [
    ...new Set(edges.flatMap(({ i, j }) => (i === k ? [j] : j === k ? [i] : []))),
  ]);
  const fold = (part: ReadonlySet<number>, a: number, b: number): Point[] =>
    points.map((point, k) => (part.has(k) ? reflect(point, points[a]!, points[b]!) : point));

  for (const [a, b] of pairsOf(points.length)) {
    const part = new Set([[0, 1, 2].find((k) => k !== a && k !== b)!]);
    for (const k of part) for (const next of neighbours[k]!) if (next !== a && next !== b) part.add(next);
    if (part.size < points.length - 2) yield fold(part, a, b);
  }
  for (const [k, around] of neighbours.entries()) {
    if (around.length === points.length - 1) continue;
    const spanOf = ([a, b]: [number, number]): number =>
      distanceBetween(points[around[a]!]!, points[around[b]!]!);
    const [a, b] = pairsOf(around.length).reduce((far, pair) => (spanOf(pair) > spanOf(far) ? pair : far));
    yield fold(new Set([k]), around[a]!, around[b]!);
  }
}

/** The minima of the misfit that seeded starts and folds lead to, best first. The edges make a rigid layout. */
export function searchLayouts(count: number, edges: readonly Edge[]): Layout[] {
  const random = new Random(1);
  const guess = firstGuess(count, edges);
  const size = Math.max(...edges.map(({ length }) => length));
  const starts = Math.ceil(SEARCH_EFFORT / count);
  const byMisfit = (a: Layout, b: Layout): number => a.misfit - b.misfit;
  const found = Array.from({ length: starts }, (_, start) => {
    const shake = (size * start) / starts;
    const shaken = guess.map(({ x, y }) => ({ x: random.normal(x, shake), y: random.normal(y, shake) }));
    return fitLayout(shaken, edges);
  }).sort(byMisfit);
  const folded = Array.from(folds(found[0]!.points, edges), (start) => fitLayout(start, edges));
  return [...found, ...folded].sort(byMisfit);
}
