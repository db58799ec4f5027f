/** The little algebra in space that a rigid body needs. */
export type Vector = readonly [number, number, number];

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const times = (a: Vector, k: number): Vector => [k * a[0], k * a[1], k * a[2]];

export const plus = (a: Vector, b: Vector): Vector => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];

export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** Turns a vector about a unit axis, by Rodrigues' formula. */
export function rotate(a: Vector, axis: Vector, angle: number): Vector {
  const cos = Math.cos(angle);
  return plus(
    plus(times(a, cos), times(cross(axis, a), Math.sin(angle))),
    times(axis, dot(axis, a) * (1 - cos)),
  );
}
