import { distanceBetween } from '../../model/area.js';
import type { Point } from '../../model/setup.js';
import { mean, rms } from '../statistics.js';

/** The anchor with this number stands at this place. */
export interface Tie {
  readonly index: number;
  readonly place: Point;
}

/** A layout in the court's frame. `miss` is the RMS distance in metres from the tied anchors to their places. */
export interface Placed {
  readonly points: readonly Point[];
  readonly miss: number;
}

export function centroid(points: readonly Point[]): Point {
  return { x: mean(points.map(({ x }) => x)), y: mean(points.map(({ y }) => y)) };
}

function shiftAndTurn(points: readonly Point[], ties: readonly Tie[]): Placed {
  const from = centroid(ties.map(({ index }) => points[index]!));
  const to = centroid(ties.map(({ place }) => place));
  const centred = points.map(({ x, y }) => ({ x: x - from.x, y: y - from.y }));
  let [along, across] = [0, 0];
  for (const { index, place } of ties) {
    const { x, y } = centred[index]!;
    along += x * (place.x - to.x) + y * (place.y - to.y);
    across += x * (place.y - to.y) - y * (place.x - to.x);
  }
  const angle = Math.atan2(across, along);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const moved = centred.map(({ x, y }) => ({ x: to.x + cos * x - sin * y, y: to.y + sin * x + cos * y }));
  return { points: moved, miss: rms(ties.map(({ index, place }) => distanceBetween(moved[index]!, place))) };
}

/** A layout and its mirror image, each shifted and turned to fit two or more ties as well as it can. */
export function placeBothWays(points: readonly Point[], ties: readonly Tie[]): [Placed, Placed] {
  const image = points.map(({ x, y }) => ({ x, y: -y }));
  return [shiftAndTurn(points, ties), shiftAndTurn(image, ties)];
}
