import type { Thresholds } from '../../model/thresholds.js';
import type { Detector, OnEffort } from './efforts.js';

/** Starts from standstill that carry on forward for `startDistance`: the speed gained over the time taken. */
export function startDetector({ startDistance }: Thresholds, found: OnEffort): Detector {
  let start: { readonly time: number; readonly speed: number; distance: number } | undefined;
  return {
    add({ pose, speed, distance, wheels }) {
      if (!wheels) start = undefined;
      else if (speed <= 0) start = { time: pose.time, speed: pose.speed ?? 0, distance: 0 };
      else if (start && (start.distance += distance) >= startDistance) {
        const acceleration = (speed - start.speed) / (pose.time - start.time);
        found({ kind: 'start', time: start.time, acceleration });
        start = undefined;
      }
    },
    flush: () => (start = undefined),
  };
}
