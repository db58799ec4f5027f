import type { Pose } from '../../model/pose.js';
import type { BackwardLink, Gaussian } from '../filter/models.js';
import { BackwardPass } from '../filter/rts.js';
import type { Estimate, Readout } from './tracker.js';

interface Waiting {
  readonly time: number;
  readonly readout: Readout;
  readonly link: BackwardLink | undefined;
  /** Kept only for the last estimate of a track: every other one follows from its successor. */
  state: Gaussian | undefined;
}

const NONE: readonly Pose[] = [];

/** Holds estimates until their poses are asked for, and then smooths them with all that it holds. */
export class Smoother {
  readonly #waiting: Waiting[] = [];
  #pass: BackwardPass | undefined;

  push({ time, readout, link, state }: Estimate): void {
    const before = this.#waiting.at(-1);
    if (before && link) before.state = undefined;
    this.#waiting.push({ time, readout, link, state });
  }

  /** The poses up to a time, in order. Their estimates are let go. */
  release(until: number): readonly Pose[] {
    const waiting = this.#waiting;
    if (waiting.length === 0 || waiting[0]!.time > until) return NONE;
    const poses: Pose[] = [];
    let released = 0;
    for (let i = waiting.length - 1; i >= 0; i--) {
      const { time, readout, link, state } = waiting[i]!;
      if (state && i > 0) this.#startPass(state);
      const pass = this.#pass;
      if (time <= until) {
        released++;
        const pose = readout.pose(state ?? pass!, 'smoothed');
        if (pose) poses.push(pose);
      }
      if (i > 0 && link) pass!.stepBack(link);
    }
    waiting.splice(0, released);
    return poses.reverse();
  }

  #startPass(state: Gaussian): void {
    const n = state.mean.length;
    if (this.#pass?.mean.length !== n) this.#pass = new BackwardPass(n);
    this.#pass.startFrom(state);
  }
}
