import type { Strip } from '../../../format/court-drawing.js';
import type { HeatMap } from '../../../model/report.js';
import type { Point } from '../../../model/setup.js';

/** A smooth bell over five cells, so that the outlines do not show the grid. */
const BLUR = [1, 4, 6, 4, 1];

/** A cell's place in the grid. */
type Node = readonly [column: number, row: number];

/** Cells in a row of the grid: far more than a map has, so that each node gets its own number. */
const STRIDE = 2 ** 24;

const keyOf = ([column, row]: Node): number => column * STRIDE + row;

type Field = ReadonlyMap<number, { readonly node: Node; value: number }>;

/** The maps' blurred sum, on a grid with cells of `size`. */
function blurred(maps: readonly HeatMap[], size: number): Field {
  const field = new Map<number, { node: Node; value: number }>();
  for (const { x, y, seconds } of maps.flatMap(({ cells }) => cells)) {
    for (const [i, across] of BLUR.entries()) {
      for (const [j, along] of BLUR.entries()) {
        const node = [Math.floor(x / size) + i - 2, Math.floor(y / size) + j - 2] as const;
        const cell = field.get(keyOf(node)) ?? { node, value: 0 };
        cell.value += seconds * across * along;
        field.set(keyOf(node), cell);
      }
    }
  }
  return field;
}

/** The value above which the cells hold a share of the total. */
function levelHolding(descending: readonly number[], share: number): number {
  let left = share * descending.reduce((total, value) => total + value, 0);
  const last = descending.find((value) => (left -= value) <= 0) ?? 0;
  return (last + (descending.find((value) => value < last) ?? 0)) / 2;
}

/** Counter-clockwise from +x. */
const STEPS: readonly Node[] = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

function step([column, row]: Node, direction: number): Node {
  const [right, up] = STEPS[direction % 4] ?? [0, 0];
  return [column + right, row + up];
}

/** Walks round every patch of cells above a level, and notes where the level is crossed on each way out. */
function outlines(field: Field, level: number, size: number): Strip[] {
  const valueAt = (node: Node): number => field.get(keyOf(node))?.value ?? 0;
  const inside = (node: Node): boolean => valueAt(node) > level;
  const seen = new Set<number>();

  function walk(node: Node, out: number): Point[] {
    const loop: Point[] = [];
    while (!seen.has(keyOf(node) * 4 + out)) {
      seen.add(keyOf(node) * 4 + out);
      const beyond = step(node, out);
      const part = (valueAt(node) - level) / (valueAt(node) - valueAt(beyond));
      const at = (axis: 0 | 1): number => (node[axis] + 0.5 + part * (beyond[axis] - node[axis])) * size;
      loop.push({ x: at(0), y: at(1) });
      const [ahead, diagonal] = [step(node, out + 1), step(beyond, out + 1)];
      if (!inside(ahead)) out = (out + 1) % 4;
      else if (inside(diagonal)) [node, out] = [diagonal, (out + 3) % 4];
      else node = ahead;
    }
    return loop;
  }

  return [...field.values()]
    .filter(({ node }) => inside(node))
    .flatMap(({ node }) => STEPS.map((_, out) => (inside(step(node, out)) ? [] : walk(node, out))))
    .flatMap((loop) => (loop[0] ? [[...loop, loop[0]]] : []));
}

/** For each share of the time, the closed outlines of the smallest part of the floor that holds it. */
export function heatContours(maps: readonly HeatMap[], shares: readonly number[]): Strip[][] {
  const size = Math.max(...maps.map(({ cellSize }) => cellSize));
  const field = blurred(maps, size);
  const descending = [...field.values()].map(({ value }) => value).sort((a, b) => b - a);
  return shares.map((share) => outlines(field, levelHolding(descending, share), size));
}
