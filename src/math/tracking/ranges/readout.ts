import type { Pose, PoseStage, PoseStatus } from '../../../model/pose.js';
import { wrapAngle } from '../../../model/units.js';
import type { Gaussian } from '../../filter/models.js';
import type { ChairMotion } from './chair-motion.js';
import { FOUND_SD, LOST_SD } from './heading.js';
import {
  GYRO_BIAS,
  GYRO_SCALE,
  HEADING,
  HEADING_SINE,
  LEAD,
  SWING,
  VEER,
  VX,
  VY,
  WHEEL_BIAS,
  WHEEL_SCALE,
  X,
  Y,
} from './state.js';
import { positionSpread, type Readout } from '../tracker.js';

/** What the default tracker knew at one output time besides its state, and how the two make a pose. */
export class ChairReadout implements Readout {
  readonly #time: number;
  readonly #athlete: string;
  readonly #status: PoseStatus | undefined;
  readonly #form: 'angle' | 'vector';
  readonly #rolling: boolean;
  readonly #turning: boolean;
  readonly #speed: number;
  readonly #yawRate: number;
  readonly #delay: number;

  /** Without a status there is no pose. */
  constructor(
    time: number,
    athlete: string,
    status: PoseStatus | undefined,
    { wheels, heading }: ChairMotion,
  ) {
    this.#time = time;
    this.#athlete = athlete;
    this.#status = status;
    this.#form = heading.form;
    this.#rolling = wheels.rolling;
    this.#turning = wheels.turning;
    this.#speed = wheels.speed;
    this.#yawRate = wheels.yawRate;
    this.#delay = wheels.delay;
  }

  pose({ mean: s, covariance: P }: Gaussian, stage: PoseStage): Pose | undefined {
    if (this.#status === undefined) return undefined;
    const n = s.length;
    const yawRate = this.#yawRate * (1 + s[GYRO_SCALE]!) - s[GYRO_BIAS]! + s[VEER]! * this.#speed;
    const speed = this.#speed * (1 + s[WHEEL_SCALE]!) - s[WHEEL_BIAS]! + s[SWING]! * this.#yawRate;
    let heading = s[HEADING]!;
    let headingVariance = P[HEADING * n + HEADING]!;
    let cos = Math.cos(heading);
    let sin = Math.sin(heading);
    if (this.#form === 'vector') {
      cos = heading;
      sin = s[HEADING_SINE]!;
      heading = Math.atan2(sin, cos);
      const across =
        sin * sin * headingVariance +
        cos * cos * P[HEADING_SINE * (n + 1)]! -
        2 * cos * sin * P[HEADING * n + HEADING_SINE]!;
      headingVariance = across / (cos * cos + sin * sin) ** 2;
    }

    // The state is as of the wheels' time. What is left of their lead moves it on, and adds its uncertainty.
    const ahead = this.#delay - s[LEAD]!;
    const vx = this.#speed * cos;
    const vy = this.#speed * sin;
    const lead = P[LEAD * n + LEAD]!;
    const withX = P[LEAD * n + X]!;
    const withY = P[LEAD * n + Y]!;
    const spread = positionSpread(
      P[X * n + X]! - 2 * vx * withX + vx * vx * lead,
      P[Y * n + Y]! - 2 * vy * withY + vy * vy * lead,
      P[X * n + Y]! - vx * withY - vy * withX + vx * vy * lead,
    );
    if (!spread) return undefined;
    const facing =
      (this.#rolling || this.#form === 'angle') &&
      headingVariance < (this.#form === 'angle' ? LOST_SD : FOUND_SD) ** 2;
    return {
      time: this.#time,
      athlete: this.#athlete,
      stage,
      status: this.#status,
      x: s[X]! + ahead * vx,
      y: s[Y]! + ahead * vy,
      heading: facing ? wrapAngle(heading + ahead * this.#yawRate) : undefined,
      speed: this.#rolling ? speed : Math.hypot(s[VX]!, s[VY]!),
      yawRate: this.#turning ? yawRate : undefined,
      sdX: spread.sdX,
      sdY: spread.sdY,
      correlation: spread.correlation,
      sdHeading: facing ? Math.sqrt(Math.max(0, headingVariance) + lead * this.#yawRate ** 2) : undefined,
    };
  }
}
