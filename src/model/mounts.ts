import type { Point3 } from './setup.js';

export const AXIS_NAMES = ['x', 'y', 'z', '+x', '+y', '+z', '-x', '-y', '-z'] as const;

/** A direction in a sensor's own axes: one of those axes, or a vector of any length but zero. */
export type SensorDirection = (typeof AXIS_NAMES)[number] | readonly [x: number, y: number, z: number];

/** How an IMU sits on the frame. */
export interface FrameMount {
  readonly up: SensorDirection;
  /** Default: the tracker finds it. */
  readonly forward?: SensorDirection;
}

/** How an IMU sits on a wheel. */
export interface WheelMount {
  /** Along the axle, away from the chair. */
  readonly outward: SensorDirection;
}

/** How a chair's IMUs are mounted. What is left out is found from the data, and what is given is refined by them. */
export interface Mounts {
  readonly frame?: FrameMount;
  readonly left?: WheelMount;
  readonly right?: WheelMount;
}

/** The unit vector of a direction. Its parts are NaN for a zero vector. */
export function unitVectorOf(direction: SensorDirection): Point3 {
  if (typeof direction !== 'string') {
    const [x, y, z] = direction;
    const length = Math.hypot(x, y, z);
    return { x: x / length, y: y / length, z: z / length };
  }
  const sign = direction.startsWith('-') ? -1 : 1;
  const part = (name: string): number => (direction.endsWith(name) ? sign : 0);
  return { x: part('x'), y: part('y'), z: part('z') };
}

/** What makes these mounts impossible, as the end of a sentence, or undefined. */
export function mountsProblem({ frame, left, right }: Mounts): string | undefined {
  const directions = [frame?.up, frame?.forward, left?.outward, right?.outward];
  if (directions.some((direction) => direction && Number.isNaN(unitVectorOf(direction).x)))
    return 'a direction must not be [0, 0, 0]';
  if (!frame?.forward) return undefined;
  const [up, forward] = [unitVectorOf(frame.up), unitVectorOf(frame.forward)];
  const cosine = up.x * forward.x + up.y * forward.y + up.z * forward.z;
  return Math.abs(cosine) > Math.SQRT1_2 ? '"up" and "forward" must be about at right angles' : undefined;
}
