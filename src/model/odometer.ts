import { requirePositive } from './errors.js';
import { TIME_TOLERANCE } from './grid.js';
import { fitMotion, type FittedMotion } from './motion-fit.js';
import type { Pose } from './pose.js';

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

/** Seconds either side of a pose over which positions are fitted when there are no wheel data. */
const HALF_WINDOW = 0.5;
/** Standard deviations of the position that noise at rest practically never spans. */
const NOISE_SPAN = 4;

const wheelSpeedOf = ({ status, speed }: OdometerPose): number | undefined =>
  status.endsWith('wheels') ? speed : undefined;

/**
 * The running distance and top speed of one athlete, from poses of one stage in time order.
 *
 * With wheel data it integrates the speed. Without, it smooths the positions and steps from one to the next that
 * is too far away to be noise, so the totals are half a second behind until `flush`.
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
  /** Where the last counted step without wheel data ended. */
  #mark: { x: number; y: number; moved: boolean } | undefined;

  /** `onStride` gets every pose back, in order, once it is counted. */
  constructor(options: OdometerOptions = {}, onStride?: (stride: Stride<P>) => void) {
    this.#maxGap = requirePositive('maxGap', options.maxGap ?? ODOMETER_DEFAULTS.maxGap);
    this.#restSpeed = requirePositive('restSpeed', options.restSpeed ?? ODOMETER_DEFAULTS.restSpeed);
    this.#restRadius = requirePositive('restRadius', options.restRadius ?? ODOMETER_DEFAULTS.restRadius);
    this.#onStride = onStride;
  }

  /** Takes the next pose. One that is not later than the one before, as after a seek, follows a gap. */
  add(pose: P): void {
    const since = pose.time - (this.#recent.at(-1)?.time ?? -Infinity);
    if (since <= 0 || since > this.#maxGap + TIME_TOLERANCE) this.flush();
    this.#recent.push(pose);
    this.#countUntil(pose.time - HALF_WINDOW);
  }

  /** Counts the poses that still wait. Whatever comes next follows a gap. */
  flush(): void {
    this.#countUntil(Infinity);
    this.#recent = [];
    this.#next = 0;
    this.#last = this.#mark = undefined;
  }

  #countUntil(time: number): void {
    for (let pose = this.#recent[this.#next]; pose; pose = this.#recent[++this.#next]) {
      const measured = wheelSpeedOf(pose);
      if (measured === undefined && pose.time > time + TIME_TOLERANCE) return;
      const stride = measured === undefined ? this.#fromPositions(pose) : this.#fromWheels(pose, measured);
      this.distance += stride.distance;
      this.topSpeed = Math.max(this.topSpeed, Math.abs(stride.speed));
      this.#last = stride;
      this.#onStride?.(stride);
      while (this.#next > 0 && (this.#recent[0]?.time ?? Infinity) < pose.time - HALF_WINDOW) {
        this.#recent.shift();
        this.#next--;
      }
    }
  }

  #fromWheels(pose: P, measured: number): Stride<P> {
    const speed = Math.abs(measured) < this.#restSpeed ? 0 : measured;
    const duration = pose.time - (this.#last?.pose.time ?? pose.time);
    const distance = (duration * (Math.abs(speed) + Math.abs(this.#last?.speed ?? 0))) / 2;
    this.#mark = undefined;
    return { pose, duration, distance, speed, wheels: true };
  }

  #fromPositions(pose: P): Stride<P> {
    const fit: FittedMotion = fitMotion(this.#recent, pose.time, HALF_WINDOW);
    const duration = pose.time - (this.#last?.pose.time ?? pose.time);
    const noise = Math.max(pose.sdX ?? fit.scatter, pose.sdY ?? fit.scatter);
    const radius = Math.max(this.#restRadius, NOISE_SPAN * noise);
    const mark = (this.#mark ??= { x: fit.x, y: fit.y, moved: false });
    const away = Math.hypot(fit.x - mark.x, fit.y - mark.y);
    if (away >= radius) this.#mark = { x: fit.x, y: fit.y, moved: true };
    const speed = mark.moved ? fit.speed : 0;
    return { pose, duration, distance: away >= radius ? away : 0, speed, wheels: false };
  }
}
