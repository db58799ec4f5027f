import { ODOMETER_DEFAULTS } from '../../model/thresholds.js';
import { requirePositive } from '../../model/errors.js';
import { TIME_TOLERANCE } from '../../model/grid.js';
import { groundSpeedAt, lookAheadFor, metresBetween, metresMoved } from './ground-speed.js';
import { fitMotion } from './motion-fit.js';
import { hasWheels, isLocated, type Pose } from '../../model/pose.js';
import { PositionSteps } from './position-steps.js';

/** What counts as a gap and as rest. */
export interface OdometerOptions {
  /** Seconds between two poses past which they are a gap, which adds no distance. Default 1. */
  readonly maxGap?: number | undefined;
  /** M/s below which a chair with wheel data is at rest. Default 0.05. */
  readonly restSpeed?: number | undefined;
  /** Metres that a chair without wheel data must move before it counts; more when noisy. Default 0.3. */
  readonly restRadius?: number | undefined;
}

/** One pose, and what it adds to the totals. */
export interface Stride {
  readonly pose: Pose;
  /** Seconds since the pose before; 0 for the first pose and after a gap. */
  readonly duration: number;
  /** Metres. */
  readonly distance: number;
  /** M/s, 0 at rest. Negative when reversing, which only wheels can tell. */
  readonly speed: number;
  /** M/s as measured. `speed` stays 0 for the first moments of a start, until they are known not to be noise. */
  readonly rawSpeed: number;
  /** M/s in either direction, without what a spinning wheel or a glitch adds to `speed`. */
  readonly groundSpeed: number;
  /** Whether the speed was measured at the wheels rather than derived from positions. */
  readonly wheels: boolean;
}

/** Seconds over which positions are fitted when there are no wheel data. */
const WINDOW = 1;
/** Rest speeds that the noise of wheel data does not reach. */
const CLEAR_SPEED = 5;
/** M/s². No push keeps this up, so a faster rise is a glitch of the sensor. */
const MAX_ACCELERATION = 6;
/** A position that moves further than this from one pose to the next was put right, and did not travel. */
const JUMP = { metres: 2, metresPerSecond: 10 };

const wheelSpeedOf = ({ status, speed }: Pose): number | undefined => (hasWheels(status) ? speed : undefined);

/**
 * The running distance and top speed of one athlete, from poses of one stage in time order.
 *
 * With wheel data it follows the track while the wheels roll. Without, it smooths the positions first. Strides, the top
 * speed and a distance from positions are up to a second behind until `flush`. The `predicted` poses that lead into a
 * gap are part of that gap.
 */
export class Odometer {
  /** The highest speed so far in m/s, forward or backward. */
  topSpeed = 0;

  readonly #maxGap: number;
  readonly #restSpeed: number;
  readonly #restRadius: number;
  readonly #onStride: ((stride: Stride) => void) | undefined;
  /** The latest poses since the last gap. Those from `#next` on wait for their window to fill. */
  #recent: Pose[] = [];
  #next = 0;
  /** Predicted poses, until it is known whether a measured one follows. */
  #guesses: Pose[] = [];
  #last: Stride | undefined;
  #counted = 0;
  #steps: PositionSteps | undefined;

  /** `onStride` gets each pose back, in order, once it is counted. */
  constructor(options: OdometerOptions = {}, onStride?: (stride: Stride) => void) {
    this.#maxGap = requirePositive('maxGap', options.maxGap ?? ODOMETER_DEFAULTS.maxGap);
    this.#restSpeed = requirePositive('restSpeed', options.restSpeed ?? ODOMETER_DEFAULTS.restSpeed);
    this.#restRadius = requirePositive('restRadius', options.restRadius ?? ODOMETER_DEFAULTS.restRadius);
    this.#onStride = onStride;
  }

  /** Metres so far. Waiting poses are in it where their wheels clearly roll, since only their speed is in doubt. */
  get distance(): number {
    return this.#recent.reduce((metres, pose, i) => {
      const before = this.#recent[i - 1];
      const rolls = Math.abs(wheelSpeedOf(pose) ?? 0) >= CLEAR_SPEED * this.#restSpeed;
      return i >= this.#next && before && rolls ? metres + metresMoved(before, pose) : metres;
    }, this.#counted);
  }

  /** Takes the next pose. One that is not later than the one before, as after a seek, follows a gap. */
  add(pose: Pose): void {
    const before = this.#guesses.at(-1) ?? this.#recent.at(-1);
    if (before && !this.#joins(before, pose)) this.flush();
    this.#guesses.push(pose);
    const sure = pose.status === 'predicted' ? pose.time - this.#maxGap - TIME_TOLERANCE : Infinity;
    for (let first = this.#guesses[0]; first && first.time < sure; first = this.#guesses[0]) {
      this.#guesses.shift();
      this.#recent.push(first);
      this.#count(first.time);
    }
  }

  /** Counts the poses that still wait. Whatever comes next follows a gap. */
  flush(): void {
    this.#count(Infinity);
    this.#recent = [];
    this.#guesses = [];
    this.#next = 0;
    this.#last = this.#steps = undefined;
  }

  #joins(before: Pose, pose: Pose): boolean {
    const seconds = pose.time - before.time;
    const near = metresBetween(before, pose) <= JUMP.metres + JUMP.metresPerSecond * seconds;
    const sameFrame = isLocated(before.status) === isLocated(pose.status);
    return near && sameFrame && seconds > 0 && seconds <= this.#maxGap + TIME_TOLERANCE;
  }

  /** Counts the waiting poses, as far as their windows end at or before `until`. */
  #count(until: number): void {
    for (let pose = this.#recent[this.#next]; pose; pose = this.#recent[++this.#next]) {
      const duration = pose.time - (this.#last?.pose.time ?? pose.time);
      const measured = wheelSpeedOf(pose);
      const end =
        measured === undefined ? this.#middleFor(pose) + WINDOW / 2 : pose.time + lookAheadFor(pose);
      if (end > until + TIME_TOLERANCE) return;
      const stride =
        measured === undefined
          ? this.#fromPositions(pose, duration)
          : this.#fromWheels(pose, duration, measured);
      this.#counted += stride.distance;
      this.topSpeed = Math.max(this.topSpeed, stride.groundSpeed);
      this.#last = stride;
      this.#onStride?.(stride);
      while ((this.#recent[1]?.time ?? Infinity) < pose.time - WINDOW) {
        this.#recent.shift();
        this.#next--;
      }
    }
  }

  /** Beside a gap the window moves inward rather than shrinks: the speed from a short one is mostly noise. */
  #middleFor({ time }: Pose): number {
    return Math.max(time, (this.#recent[0]?.time ?? time) + WINDOW / 2);
  }

  #fromWheels(pose: Pose, duration: number, measured: number): Stride {
    const speed = this.#isResting(measured) ? 0 : measured;
    const last = this.#last;
    const distance = last && (speed !== 0 || last.speed !== 0) ? metresMoved(last.pose, pose) : 0;
    this.#steps = undefined;
    const reachable = last ? last.groundSpeed + MAX_ACCELERATION * duration : Infinity;
    const groundSpeed = speed === 0 ? 0 : Math.min(groundSpeedAt(this.#recent, pose), reachable);
    return { pose, duration, distance, speed, rawSpeed: measured, groundSpeed, wheels: true };
  }

  /** A resting chair wakes at once for a clear speed, but for a low one only if that has lasted. */
  #isResting(measured: number): boolean {
    if (Math.abs(measured) < this.#restSpeed) return true;
    if (this.#last?.speed || Math.abs(measured) >= CLEAR_SPEED * this.#restSpeed) return false;
    const past = this.#recent.slice(0, this.#next + 1);
    const sum = past.reduce((total, { speed = 0 }) => total + speed, 0);
    return Math.abs(sum) < this.#restSpeed * past.length;
  }

  /** A few fixes between two gaps say nothing about motion. */
  #fromPositions(pose: Pose, duration: number): Stride {
    const middle = Math.min(this.#middleFor(pose), (this.#recent.at(-1)?.time ?? 0) - WINDOW / 2);
    const reach = Math.max(WINDOW / 2, duration) + TIME_TOLERANCE;
    const window = this.#recent.filter(({ time }) => Math.abs(time - middle) <= reach);
    if ((window.at(-1)?.time ?? 0) - (window[0]?.time ?? 0) < WINDOW / 2 - TIME_TOLERANCE)
      return { pose, duration, distance: 0, speed: 0, rawSpeed: 0, groundSpeed: 0, wheels: false };
    const fit = fitMotion(window, pose.time);
    const noise = Math.max(pose.sdX ?? fit.scatter, pose.sdY ?? fit.scatter);
    this.#steps ??= new PositionSteps(this.#restRadius, this.#last?.speed ? this.#last.pose : undefined);
    const { distance, speed } = this.#steps.advance(fit, noise, duration);
    return {
      pose,
      duration,
      distance,
      speed,
      rawSpeed: Math.hypot(fit.vx, fit.vy),
      groundSpeed: speed,
      wheels: false,
    };
  }
}
