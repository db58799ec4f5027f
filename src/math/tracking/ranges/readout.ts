import type { Pose, PoseStage, PoseStatus } from '../../../model/pose.js';
import { wrapAngle } from '../../../model/units.js';
import type { Gaussian } from '../../filter/models.js';
import type { ChairMotion } from './chair-motion.js';
import { FOUND_SD, LOST_SD } from './heading.js';
import * as S from './state.js';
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
    const yawRate = this.#yawRate * (1 + s[S.GYRO_SCALE]!) - s[S.GYRO_BIAS]! + s[S.VEER]! * this.#speed;
    const speed = this.#speed * (1 + s[S.WHEEL_SCALE]!) - s[S.WHEEL_BIAS]! + s[S.SWING]! * this.#yawRate;
    let heading = s[S.HEADING]!;
    let headingVariance = P[S.HEADING * n + S.HEADING]!;
    let cos = Math.cos(heading);
    let sin = Math.sin(heading);
    if (this.#form === 'vector') {
      cos = heading;
      sin = s[S.HEADING_SINE]!;
      heading = Math.atan2(sin, cos);
      const across =
        sin * sin * headingVariance +
        cos * cos * P[S.HEADING_SINE * (n + 1)]! -
        2 * cos * sin * P[S.HEADING * n + S.HEADING_SINE]!;
      headingVariance = across / (cos * cos + sin * sin) ** 2;
    }

    // The state is as of the wheels' time. What is left of their lead moves it on, and adds its uncertainty.
    const ahead = this.#delay - s[S.LEAD]!;
    const vx = this.#speed * cos;
    const vy = this.#speed * sin;
    const lead = P[S.LEAD * n + S.LEAD]!;
    const withX = P[S.LEAD * n + S.X]!;
    const withY = P[S.LEAD * n + S.Y]!;
    const spread = positionSpread(
      P[S.X * n + S.X]! - 2 * vx * withX + vx * vx * lead,
      P[S.Y * n + S.Y]! - 2 * vy * withY + vy * vy * lead,
      P[S.X * n + S.Y]! - vx * withY - vy * withX + vx * vy * lead,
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
      x: s[S.X]! + ahead * vx,
      y: s[S.Y]! + ahead * vy,
      heading: facing ? wrapAngle(heading + ahead * this.#yawRate) : undefined,
      speed: this.#rolling ? speed : Math.hypot(s[S.VX]!, s[S.VY]!),
      yawRate: this.#turning ? yawRate : undefined,
      sdX: spread.sdX,
      sdY: spread.sdY,
      correlation: spread.correlation,
      sdHeading: facing ? Math.sqrt(Math.max(0, headingVariance) + lead * this.#yawRate ** 2) : undefined,
    };
  }
}
