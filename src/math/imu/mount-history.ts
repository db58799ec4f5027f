import type { Point3 } from '../../model/setup.js';
import { toRadians } from '../../model/units.js';
import { STILL_RATE, type ImuSignal } from './imu-signal.js';
import { Vector } from './vector.js';

/** Two axes this close count as one mounting. As a cosine. */
export const SAME_MOUNT = Math.cos(toRadians(20));
/** Seconds for which the data must contradict a mounting before it is forgotten. A bump or a tilt is shorter. */
const MISFIT_LASTS = 0.5;
/** Seconds of motion without a result, beyond those with one, after which the user should know. */
const PATIENCE = 20;

/** What the user should know about how a sensor is mounted. */
export type MountProblem = 'unusable' | 'not-as-given' | 'remounted' | 'backwards';

/** Follows what becomes of a sensor's mounting: whether it still fits, whether it changed, whether it is never found. */
export class MountHistory {
  /** The latest problem. */
  problem: MountProblem | undefined;
  readonly #axis = new Vector();
  #source: 'given' | 'found' | undefined;
  #misfitFor = 0;
  #unknownFor = 0;

  constructor(given: Point3 | undefined) {
    if (!given) return;
    this.#axis.copy(given);
    this.#source = 'given';
  }

  /** Notes whether a sample fits the mounting, and says whether it is time to forget that mounting. */
  hasLapsed(fits: boolean, step: number): boolean {
    this.#misfitFor = fits ? 0 : this.#misfitFor + step;
    if (this.#misfitFor < MISFIT_LASTS) return false;
    this.#misfitFor = 0;
    return true;
  }

  /** Notes an axis that much motion has borne out. */
  confirm(axis: Point3): void {
    if (this.#source && this.#axis.dot(axis) < SAME_MOUNT)
      this.problem = this.#source === 'given' ? 'not-as-given' : 'remounted';
    this.#axis.copy(axis);
    this.#source = 'found';
  }

  /** Notes what a sample gave: NaN for nothing. */
  noteResult(result: number, { rate, step }: ImuSignal): void {
    if (rate.length < STILL_RATE) return;
    this.#unknownFor = Math.max(0, this.#unknownFor + (Number.isNaN(result) ? step : -step));
    if (this.#unknownFor < PATIENCE) return;
    this.#unknownFor = 0;
    this.problem = 'unusable';
  }
}
