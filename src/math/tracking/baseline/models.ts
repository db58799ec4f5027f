/** The baseline filter's state and models. */
import type { Point } from '../../../model/setup.js';
import type { StateFunction, MotionModel } from '../../filter/models.js';

export const [X, Y, HEADING, YAW_RATE, YAW_ACCELERATION, SPEED, ACCELERATION] = [
  0, 1, 2, 3, 4, 5, 6,
] as const;

/** Constant acceleration along the heading and in yaw. Set `dt` before each prediction. */
export class ChairModel implements MotionModel {
  readonly reads = [X, Y, HEADING, YAW_RATE, YAW_ACCELERATION, SPEED, ACCELERATION];
  readonly writes = [X, Y, HEADING, YAW_RATE, SPEED];
  readonly size = 5;
  dt = 0;

  evaluate(s: Float64Array, out: Float64Array): void {
    const { dt } = this;
    const distance = (s[SPEED]! + (s[ACCELERATION]! * dt) / 2) * dt;
    const turn = (s[YAW_RATE]! + (s[YAW_ACCELERATION]! * dt) / 2) * dt;
    const midway = s[HEADING]! + turn / 2;
    out[0] = s[X]! + distance * Math.cos(midway);
    out[1] = s[Y]! + distance * Math.sin(midway);
    out[2] = s[HEADING]! + turn;
    out[3] = s[YAW_RATE]! + s[YAW_ACCELERATION]! * dt;
    out[4] = s[SPEED]! + s[ACCELERATION]! * dt;
  }
}

/** A fix measures the antenna, which is at `tag` in the chair's frame. */
export function fixModel(tag: Point): StateFunction {
  return {
    reads: [X, Y, HEADING],
    size: 2,
    evaluate(s, out) {
      const cos = Math.cos(s[HEADING]!);
      const sin = Math.sin(s[HEADING]!);
      out[0] = s[X]! + cos * tag.x - sin * tag.y;
      out[1] = s[Y]! + sin * tag.x + cos * tag.y;
    },
  };
}

/** Measures two states directly. */
export function directModel(first: number, second: number): StateFunction {
  return {
    reads: [first, second],
    size: 2,
    evaluate(s, out) {
      out[0] = s[first]!;
      out[1] = s[second]!;
    },
  };
}

/** The state of a point without a heading: x, y and then these. */
export const [VX, VY] = [2, 3] as const;

/** Constant velocity. Set `dt` before each prediction. */
export class PointModel implements MotionModel {
  readonly reads = [X, Y, VX, VY];
  readonly writes = [X, Y];
  readonly size = 2;
  dt = 0;

  evaluate(s: Float64Array, out: Float64Array): void {
    out[0] = s[X]! + s[VX]! * this.dt;
    out[1] = s[Y]! + s[VY]! * this.dt;
  }
}
