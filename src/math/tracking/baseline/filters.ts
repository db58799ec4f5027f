/** The baseline's two filters, with fixed noise levels: the chair, and a mere point for when it has no heading. */
import type { Pose, PoseStage, PoseStatus } from '../../../model/pose.js';
import type { OdometrySample } from '../../../model/samples.js';
import type { Point } from '../../../model/setup.js';
import { wrapAngle } from '../../../model/units.js';
import type { Gaussian, StateFunction } from '../../filter/models.js';
import { UnscentedFilter } from '../../filter/unscented-filter.js';
import { positionSpread } from '../tracker.js';
import {
  ACCELERATION,
  ChairModel,
  HEADING,
  PointModel,
  SPEED,
  VX,
  VY,
  X,
  Y,
  YAW_ACCELERATION,
  YAW_RATE,
  directModel,
  fixModel,
} from './models.js';

/** Metres of error in each coordinate of a fix. */
export const FIX_SD = 0.25;
/** M/s and rad/s of error in odometry. */
const SPEED_SD = 0.05;
const YAW_RATE_SD = 0.03;
/** Variance gained per second. Position and heading need their own, for slip, scale errors and gyro bias. */
const NOISE = {
  position: 0.006,
  heading: 0.0006,
  jerk: 50,
  yawJerk: 500,
  pointAcceleration: 2,
};
/** A fix further off than this many deviations is given less weight. */
const OUTLIER = 2;

const POSITION = directModel(X, Y);
const ODOMETRY = directModel(SPEED, YAW_RATE);

/** What a pose needs besides the state. */
export interface PoseLabel {
  readonly time: number;
  readonly athlete: string;
  readonly status: PoseStatus;
}

/** What the baseline tracker does with either filter. */
export abstract class BaselineFilter extends UnscentedFilter {
  protected abstract readonly fix: StateFunction;
  protected readonly measured = new Float64Array(2);
  protected readonly variances = new Float64Array(2);

  abstract advance(dt: number): void;
  abstract pose(label: PoseLabel, state: Gaussian, stage: PoseStage): Pose | undefined;

  /** Takes in a fix, with Huber's weight. Returns how many deviations off it was. */
  takeFix({ x, y }: Point): number {
    this.predictMeasurement(this.fix);
    const { mean, covariance } = this.transform;
    const off =
      Math.hypot(x - mean[0]!, y - mean[1]!) / Math.sqrt((covariance[0]! + covariance[3]!) / 2 + FIX_SD ** 2);
    this.measured[0] = x;
    this.measured[1] = y;
    this.variances.fill(FIX_SD ** 2 * Math.max(1, off / OUTLIER));
    this.updateGaussian(this.fix, this.measured, this.variances);
    return off;
  }

  /** White noise in the derivative of `rate`, which is the derivative of `value`. */
  protected addRateNoise(value: number, rate: number, level: number, dt: number): void {
    this.addNoise(value, value, (level * dt * dt * dt) / 3);
    this.addNoise(value, rate, (level * dt * dt) / 2);
    this.addNoise(rate, rate, level * dt);
  }
}

/** Position, heading, speed and yaw rate, and both accelerations. */
export class ChairFilter extends BaselineFilter {
  protected readonly fix: StateFunction;
  readonly #model = new ChairModel();

  constructor(tag: Point, { x, y, heading }: Point & { heading: number }, sdHeading: number) {
    super([x, y, heading, 0, 0, 0, 0], [FIX_SD ** 2, FIX_SD ** 2, sdHeading ** 2, 9, 9, 9, 9]);
    this.fix = fixModel(tag);
  }

  advance(dt: number): void {
    this.#model.dt = dt;
    this.predict(this.#model);
    this.addNoise(X, X, NOISE.position * dt);
    this.addNoise(Y, Y, NOISE.position * dt);
    this.addNoise(HEADING, HEADING, NOISE.heading * dt);
    this.addRateNoise(SPEED, ACCELERATION, NOISE.jerk, dt);
    this.addRateNoise(YAW_RATE, YAW_ACCELERATION, NOISE.yawJerk, dt);
  }

  takeOdometry({ speed, yawRate, skid = 0 }: OdometrySample): void {
    this.measured[0] = speed;
    this.measured[1] = yawRate;
    this.variances[0] = SPEED_SD ** 2 + skid * skid;
    this.variances[1] = YAW_RATE_SD ** 2;
    this.update(ODOMETRY, this.measured, this.variances);
  }

  pose(
    { time, athlete, status }: PoseLabel,
    { mean: s, covariance: P }: Gaussian,
    stage: PoseStage,
  ): Pose | undefined {
    const { n } = this;
    const spread = positionSpread(P[X * n + X]!, P[Y * n + Y]!, P[X * n + Y]!);
    if (!spread) return undefined;
    const { sdX, sdY, correlation } = spread;
    const [heading, sdHeading] = [wrapAngle(s[HEADING]!), Math.sqrt(P[HEADING * n + HEADING]!)];
    return {
      time,
      athlete,
      stage,
      status,
      x: s[X]!,
      y: s[Y]!,
      heading,
      speed: s[SPEED],
      yawRate: s[YAW_RATE],
      sdX,
      sdY,
      correlation,
      sdHeading,
    };
  }
}

/** The antenna's position and velocity, from fixes alone. */
export class PointFilter extends BaselineFilter {
  protected readonly fix = POSITION;
  readonly #model = new PointModel();
  /** What not knowing the side on which the axle lies adds to the variance of x and of y. */
  readonly #axleVariance: number;

  constructor(tag: Point, { x, y }: Point) {
    super([x, y, 0, 0], [FIX_SD ** 2, FIX_SD ** 2, 4, 4]);
    this.#axleVariance = (tag.x ** 2 + tag.y ** 2) / 2;
  }

  advance(dt: number): void {
    this.#model.dt = dt;
    this.predict(this.#model);
    this.addRateNoise(X, VX, NOISE.pointAcceleration, dt);
    this.addRateNoise(Y, VY, NOISE.pointAcceleration, dt);
  }

  pose(label: PoseLabel, { mean: s, covariance: P }: Gaussian, stage: PoseStage): Pose | undefined {
    const { n } = this;
    const spread = positionSpread(
      P[X * n + X]! + this.#axleVariance,
      P[Y * n + Y]! + this.#axleVariance,
      P[X * n + Y]!,
    );
    return spread && { ...label, stage, x: s[X]!, y: s[Y]!, speed: Math.hypot(s[VX]!, s[VY]!), ...spread };
  }
}
