/** The measurements of the pose graph, each with its residual and its derivatives. */
import { wrapAngle } from '../../../model/units.js';
import type { BorderedBand } from './bordered-band.js';
import { toInner, toOuter } from './drives.js';
import type { RangeMixture } from './range-mixture.js';
import {
  ANCHOR_BIAS,
  DISTANCE_PER_RADIAN,
  HEADING,
  LOG_RANGE_BIAS,
  NODE_SIZE,
  RANGE_BIAS,
  RANGE_SCALE,
  SPEED_SCALE,
  TAG_AHEAD,
  TAG_BIAS,
  TIME_OFFSET,
  X,
  Y,
  YAW_BIAS,
  YAW_PER_METRE,
  YAW_SCALE,
  anchorAt,
  pointAt,
  poseAt,
  type Chain,
} from './unknowns.js';

/** The variance that dead reckoning gains for each second, metre and radian: of place in m^2, of heading in rad^2. */
const DRIFT = {
  along: { second: 0.003 ** 2, metre: 0.02 ** 2, radian: 0.01 ** 2 },
  across: { second: 0.003 ** 2, metre: 0.02 ** 2, radian: 0.01 ** 2 },
  heading: { second: 0.002 ** 2, metre: 0.005 ** 2, radian: 0.01 ** 2 },
};

/** M/s and rad/s by which a chair may have moved otherwise while its odometry was missing. */
const UNSEEN_RATE = 1;

/** How many ranges an anchor has, and how many of them are outliers. */
export interface Tally {
  ranges: number;
  outliers: number;
}

/** Adds a drive's steps under Cauchy's loss, which is `limit` deviations wide. Returns their log-likelihood. */
export function addOdometry(
  equations: BorderedBand,
  values: Float64Array,
  { drive: { nodes }, chair, start }: Chain,
  limit: number,
): number {
  let total = 0;
  for (let k = 1; k < nodes.length; k++) {
    const [from, to, a, b] = [nodes[k - 1]!, nodes[k]!, start + NODE_SIZE * (k - 1), start + NODE_SIZE * k];
    const [step, turn, seconds] = [toInner(from, to), to.heading - from.heading, to.time - from.time];
    const add = (
      derivatives: number[],
      residual: number,
      { second, metre, radian }: typeof DRIFT.along,
    ): void => {
      const variance =
        second * seconds +
        metre * (to.path - from.path) +
        radian * Math.abs(turn) +
        (UNSEEN_RATE * (to.missing - from.missing)) ** 2;
      const misfit = residual ** 2 / (variance * limit ** 2);
      equations.add(derivatives, residual, 1 / (variance * (1 + misfit)));
      total -= (limit ** 2 / 2) * Math.log1p(misfit);
    };
    const pose = poseAt(values, a);
    // The residuals are in the odometry's own metres. In true metres, a smaller world would have smaller ones.
    const scale = 1 + values[chair + SPEED_SCALE]!;
    const { x, y } = toInner(pose, pointAt(values, b));
    const [moved, cos, sin] = [
      { x: x / scale, y: y / scale },
      Math.cos(pose.heading) / scale,
      Math.sin(pose.heading) / scale,
    ];
    add(
      [
        b + X,
        cos,
        b + Y,
        sin,
        a + X,
        -cos,
        a + Y,
        -sin,
        a + HEADING,
        moved.y,
        chair + SPEED_SCALE,
        -moved.x / scale,
        chair + DISTANCE_PER_RADIAN,
        -turn,
      ],
      step.x + values[chair + DISTANCE_PER_RADIAN]! * turn - moved.x,
      DRIFT.along,
    );
    add(
      [
        b + X,
        -sin,
        b + Y,
        cos,
        a + X,
        sin,
        a + Y,
        -cos,
        a + HEADING,
        -moved.x,
        chair + SPEED_SCALE,
        -moved.y / scale,
      ],
      step.y - moved.y,
      DRIFT.across,
    );
    const correction =
      values[chair + YAW_BIAS]! * seconds +
      values[chair + YAW_SCALE]! * turn +
      values[chair + YAW_PER_METRE]! * step.x;
    add(
      [
        b + HEADING,
        1,
        a + HEADING,
        -1,
        chair + YAW_BIAS,
        -seconds,
        chair + YAW_SCALE,
        -turn,
        chair + YAW_PER_METRE,
        -step.x,
      ],
      wrapAngle(turn + correction - values[b + HEADING]! + pose.heading),
      DRIFT.heading,
    );
  }
  return total;
}

/** Adds a drive's ranges to the anchors that have a tally. Returns their log-likelihood. */
export function addRanges(
  equations: BorderedBand,
  values: Float64Array,
  { drive, chair, start }: Chain,
  mixture: RangeMixture,
  tallies: readonly (Tally | undefined)[],
): number {
  const [scale, offset] = [1 + values[RANGE_SCALE]!, values[chair + TIME_OFFSET]!];
  let total = 0;
  for (const { node, anchor, range, rise, antenna, velocity, weight } of drive.ranges) {
    const tally = tallies[anchor];
    if (!tally) continue;
    const at = start + NODE_SIZE * node;
    const to = anchorAt(anchor);
    const pose = poseAt(values, at);
    const seen = toInner(pose, pointAt(values, to));
    const armX = antenna.x + values[chair + TAG_AHEAD]! + offset * velocity.x;
    const armY = antenna.y + offset * velocity.y;
    const distance = Math.sqrt((seen.x - armX) ** 2 + (seen.y - armY) ** 2 + rise ** 2) || 1e-9;
    // How the range grows as the anchor moves: along the chair's axes, and along the court's.
    const ahead = (scale * (seen.x - armX)) / distance;
    const left = (scale * (seen.y - armY)) / distance;
    const { x, y } = toOuter({ x: 0, y: 0, heading: pose.heading }, { x: ahead, y: left });
    // A weaker signal is detected later.
    const weakness = Math.log1p(distance);
    const bias =
      values[RANGE_BIAS]! +
      values[LOG_RANGE_BIAS]! * weakness +
      values[to + ANCHOR_BIAS]! +
      values[chair + TAG_BIAS]!;
    const weighed = mixture.weigh(range - scale * distance - bias, ahead);
    // prettier-ignore
    const derivatives = [
        to + X, x, to + Y, y, at + X, -x, at + Y, -y, at + HEADING, ahead * armY - left * armX,
        chair + TIME_OFFSET, -ahead * velocity.x - left * velocity.y, chair + TAG_AHEAD, -ahead,
        RANGE_SCALE, distance, LOG_RANGE_BIAS, weakness, RANGE_BIAS, 1, to + ANCHOR_BIAS, 1, chair + TAG_BIAS, 1,
      ];
    equations.add(derivatives, weighed.residual, weight * weighed.weight);
    total += weight * weighed.logDensity;
    tally.ranges += weight;
    tally.outliers += weight * weighed.outlier;
  }
  return total;
}
