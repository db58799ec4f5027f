import type { OperatorFunction } from 'rxjs';
import { Smoother } from '../math/tracking/smoother.js';
import type { Estimate } from '../math/tracking/tracker.js';
import { requireNonNegative } from '../model/errors.js';
import { TIME_TOLERANCE } from '../model/grid.js';
import type { Pose } from '../model/pose.js';
import type { Tick } from '../model/samples.js';
import { stateful } from './stateful.js';

/** Options of `fixedLagRts`. */
export interface FixedLagRtsOptions {
  /** Seconds of later data that each pose is smoothed with. 0 is the filter; Infinity smooths the whole interval. */
  readonly lag: number;
  /**
   * Seconds of estimates that are held at most, whatever the lag. All but the newest fifth of them then leave.
   * @internal
   */
  readonly hold?: number;
}

/** One backward pass serves the poses of this share of the lag. That is also the delay which it adds, at most. */
const BATCH_SHARE = 0.25;

/**
 * The Rauch-Tung-Striebel smoother: makes `smoothed` poses of one athlete's estimates.
 *
 * Poses leave in batches that end at multiples of a quarter of the lag, once the estimates have gone a whole lag
 * past that end. So each pose rests on at least `lag` of later data, and on at most 1.25 `lag` rounded up to the
 * next estimate. Completion smooths and emits the rest. It holds 1.25 `lag` of estimates, about 3 kB each.
 *
 * @example
 * readings.pipe(ukf({ venue, athlete }), fixedLagRts({ lag: 1 }));
 */
export function fixedLagRts(options: FixedLagRtsOptions): OperatorFunction<Estimate | Tick, Pose> {
  const { lag, hold = Infinity } = options;
  const batch = requireNonNegative('lag', lag) * BATCH_SHARE;
  const endOfBatch = (time: number): number => {
    if (lag === Infinity) return -Infinity;
    return batch < TIME_TOLERANCE ? time : Math.floor((time - lag + TIME_TOLERANCE) / batch) * batch;
  };
  return stateful((emit) => {
    const smoother = new Smoother();
    return {
      next(value) {
        if (value.kind === 'estimate') smoother.push(value);
        const full = value.time - smoother.oldest > hold;
        const until = Math.max(endOfBatch(value.time), full ? value.time - hold / 5 : -Infinity);
        for (const pose of smoother.release(until + TIME_TOLERANCE)) emit(pose);
      },
      flush() {
        for (const pose of smoother.release(Infinity)) emit(pose);
      },
    };
  });
}
