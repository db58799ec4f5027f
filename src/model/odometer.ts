import { requirePositive } from './errors.js';
import { TIME_TOLERANCE } from './grid.js';
import { fitMotion } from './motion-fit.js';
import type { Pose } from './pose.js';
import { PositionSteps } from './position-steps.js';

/** What the odometer reads of a pose. */
export type OdometerPose = Pick<Pose, 'time' | 'x' | 'y' | 'status' | 'speed' | 'sdX' | 'sdY'>;

/** What counts as a gap and as rest. */
export interface OdometerOptions {
  /** Seconds between two poses past which they are a gap, which adds no distance. Default 1. */
  readonly maxGap?: number | undefined;
  /** M/s below which a chair with wheel data is at rest. Default 0.05. */
  readonly restSpeed?: number | undefined;
  /** Metres that a chair without wheel data must move before it counts; more when noisy. Default 0.3. */
  readonly restRadius?: number | undefined;
}

export const ODOMETER_DEFAULTS = { maxGap: 1, restSpeed: 0.05, restRadius: 0.3 } as const;

/** One pose, and what it adds to the totals. */
export interface Stride<P extends OdometerPose = Pose> {
  readonly pose: P;
  /** Seconds since the pose before; 0 for the first pose and after a gap. */
  readonly duration: number;
  /** Metres. */
  readonly distance: number;
  /** M/s, 0 at rest. Negative when reversing, which only wheels can tell. */
  readonly speed: number;
  /** Whether the speed was measured at the wheels rather than derived from positions. */
  readonly wheels: boolean;
}

/** Seconds over which positions are fitted when there are no wheel data. */
const WINDOW = 1;
/** A position that moves further than this from one pose to the next was put right, and did not travel. */
const JUMP = { metres: 2, metresPerSecond: 10 };

const wheelSpeedOf = ({ status, speed }: OdometerPose): number | undefined =>
  status.endsWith('wheels') ? speed : undefined;

/**
 * The running distance and top speed of one athlete, from poses of one stage in time order.
 *
 * With wheel data it integrates the speed. Without, it follows the smoothed positions, so the totals are up to a
 * second behind until `flush`. A `predicted` pose rests on no measurement, and counts as no pose.
 */
export class Odometer<P extends OdometerPose = OdometerPose> {
  /** Metres so far. */
  distance = 0;
  /** The highest speed so far in m/s, forward or backward. */
  topSpeed = 0;

  readonly #maxGap: number;
  readonly #restSpeed: number;
  readonly #restRadius: number;
  readonly #onStride: ((stride: Stride<P>) => void) | undefined;
  /** The latest poses since the last gap. Those from `#next` on wait for their window to fill. */
  #recent: P[] = [];
  #next = 0;
  #last: Stride<P> | undefined;
  #steps: PositionSteps | undefined;

  /** `onStride` gets every pose back, in order, once it is counted. */
  constructor(options: OdometerOptions = {}, onStride?: (stride: Stride<P>) => void) {
    this.#maxGap = requirePositive('maxGap', options.maxGap ?? ODOMETER_DEFAULTS.maxGap);
    this.#restSpeed = requirePositive('restSpeed', options.restSpeed ?? ODOMETER_DEFAULTS.restSpeed);
    this.#restRadius = requirePositive('restRadius', options.restRadius ?? ODOMETER_DEFAULTS.restRadius);
    this.#onStride = onStride;
  }

  /** Takes the next pose. One that is not later than the one before, as after a seek, follows a gap. */
  add(pose: P): void {
    if (pose.status === 'predicted') return;
    const before = this.#recent.at(-1);
    if (before && !this.#joins(before, pose)) this.flush();
    this.#recent.push(pose);
    this.#count(pose.time - WINDOW / 2);
  }

  /** Counts the poses that still wait. Whatever comes next follows a gap. */
  flush(): void {
    this.#count(Infinity);
    this.#recent = [];
    this.#next = 0;
    this.#last = this.#steps = undefined;
  }

  #joins(before: P, pose: P): boolean {
    const seconds = pose.time - before.time;
    const reach = JUMP.metres + JUMP.metresPerSecond * seconds;
    const near = (pose.x - before.x) ** 2 + (pose.y - before.y) ** 2 <= reach ** 2;
    return near && seconds > 0 && seconds <= this.#maxGap + TIME_TOLERANCE;
  }

  /** Counts the waiting poses, as far as their windows have their middle at or before `until`. */
  #count(until: number): void {
    for (let pose = this.#recent[this.#next]; pose; pose = this.#recent[++this.#next]) {
      const duration = pose.time - (this.#last?.pose.time ?? pose.time);
      const measured = wheelSpeedOf(pose);
      if (measured === undefined && this.#middleFor(pose) > until + TIME_TOLERANCE) return;
      const stride =
        measured === undefined
          ? this.#fromPositions(pose, duration)
          : this.#fromWheels(pose, duration, measured);
      this.distance += stride.distance;
      this.topSpeed = Math.max(this.topSpeed, Math.abs(stride.speed));
      this.#last = stride;
      this.#onStride?.(stride);
      while ((this.#recent[1]?.time ?? Infinity) < pose.time - WINDOW) {
        this.#recent.shift();
        this.#next--;
      }
    }
  }

  /** Beside a gap the window moves inward rather than shrinks: the speed from a short one is mostly noise. */
  #middleFor({ time }: P): number {
    return Math.max(time, (this.#recent[0]?.time ?? time) + WINDOW / 2);
  }

  #fromWheels(pose: P, duration: number, measured: number): Stride<P> {
    const speed = Math.abs(measured) < this.#restSpeed ? 0 : measured;
    const distance = (duration * (Math.abs(speed) + Math.abs(this.#last?.speed ?? 0))) / 2;
    this.#steps = undefined;
    return { pose, duration, distance, speed, wheels: true };
  }

  #fromPositions(pose: P, duration: number): Stride<P> {
    const middle = Math.min(this.#middleFor(pose), (this.#recent.at(-1)?.time ?? 0) - WINDOW / 2);
    const reach = Math.max(WINDOW / 2, duration) + TIME_TOLERANCE;
    const window = this.#recent.filter(({ time }) => Math.abs(time - middle) <= reach);
    const fit = fitMotion(window, pose.time);
    const noise = Math.max(pose.sdX ?? fit.scatter, pose.sdY ?? fit.scatter);
    this.#steps ??= new PositionSteps(this.#restRadius);
    return { pose, duration, ...this.#steps.advance(fit, noise, duration), wheels: false };
  }
}
