import type { PoseRecord } from '../format/pose-record.js';
import { toDegrees, toRadians, wrapAngle } from '../model/units.js';

/** What tracked and true points share. */
export type Place = Pick<PoseRecord, 'time_s' | 'x_m' | 'y_m' | 'heading_deg'>;

/** Seconds that are kept, which is what the speed chart shows. */
export const HISTORY_SECONDS = 30;
/** Points closer in time than this replace one another, which bounds the history at any pose rate. */
const MIN_STEP = 0.02;
/** Seconds between points past which there is a gap: nothing is drawn across it. A rate of 1 Hz stays whole. */
export const MAX_STEP = 1.1;

/** One athlete's latest points of one stage, in time order. */
export class History<P extends Place> {
  #points: P[] = [];

  /** `isJump` tells that two points have no path between them. */
  constructor(readonly isJump: (before: P, after: P) => boolean = () => false) {}

  /** A point that is not the newest means that time has jumped back, and starts the history anew. */
  add(point: P): void {
    const [before, last] = [this.#points.at(-2), this.#points.at(-1)];
    if (last && point.time_s <= last.time_s) this.#points = [];
    else if (before && last && last.time_s - before.time_s < MIN_STEP) this.#points.pop();
    this.#points.push(point);
    while ((this.#points[0]?.time_s ?? Infinity) < point.time_s - HISTORY_SECONDS - 1) this.#points.shift();
  }

  /** The points after `start`, up to and with `end`. */
  between(start: number, end: number): P[] {
    return this.#points.slice(this.#countUntil(start), this.#countUntil(end));
  }

  /** Where the athlete is at a time, between two points if need be. Undefined in a gap. */
  at(time: number): P | undefined {
    const count = this.#countUntil(time);
    const [before, after] = [this.#points[count - 1], this.#points[count]];
    if (!before || time - before.time_s > MAX_STEP) return undefined;
    if (!after || after.time_s - before.time_s > MAX_STEP || this.isJump(before, after)) return before;
    const share = (time - before.time_s) / (after.time_s - before.time_s);
    const [from, to] = [before.heading_deg, after.heading_deg];
    return {
      ...before,
      time_s: time,
      x_m: before.x_m + share * (after.x_m - before.x_m),
      y_m: before.y_m + share * (after.y_m - before.y_m),
      heading_deg:
        from === null || to === null ? from : from + share * toDegrees(wrapAngle(toRadians(to - from))),
    };
  }

  #countUntil(time: number): number {
    let count = this.#points.length;
    while ((this.#points[count - 1]?.time_s ?? -Infinity) > time) count--;
    return count;
  }
}

/** Cuts points into runs without a gap. */
export function unbroken<P extends Place>(points: readonly P[]): P[][] {
  const runs: P[][] = [];
  for (const point of points) {
    const run = runs.at(-1);
    if (run && point.time_s - (run.at(-1)?.time_s ?? -Infinity) <= MAX_STEP) run.push(point);
    else runs.push([point]);
  }
  return runs;
}
