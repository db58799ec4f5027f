import type { Area } from '../../../model/area.js';
import type { Pose, PoseStage, PoseStatus } from '../../../model/pose.js';
import type { Point } from '../../../model/setup.js';
import { wrapAngle } from '../../../model/units.js';
import { Linearisation } from '../../filter/linearisation.js';
import type { Gaussian } from '../../filter/models.js';
import { filtered } from '../../filter/tape.js';
import { MAX_HEADING_SD, positionSpread, type Alternative, type Mark } from '../tracker.js';
import { blindVariance, mirrorVariance, type AnchorLine } from './anchor-line.js';
import type { Hypothesis, Mode } from './hypothesis.js';
import type { MotionInput } from './motion-input.js';
import { PARAMETERS } from './parameters.js';
import { HEADING, SPEED, VY, WHEEL, X, Y, YAW } from './state-layout.js';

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

/** The outputs that are smoothed: the antenna, the heading, the forward speed or a free point's velocity, the yaw rate. */
const OUT = { x: 0, y: 1, heading: 2, speed: 3, vx: 3, vy: 4, yawRate: 5 } as const;
const means = new Float64Array(OUT.yawRate + 1);
const lines = Array.from(means, () => new Linearisation());

/** Leaves the outputs in `means` and `lines`: calibrated, and for a chair moved from the inertial clock to UWB's. */
function linearise({ filter: { x }, layout, mode, speedLead, vx, vy }: Hypothesis, input: MotionInput): void {
  const { yaw, wheel } = layout;
  const chair = mode === 'chair';
  let speed = x[SPEED]! + (chair ? speedLead : 0);
  const ofSpeed = lines[OUT.speed]!.clear();
  if (chair && input.rolling) {
    ofSpeed.add(SPEED, 1 + x[wheel + WHEEL.scale]!).add(wheel + WHEEL.scale, speed);
    ofSpeed.add(wheel + WHEEL.bias, -1).add(wheel + WHEEL.perRadian, input.yawRate);
    speed +=
      speed * x[wheel + WHEEL.scale]! - x[wheel + WHEEL.bias]! + x[wheel + WHEEL.perRadian]! * input.yawRate;
  } else ofSpeed.add(SPEED, 1);
  means[OUT.speed] = speed;
  means[OUT.vy] = x[VY]!;
  lines[OUT.vy]!.clear().add(VY, chair ? 0 : 1);

  const ofYawRate = lines[OUT.yawRate]!.clear();
  if (mode !== 'free') ofYawRate.add(yaw + YAW.scale, input.yawRate).add(yaw + YAW.bias, -1);
  if (chair && input.rolling) ofYawRate.add(yaw + YAW.perMetre, speed);
  const yawRate = (means[OUT.yawRate] = input.yawRate + ofYawRate.times(x, 0));

  const offset = yaw + YAW.timeOffset;
  const ahead = chair ? input.delay - x[offset]! : 0;
  for (let out: number = OUT.x; out <= OUT.heading; out++) {
    const state = out === OUT.x ? X : out === OUT.y ? Y : HEADING;
    const rate = out === OUT.x ? vx : out === OUT.y ? vy : yawRate;
    means[out] = x[state]! + ahead * rate;
    lines[out]!.clear()
      .add(state, 1)
      .add(offset, chair ? -rate : 0);
  }
}

/** What a hypothesis knew at one output time, and how its outputs make a pose of the axle. */
export class AxleMark implements Mark {
  readonly time: number;
  readonly id: number;
  readonly follows: number | undefined;
  readonly numbers: Float64Array;
  merged: readonly Alternative[] | undefined;
  readonly #athlete: string;
  readonly #status: PoseStatus | undefined;
  readonly #mode: Mode;
  readonly #tag: Point;
  /** The playing area, if the pose may be on the wrong side of the line. */
  readonly #area: Area | undefined;
  /** The line of the anchors, if the pose rests on nothing else. */
  readonly #line: AnchorLine | undefined;

  constructor(
    id: number,
    { athlete, area }: { athlete: string; area: Area },
    hypothesis: Hypothesis,
    input: MotionInput,
    located: Located,
    line: AnchorLine | undefined,
  ) {
    linearise(hypothesis, input);
    this.time = input.time;
    this.id = id;
    this.follows = hypothesis.markId;
    this.numbers = hypothesis.filter.mark(means, lines);
    this.#athlete = athlete;
    this.#status = statusOf(located, hypothesis.mode, input);
    this.#mode = hypothesis.mode;
    this.#tag = hypothesis.tag;
    this.#area = hypothesis.eitherSide ? area : undefined;
    this.#line = hypothesis.mode === 'chair' && input.rolling ? undefined : line;
  }

  live(): Pose | undefined {
    return this.pose(filtered(this.numbers), 'live');
  }

  pose({ mean: s, covariance: P }: Gaussian, stage: PoseStage): Pose | undefined {
    const status = this.#status;
    if (status === undefined) return undefined;
    const tag = this.#tag;
    const chair = this.#mode === 'chair';
    const free = this.#mode === 'free';
    const reckoned = status === 'dead-reckoned';
    const speed = chair ? s[OUT.speed]! : Math.sqrt(s[OUT.vx]! ** 2 + s[OUT.vy]! ** 2);

    // (cos, sin) is the mean of the heading's unit vector: the less is known of the heading, the shorter it is.
    const hh = free ? Infinity : Math.max(P[8]!, 0);
    const facing = hh <= MAX_HEADING_SD ** 2;
    const byHeading = facing || chair;
    const length = reckoned
      ? 1
      : byHeading
        ? Math.exp(-hh / 2)
        : (PARAMETERS.motion.lean * speed ** 2) / (speed ** 2 + PARAMETERS.motion.forwardSpeed ** 2);
    const direction = byHeading ? s[OUT.heading]! : Math.atan2(s[OUT.vy]!, s[OUT.vx]!);
    const cos = length * Math.cos(direction);
    const sin = length * Math.sin(direction);
    const leverX = cos * tag.x - sin * tag.y;
    const leverY = sin * tag.x + cos * tag.y;
    const explained = byHeading ? length * length * (1 + hh) : length * length;
    const round = ((tag.x ** 2 + tag.y ** 2) * Math.max(0, 1 - explained)) / 2 + PARAMETERS.radio.unseen ** 2;

    // The axle's slopes along the heading.
    const hx = byHeading ? leverY : 0;
    const hy = byHeading ? -leverX : 0;
    const line = this.#line;
    const at = { x: s[OUT.x]!, y: s[OUT.y]! };
    const blind = line
      ? blindVariance(line, at) + (this.#area ? mirrorVariance(line, at, this.#area) : 0)
      : 0;
    const nx = line?.nx ?? 0;
    const ny = line?.ny ?? 0;
    const spread = positionSpread(
      P[0]! + hx * (2 * P[2]! + hx * P[8]!) + round + blind * nx * nx,
      P[4]! + hy * (2 * P[5]! + hy * P[8]!) + round + blind * ny * ny,
      P[1]! + hy * P[2]! + hx * (P[5]! + hy * P[8]!) + blind * nx * ny,
      reckoned ? Infinity : undefined,
    );
    if (!spread) return undefined;
    return {
      time: this.time,
      athlete: this.#athlete,
      stage,
      status,
      x: s[OUT.x]! - leverX,
      y: s[OUT.y]! - leverY,
      heading: facing ? wrapAngle(s[OUT.heading]!) : undefined,
      speed,
      yawRate: free ? undefined : s[OUT.yawRate],
      sdX: spread.sdX,
      sdY: spread.sdY,
      correlation: spread.correlation,
      sdHeading: facing ? Math.sqrt(hh) : undefined,
    };
  }
}
