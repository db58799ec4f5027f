import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Point } from '../../model/setup.js';
import { factorise, solveLower, solveUpper } from '../filter/cholesky.js';

/** A measured distance between the anchors numbered `i` and `j`, whose heights differ by `rise`. */
export interface Edge {
  readonly i: number;
  readonly j: number;
  readonly length: number;
  readonly rise: number;
}

/** Anchors seen from above, with the sum of the squared residuals of the distances. */
export interface Layout {
  readonly points: readonly Point[];
  readonly misfit: number;
}

/** Shifting along x and y and turning change no distance. */
export const RIGID_MOTIONS = 3;

const MAX_STEPS = 100;

/** A step that lowers the misfit by less than this share of it ends the fit. */
const SETTLED = 1e-9;

/** Every pair of the numbers below `count`, the smaller first. */
export function pairsOf(count: number): [number, number][] {
  return Array.from({ length: count }, (_, i) => i).flatMap((i, _, all) =>
    all.slice(i + 1).map((j): [number, number] => [i, j]),
  );
}

/** The length that an edge has in a layout. */
export function fittedLength(points: readonly Point[], { i, j, rise }: Edge): number {
  return Math.sqrt((points[i]!.x - points[j]!.x) ** 2 + (points[i]!.y - points[j]!.y) ** 2 + rise ** 2);
}

function layoutOf(points: readonly Point[], edges: readonly Edge[]): Layout {
  const misfit = edges.reduce((total, edge) => total + (edge.length - fittedLength(points, edge)) ** 2, 0);
  return { points, misfit };
}

/** How an edge's length changes with the four coordinates that it depends on, by their place in x0, y0, x1, ... */
export function slopesOf(points: readonly Point[], edge: Edge): [index: number, slope: number][] {
  const { i, j } = edge;
  const length = fittedLength(points, edge) || 1;
  const [x, y] = [(points[i]!.x - points[j]!.x) / length, (points[i]!.y - points[j]!.y) / length];
  return [
    [2 * i, x],
    [2 * i + 1, y],
    [2 * j, -x],
    [2 * j + 1, -y],
  ];
}

function normalEquations(points: readonly Point[], edges: readonly Edge[], damping: number) {
  const n = 2 * points.length;
  const [normal, gradient] = [new Float64Array(n * n), new Float64Array(n)];
  for (let p = 0; p < n; p++) normal[p * n + p] = damping;
  for (const edge of edges) {
    const slopes = slopesOf(points, edge);
    const residual = edge.length - fittedLength(points, edge);
    for (const [p, slope] of slopes) {
      gradient[p]! += slope * residual;
      for (const [q, other] of slopes) normal[p * n + q]! += slope * other;
    }
  }
  return { n, normal, gradient };
}

/** The least-squares layout nearest to a start, by Levenberg's method. */
export function fitLayout(start: readonly Point[], edges: readonly Edge[]): Layout {
  let layout = layoutOf(start, edges);
  let damping = 0.1;
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const { n, normal, gradient: step } = normalEquations(layout.points, edges, damping);
    if (!factorise(normal, n)) break;
    solveLower(normal, n, step, 0);
    solveUpper(normal, n, step, 0);
    const moved = layout.points.map(({ x, y }, k) => ({ x: x + step[2 * k]!, y: y + step[2 * k + 1]! }));
    const next = layoutOf(moved, edges);
    const gain = layout.misfit - next.misfit;
    if (gain > 0) layout = next;
    if (Math.abs(gain) <= SETTLED * (layout.misfit + SETTLED)) break;
    damping = gain > 0 ? Math.max(1e-8, damping / 5) : damping * 10;
  }
  return layout;
}

/** Each anchor's standard error within the layout, in units of that of a distance. */
export function errorGains(points: readonly Point[], edges: readonly Edge[]): number[] {
  const { n, normal } = normalEquations(points, edges, 0);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    Matrix.from1DArray(n, n, normal),
    {
      assumeSymmetric: true,
    },
  );
  return points.map((_, k) => {
    let variance = 0;
    for (let mode = RIGID_MOTIONS; mode < realEigenvalues.length; mode++) {
      const share = eigenvectorMatrix.get(2 * k, mode) ** 2 + eigenvectorMatrix.get(2 * k + 1, mode) ** 2;
      variance += share / Math.max(realEigenvalues[mode]!, Number.EPSILON);
    }
    return Math.sqrt(variance);
  });
}
