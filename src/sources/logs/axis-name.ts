import { requireOneOf } from '../../model/errors.js';
import type { Point3 } from '../../model/setup.js';
import type { GyroAxis } from '../live/options.js';

const VECTORS: Readonly<Record<GyroAxis, Point3>> = {
  x: { x: 1, y: 0, z: 0 },
  y: { x: 0, y: 1, z: 0 },
  z: { x: 0, y: 0, z: 1 },
  '-x': { x: -1, y: 0, z: 0 },
  '-y': { x: 0, y: -1, z: 0 },
  '-z': { x: 0, y: 0, z: -1 },
};

export const AXIS_NAMES = Object.keys(VECTORS) as readonly GyroAxis[];

/** The unit vector of a named axis. Refuses any other name, as a config file is not type-checked. */
export function axisVector(name: GyroAxis): Point3 {
  requireOneOf('An axis', name, AXIS_NAMES);
  return VECTORS[name];
}

/** The named axis that is nearest to a unit vector, and the radians between them. */
export function nearestAxis({ x, y, z }: Point3): { name: GyroAxis; angle: number } {
  const cosine = (name: GyroAxis): number => VECTORS[name].x * x + VECTORS[name].y * y + VECTORS[name].z * z;
  const name = AXIS_NAMES.reduce((best, other) => (cosine(other) > cosine(best) ? other : best));
  return { name, angle: Math.acos(Math.min(1, cosine(name))) };
}
