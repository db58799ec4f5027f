import type { CourtName, Point, Venue } from './setup.js';

/** An upright rectangle on the floor, in metres. */
export interface Area {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
}

/** Metres between the outer lines. Tennis is the doubles court. */
export const COURT_SIZES: Readonly<Record<CourtName, { readonly length: number; readonly width: number }>> = {
  basketball: { length: 28, width: 15 },
  rugby: { length: 28, width: 15 },
  tennis: { length: 23.77, width: 10.97 },
};

/** The smallest area that holds all the points. */
export function areaAround(points: Iterable<Point>): Area {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    minX = Math.min(minX, x);
    minY = Math.min(minY, y);
    maxX = Math.max(maxX, x);
    maxY = Math.max(maxY, y);
  }
  return { minX, minY, maxX, maxY };
}

/** The court or, without one, the area that the anchors span. */
export function playingArea({ court, anchors }: Venue): Area {
  if (court === undefined) return areaAround(anchors);
  const { length, width } = COURT_SIZES[court];
  return { minX: 0, minY: 0, maxX: length, maxY: width };
}

/** Metres in the plane. */
export const distanceBetween = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/** Metres from a point to the nearest part of an area: 0 inside it. */
export function distanceOutside(area: Area, { x, y }: Point): number {
  return Math.hypot(Math.max(area.minX - x, 0, x - area.maxX), Math.max(area.minY - y, 0, y - area.maxY));
}
