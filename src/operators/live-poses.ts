import type { OperatorFunction } from 'rxjs';
import { coverRivals } from '../math/tracking/rivals.js';
import type { Estimate } from '../math/tracking/tracker.js';
import type { Pose } from '../model/pose.js';
import type { Tick } from '../model/samples.js';
import { stateful } from './stateful.js';

/**
 * Makes a `live` pose of each of one athlete's estimates, at once. Nothing is held at completion.
 *
 * @example
 * estimates.pipe(connect((shared) => merge(shared.pipe(livePoses()), shared.pipe(fixedLagRts({ lag: 1 })))));
 */
export function livePoses(): OperatorFunction<Estimate | Tick, Pose> {
  return stateful((emit) => ({
    next(value) {
      if (value.kind !== 'estimate') return;
      const { mark } = value.trail;
      let filtered: Pose | undefined;
      value.smooth([mark.numbers], 1, (_, state) => (filtered = mark.pose(state, 'live')));
      const pose = coverRivals(filtered, value.rivals);
      if (pose) emit(pose);
    },
  }));
}
