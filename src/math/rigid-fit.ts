import type { TrackPoint } from '../model/pose.js';
import type { Point } from '../model/setup.js';
import { wrapAngle } from '../model/units.js';
import { mean, rms } from './statistics.js';

/** A turn about the origin, in radians counter-clockwise, and then a shift, in metres. */
export interface RigidTransform extends Point {
  readonly rotation: number;
}

/** The best transform, and the figures that say whether to trust it. All are root mean squares in metres. */
export interface RigidFit extends RigidTransform {
  /** What is left between the pairs. */
  readonly residual: number;
  /** What would be left if a mirror image were fitted instead. */
  readonly mirroredResidual: number;
  /** How far the `from` points lie from their centre. Points that lie close together say little of the rotation. */
  readonly spread: number;
}

/** The same place in two frames. */
export interface PointPair {
  readonly from: Point;
  readonly to: Point;
}

export const centreOf = (points: readonly Point[]): Point => ({
  x: mean(points.map(({ x }) => x)),
  y: mean(points.map(({ y }) => y)),
});

/** The transform that brings `from` closest to `to` by least squares: Procrustes' closed form in the plane. */
export function fitRigid(pairs: readonly PointPair[]): RigidFit {
  const a = centreOf(pairs.map(({ from }) => from));
  const b = centreOf(pairs.map(({ to }) => to));
  let [xx, xy, yx, yy] = [0, 0, 0, 0];
  for (const { from, to } of pairs) {
    xx += (from.x - a.x) * (to.x - b.x);
    xy += (from.x - a.x) * (to.y - b.y);
    yx += (from.y - a.y) * (to.x - b.x);
    yy += (from.y - a.y) * (to.y - b.y);
  }
  const spread = rms(pairs.map(({ from }) => Math.hypot(from.x - a.x, from.y - a.y)));
  const otherSpread = rms(pairs.map(({ to }) => Math.hypot(to.x - b.x, to.y - b.y)));
  const leftAfter = (agreement: number): number =>
    Math.sqrt(Math.max(0, spread ** 2 + otherSpread ** 2 - (2 * agreement) / pairs.length));
  const rotation = Math.atan2(xy - yx, xx + yy);
  const turned = turn(a, rotation);
  return {
    rotation,
    x: b.x - turned.x,
    y: b.y - turned.y,
    residual: leftAfter(Math.hypot(xx + yy, xy - yx)),
    mirroredResidual: leftAfter(Math.hypot(xx - yy, xy + yx)),
    spread,
  };
}

function turn({ x, y }: Point, rotation: number): Point {
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  return { x: x * cos - y * sin, y: x * sin + y * cos };
}

/** A place in the other frame. */
export function transformPlace(place: Point, { rotation, x, y }: RigidTransform): Point {
  const turned = turn(place, rotation);
  return { x: turned.x + x, y: turned.y + y };
}

/** A point of a track in the other frame, heading and all. */
export function transformPoint(point: TrackPoint, by: RigidTransform): TrackPoint {
  const heading = point.heading === undefined ? undefined : wrapAngle(point.heading + by.rotation);
  return { time: point.time, athlete: point.athlete, ...transformPlace(point, by), heading };
}
