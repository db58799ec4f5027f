import type { Pose, PoseStage, PoseStatus } from '../../../model/pose.js';
import type { Point } from '../../../model/setup.js';
import { wrapAngle } from '../../../model/units.js';
import type { Gaussian } from '../../filter/models.js';
import { MAX_HEADING_SD, positionSpread, type Readout } from '../tracker.js';
import type { Hypothesis, Mode } from './hypothesis.js';
import type { MotionInput } from './motion-input.js';
import { PARAMETERS } from './parameters.js';
import { HEADING, SPEED, VX, VY, WHEEL, X, Y, YAW } from './state-layout.js';

/** What a pose rests on besides the sensors on the chair. `nothing` is for an athlete who has never been located. */
export type Located = 'ranges' | 'two-anchors' | 'positions' | 'lately' | 'long-ago' | 'nothing';

function statusOf(located: Located, mode: Mode, { rolling, imu }: MotionInput): PoseStatus | undefined {
  const wheels = mode === 'chair' && rolling;
  if (located === 'nothing') return wheels ? 'dead-reckoned' : undefined;
  if (located === 'lately' || located === 'long-ago') {
    if (wheels) return imu ? 'imu+wheels' : 'wheels';
    return located === 'lately' ? 'predicted' : undefined;
  }
  if (mode === 'free') return located;
  if (wheels) return imu ? `${located}+imu+wheels` : `${located}+wheels`;
  return imu ? `${located}+imu` : `${located}+gyro`;
}

/** What a hypothesis knew at one output time besides its state, and how the two make a pose of the axle. */
export class AxleReadout implements Readout {
  readonly #time: number;
  readonly #athlete: string;
  readonly #status: PoseStatus | undefined;
  readonly #mode: Mode;
  readonly #tag: Point;
  /** Where the states of the yaw rate and the wheels are, or -1 without those sensors. */
  readonly #yaw: number;
  readonly #wheel: number;
  readonly #yawRate: number;
  readonly #speedLead: number;
  readonly #delay: number;

  constructor(athlete: string, hypothesis: Hypothesis, input: MotionInput, located: Located) {
    const { mode, layout } = hypothesis;
    this.#time = input.time;
    this.#athlete = athlete;
    this.#status = statusOf(located, mode, input);
    this.#mode = mode;
    this.#tag = hypothesis.tag;
    this.#yaw = mode === 'free' ? -1 : layout.yaw;
    this.#wheel = mode === 'chair' && input.rolling ? layout.wheel : -1;
    this.#yawRate = input.yawRate;
    this.#speedLead = hypothesis.speedLead;
    this.#delay = input.delay;
  }

  pose(state: Gaussian, stage: PoseStage): Pose | undefined {
    const { mean: s, covariance: P, stride: n = s.length } = state;
    const status = this.#status;
    if (status === undefined) return undefined;
    const [yaw, wheel, tag] = [this.#yaw, this.#wheel, this.#tag];
    const chair = this.#mode === 'chair';
    const reckoned = status === 'dead-reckoned';
    let speed = chair ? s[SPEED]! + this.#speedLead : Math.sqrt(s[VX]! ** 2 + s[VY]! ** 2);
    if (wheel >= 0)
      speed +=
        speed * s[wheel + WHEEL.scale]! -
        s[wheel + WHEEL.bias]! +
        s[wheel + WHEEL.perRadian]! * this.#yawRate;
    const yawRate =
      yaw < 0
        ? 0
        : this.#yawRate * (1 + s[yaw + YAW.scale]!) -
          s[yaw + YAW.bias]! +
          (wheel < 0 ? 0 : s[yaw + YAW.perMetre]! * speed);

    // (cos, sin) is the mean of the heading's unit vector: the less is known of the heading, the shorter it is.
    const headingVariance = yaw < 0 ? Infinity : P[HEADING * (n + 1)]!;
    const facing = headingVariance <= MAX_HEADING_SD ** 2;
    const byHeading = facing || chair;
    const length = reckoned
      ? 1
      : byHeading
        ? Math.exp(-headingVariance / 2)
        : (PARAMETERS.motion.lean * speed ** 2) / (speed ** 2 + PARAMETERS.motion.forwardSpeed ** 2);
    const direction = byHeading ? s[HEADING]! : Math.atan2(s[VY]!, s[VX]!);
    const cos = length * Math.cos(direction);
    const sin = length * Math.sin(direction);
    const leverX = cos * tag.x - sin * tag.y;
    const leverY = sin * tag.x + cos * tag.y;
    const explained = byHeading ? length * length * (1 + headingVariance) : length * length;
    const round = ((tag.x ** 2 + tag.y ** 2) * Math.max(0, 1 - explained)) / 2 + PARAMETERS.radio.unseen ** 2;

    // A chair's state is as of the inertial clock. What is left of its offset moves it on, and adds its uncertainty.
    const offset = chair ? yaw + YAW.timeOffset : X;
    const ahead = chair ? this.#delay - s[offset]! : 0;
    const vx = chair ? speed * cos : 0;
    const vy = chair ? speed * sin : 0;
    const hx = byHeading ? leverY : 0;
    const hy = byHeading ? -leverX : 0;
    /** The covariance of two coordinates, each with its slopes along the heading and the offset. */
    const covariance = (i: number, hi: number, ti: number, j: number, hj: number, tj: number): number =>
      P[i * n + j]! +
      hj * P[i * n + HEADING]! +
      tj * P[i * n + offset]! +
      hi * (P[HEADING * n + j]! + hj * P[HEADING * n + HEADING]! + tj * P[HEADING * n + offset]!) +
      ti * (P[offset * n + j]! + hj * P[offset * n + HEADING]! + tj * P[offset * n + offset]!);
    const spread = positionSpread(
      covariance(X, hx, -vx, X, hx, -vx) + round,
      covariance(Y, hy, -vy, Y, hy, -vy) + round,
      covariance(X, hx, -vx, Y, hy, -vy),
      reckoned ? Infinity : undefined,
    );
    if (!spread) return undefined;
    const timing = chair ? P[offset * (n + 1)]! * yawRate ** 2 - 2 * yawRate * P[offset * n + HEADING]! : 0;
    return {
      time: this.#time,
      athlete: this.#athlete,
      stage,
      status,
      x: s[X]! - leverX + ahead * vx,
      y: s[Y]! - leverY + ahead * vy,
      heading: facing ? wrapAngle(s[HEADING]! + ahead * yawRate) : undefined,
      speed,
      yawRate: yaw < 0 ? undefined : yawRate,
      sdX: spread.sdX,
      sdY: spread.sdY,
      correlation: spread.correlation,
      sdHeading: facing ? Math.sqrt(Math.max(0, headingVariance + timing)) : undefined,
    };
  }
}
