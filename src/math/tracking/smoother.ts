import type { Pose } from '../../model/pose.js';
import { coverRivals } from './rivals.js';
import type { Estimate, Mark, Rival } from './tracker.js';

/** What the last estimate of a run gives to all those before it. */
type Ending = Pick<Estimate, 'smooth' | 'rivals'>;

const NONE: readonly never[] = [];

/** The rivals one output time earlier, as far as they differ from the likeliest hypothesis then. */
function stepBack(rivals: readonly Rival[], likeliest: Mark): readonly Rival[] {
  if (rivals.length === 0) return rivals;
  return rivals.flatMap(({ weight, trail: { earlier } }) =>
    earlier && earlier.mark !== likeliest ? [{ weight, trail: earlier }] : [],
  );
}

/** Consecutive marks of one hypothesis. */
interface Run {
  marks: Mark[];
  ending: Ending;
}

/** Holds estimates until their poses are asked for, and then smooths them along the likeliest hypothesis's past. */
export class Smoother {
  readonly #runs: Run[] = [];

  /** The time of the oldest estimate that it holds. */
  get oldest(): number {
    return this.#runs[0]?.marks[0]!.time ?? Infinity;
  }

  /** The past of the estimate's hypothesis takes the place of any other's. */
  push(estimate: Estimate): void {
    const run = this.#runs.at(-1);
    const held = run?.marks ?? NONE;
    const fresh = [estimate.trail.mark];
    let kept = held.length;
    for (let trail = estimate.trail.earlier; kept > 0; trail = trail.earlier, kept--) {
      if (trail?.mark.time !== held[kept - 1]!.time || trail.mark === held[kept - 1]) break;
      fresh.push(trail.mark);
    }
    fresh.reverse();
    const ending = { smooth: estimate.smooth, rivals: estimate.rivals };
    if (run && (kept === 0 || fresh[0]!.follows === held[kept - 1]!.id)) {
      run.marks.length = kept;
      for (const mark of fresh) run.marks.push(mark);
      run.ending = ending;
      return;
    }
    if (run && kept < held.length) this.#endAt(run, kept);
    this.#runs.push({ marks: fresh, ending });
  }

  /** The poses up to a time, in order. Their estimates are let go. */
  release(until: number): readonly Pose[] {
    if (this.oldest > until || this.#runs.length === 0) return NONE;
    let poses: Pose[] = [];
    while (this.#runs.length > 0 && this.oldest <= until) {
      const run = this.#runs[0]!;
      const later = run.marks.findIndex(({ time }) => time > until);
      poses = poses.concat(this.#smooth(run, later < 0 ? run.marks.length : later));
      if (later < 0) this.#runs.shift();
      else run.marks.splice(0, later);
    }
    return poses;
  }

  #smooth({ marks, ending }: Run, count: number): Pose[] {
    const poses: Pose[] = [];
    let rivals = ending.rivals ?? NONE;
    let at = marks.length - 1;
    ending.smooth(
      marks.map(({ numbers }) => numbers),
      count,
      (index, smoothed) => {
        while (at > index) rivals = stepBack(rivals, marks[--at]!);
        const mark = marks[index]!;
        const pose = coverRivals(mark.pose(smoothed, 'smoothed'), rivals, mark.merged);
        if (pose) poses.push(pose);
      },
    );
    return poses.reverse();
  }

  /** A revision does not reach back to where its hypothesis parted. What lies before keeps the later data that it had. */
  #endAt(run: Run, kept: number): void {
    const { smooth } = run.ending;
    let rivals = run.ending.rivals ?? NONE;
    for (let at = run.marks.length - 1; at >= kept; at--) rivals = stepBack(rivals, run.marks[at - 1]!);
    const tail = run.marks.splice(kept).map(({ numbers }) => numbers);
    run.ending = { rivals, smooth: (marks, count, visit) => smooth([...marks, ...tail], count, visit) };
  }
}
