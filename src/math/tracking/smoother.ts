import type { Pose } from '../../model/pose.js';
import type { Gaussian, SmootherGain } from '../filter/models.js';
import { BackwardPass } from '../filter/rts.js';
import { coverRivals, type Estimate, type Readout, type Rival, type Trail } from './tracker.js';

interface Waiting {
  readonly time: number;
  readout: Readout;
  link: SmootherGain | undefined;
  /** Kept only for the last estimate of a track: every other one follows from its successor. */
  end: Pick<Estimate, 'state' | 'rivals'> | undefined;
}

const NONE: readonly never[] = [];

/** The rivals one output time earlier, as far as they differ from the likeliest hypothesis then. */
function stepBack(rivals: readonly Rival[], likeliest: Readout | undefined): readonly Rival[] {
  if (rivals.length === 0) return rivals;
  return rivals.flatMap(({ weight, trail: { earlier } }) =>
    earlier && earlier.readout !== likeliest ? [{ weight, trail: earlier }] : [],
  );
}

/** Holds estimates until their poses are asked for, and then smooths them along the likeliest hypothesis's past. */
export class Smoother {
  readonly #waiting: Waiting[] = [];
  #pass: BackwardPass | undefined;

  /** The time of the oldest estimate that it holds. */
  get oldest(): number {
    return this.#waiting[0]?.time ?? Infinity;
  }

  push({ time, trail, state, rivals }: Estimate): void {
    const before = this.#waiting.at(-1);
    if (before && trail.link) {
      this.#revise(trail.earlier);
      before.end = undefined;
    }
    this.#waiting.push({ time, readout: trail.readout, link: trail.link, end: { state, rivals } });
  }

  /** The poses up to a time, in order. Their estimates are let go. */
  release(until: number): readonly Pose[] {
    const waiting = this.#waiting;
    if (waiting.length === 0 || waiting[0]!.time > until) return NONE;
    const poses: Pose[] = [];
    let released = 0;
    this.#smoothBackTo(0, ({ time, readout }, state, rivals) => {
      if (time > until) return;
      released++;
      const pose = coverRivals(readout.pose(state, 'smoothed'), rivals);
      if (pose) poses.push(pose);
    });
    waiting.splice(0, released);
    return poses.reverse();
  }

  #smoothBackTo(
    first: number,
    visit: (entry: Waiting, state: Gaussian, rivals: readonly Rival[]) => void,
  ): void {
    const waiting = this.#waiting;
    let rivals: readonly Rival[] = NONE;
    for (let i = waiting.length - 1; i >= first; i--) {
      const entry = waiting[i]!;
      const { end, link } = entry;
      if (end) rivals = end.rivals ?? NONE;
      if (end && i > first) this.#startPass(end.state);
      visit(entry, end?.state ?? this.#pass!, rivals);
      if (i === first) break;
      if (link) this.#pass!.stepBack(link);
      rivals = stepBack(rivals, waiting[i - 1]!.readout);
    }
  }

  /** Puts a hypothesis's past in the place of another's. */
  #revise(newest: Trail | undefined): void {
    const waiting = this.#waiting;
    const revised: Trail[] = [];
    let at = waiting.length - 1;
    let trail = newest;
    for (; trail && trail.time === waiting[at]?.time && trail.readout !== waiting[at]!.readout; at--) {
      revised.push(trail);
      trail = trail.earlier;
    }
    if (revised.length === 0) return;
    const joins = trail !== undefined && trail.readout === waiting[at]?.readout;
    if (!joins && at >= 0) this.#endTrackAt(at);
    for (const [i, { readout, link }] of revised.entries()) {
      Object.assign(waiting[waiting.length - 1 - i]!, { readout, link, end: undefined });
    }
  }

  /** Settles what lies before a revision that does not reach back to where its hypothesis parted from the other. */
  #endTrackAt(index: number): void {
    const last = this.#waiting[index]!;
    this.#smoothBackTo(index, (entry, { mean, covariance }, rivals) => {
      if (entry === last)
        last.end = { state: { mean: Array.from(mean), covariance: Array.from(covariance) }, rivals };
    });
  }

  #startPass(state: Gaussian): void {
    const n = state.mean.length;
    if (this.#pass?.mean.length !== n) this.#pass = new BackwardPass(n);
    this.#pass.startFrom(state);
  }
}
