import type { VectorSeries } from '../../model/imu-log.js';
import type { Point3 } from '../../model/setup.js';

export const dot = (a: Point3, b: Point3): number => a.x * b.x + a.y * b.y + a.z * b.z;

export const lengthOf = (a: Point3): number => Math.sqrt(dot(a, a));

export const scaled = ({ x, y, z }: Point3, factor: number): Point3 => ({
  x: x * factor + 0,
  y: y * factor + 0,
  z: z * factor + 0,
});

export const vectorAt = ({ x, y, z }: VectorSeries, i: number): Point3 => ({ x: x[i]!, y: y[i]!, z: z[i]! });
