/** Where each unknown of the pose graph is in one flat array. */
import type { Point } from '../../../model/setup.js';
import type { Drive, Placement } from './drives.js';

/** The unknowns, in order: those of the radio, then those of each anchor, of each chair, and x, y and heading of each node. */
export const [RANGE_BIAS, RANGE_SCALE, LOG_RANGE_BIAS, RADIO_SIZE] = [0, 1, 2, 3];
export const [X, Y, ANCHOR_BIAS, ANCHOR_SIZE] = [0, 1, 2, 3];
export const [
  SPEED_SCALE,
  DISTANCE_PER_RADIAN,
  YAW_BIAS,
  YAW_SCALE,
  YAW_PER_METRE,
  TIME_OFFSET,
  TAG_BIAS,
  TAG_AHEAD,
] = [0, 1, 2, 3, 4, 5, 6, 7];
export const [HEADING, NODE_SIZE] = [2, 3];

/** Standard deviations before any data, in SI units. A typed wheel radius is less sure than ready-made odometry. */
export const PRIORS = {
  rangeBias: 0.3,
  logRangeBias: 0.05,
  anchorBias: 0.05,
  wheelRadius: 0.025,
  odometry: 0.015,
};

/** The same for a chair's unknowns after its speed scale. */
export const CHAIR_PRIORS = [0.03, 0.02, 0.03, 0.03, 0.1, 0.05, 0.1];
export const CHAIR_SIZE = 1 + CHAIR_PRIORS.length;

/** A drive, with the index of its chair's unknowns and of its first node's. */
export interface Chain {
  readonly drive: Drive;
  readonly chair: number;
  readonly start: number;
}

export const anchorAt = (anchor: number): number => RADIO_SIZE + ANCHOR_SIZE * anchor;

export const pointAt = (values: Float64Array, at: number): Point => ({
  x: values[at + X]!,
  y: values[at + Y]!,
});

export const poseAt = (values: Float64Array, at: number): Placement => ({
  x: values[at + X]!,
  y: values[at + Y]!,
  heading: values[at + HEADING]!,
});
