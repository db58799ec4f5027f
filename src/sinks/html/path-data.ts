import type { Point } from '../../model/setup.js';

/**
 * The `d` of an SVG path through the points, lifted where one is undefined. A point that stands alone becomes a
 * dot under round caps. Steps are relative and rounded to `decimals`, which keeps a long track small.
 */
export function pathData(points: Iterable<Point | undefined>, decimals = 1): string {
  const scale = 10 ** decimals;
  let data = '';
  let pen: Point | undefined;
  for (const point of points) {
    const next = point && { x: Math.round(point.x * scale), y: Math.round(point.y * scale) };
    if (next && !pen) data += `M${next.x / scale} ${next.y / scale}l0 0`;
    else if (next && pen && (next.x !== pen.x || next.y !== pen.y))
      data += ` ${(next.x - pen.x) / scale} ${(next.y - pen.y) / scale}`;
    pen = next;
  }
  return data.replaceAll(' -', '-');
}
