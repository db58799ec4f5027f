import type { OdometrySample } from '../../../model/samples.js';
import type { Point } from '../../../model/setup.js';
import { FIX_SD } from './filters.js';

/** Radians of deviation at which the fit is good enough to start a filter. */
const GOOD_ENOUGH = 0.25;
/** Seconds over which old fixes fade, since odometry drifts. */
const MEMORY = 20;
/** The fixes' path must be at least this share of the odometry's in size, or the wheels are not on the floor. */
const LEAST_MATCH = 0.6;

/** A pose that the fit found. */
export interface FittedPose extends Point {
  readonly heading: number;
  readonly sdHeading: number;
}

/** Finds the heading: the rotation that best lays the odometry's path of the antenna onto the fixes. */
export class HeadingFit {
  readonly #tag: Point;
  /** Dead reckoning from an arbitrary start. */
  readonly #own = { x: 0, y: 0, heading: 0, time: NaN };
  /** Weighted means of both paths, and sums over their deviations from those. */
  readonly #mean = { ownX: 0, ownY: 0, x: 0, y: 0 };
  #weight = 0;
  #dot = 0;
  #cross = 0;
  #size = 0;
  #fixedAt = -Infinity;

  constructor(tag: Point) {
    this.#tag = tag;
  }

  addOdometry({ time, speed, yawRate }: OdometrySample): void {
    const own = this.#own;
    const dt = Number.isNaN(own.time) ? 0 : time - own.time;
    const midway = own.heading + (yawRate * dt) / 2;
    own.x += speed * dt * Math.cos(midway);
    own.y += speed * dt * Math.sin(midway);
    own.heading += yawRate * dt;
    own.time = time;
  }

  /** Returns the chair's pose once the paths are long enough to tell it. */
  addFix(time: number, fix: Point): FittedPose | undefined {
    const own = this.#own;
    const mean = this.#mean;
    const [cos, sin] = [Math.cos(own.heading), Math.sin(own.heading)];
    const ownX = own.x + cos * this.#tag.x - sin * this.#tag.y - mean.ownX;
    const ownY = own.y + sin * this.#tag.x + cos * this.#tag.y - mean.ownY;
    const [x, y] = [fix.x - mean.x, fix.y - mean.y];
    const kept = Math.exp((this.#fixedAt - time) / MEMORY);
    this.#fixedAt = time;
    this.#weight = kept * this.#weight + 1;
    const share = 1 / this.#weight;
    this.#dot = kept * this.#dot + (1 - share) * (ownX * x + ownY * y);
    this.#cross = kept * this.#cross + (1 - share) * (ownX * y - ownY * x);
    this.#size = kept * this.#size + (1 - share) * (ownX * ownX + ownY * ownY);
    mean.ownX += share * ownX;
    mean.ownY += share * ownY;
    mean.x += share * x;
    mean.y += share * y;

    const sdHeading = FIX_SD / Math.sqrt(this.#size);
    if (sdHeading > GOOD_ENOUGH || Math.hypot(this.#dot, this.#cross) < LEAST_MATCH * this.#size)
      return undefined;
    const rotation = Math.atan2(this.#cross, this.#dot);
    const [dx, dy] = [own.x - mean.ownX, own.y - mean.ownY];
    return {
      x: mean.x + Math.cos(rotation) * dx - Math.sin(rotation) * dy,
      y: mean.y + Math.sin(rotation) * dx + Math.cos(rotation) * dy,
      heading: own.heading + rotation,
      sdHeading: 2 * sdHeading,
    };
  }
}
