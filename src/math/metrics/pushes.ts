import { TIME_TOLERANCE } from '../../model/grid.js';
import type { Thresholds } from '../../model/thresholds.js';
import type { Detector, OnEffort } from './efforts.js';
import { RunningSlope } from './slope.js';

/** Seconds over which the acceleration is fitted: shorter than a push, longer than the rattle of the casters. */
const WINDOW = 0.25;
/** Seconds. Nobody pushes faster than this, so a closer peak is the same push, or the trunk following it. */
const SHORTEST_CYCLE = 0.3;

/**
 * Forward pushes, as peaks of the acceleration. Peaks of the speed would miss most of a sprint, in which the chair
 * hardly slows between strokes. A peak reaches `pushAcceleration`, and stands that far above the dips beside it.
 */
export function pushDetector({ pushAcceleration, pushCycle }: Thresholds, found: OnEffort): Detector {
  const slope = new RunningSlope(WINDOW);
  let dip = 0;
  let peak: { readonly time: number; readonly acceleration: number } | undefined;
  let lastPush = -Infinity;

  function count(time: number): void {
    const cycle = time - lastPush;
    if (cycle < SHORTEST_CYCLE - TIME_TOLERANCE) return;
    found({ kind: 'push', time, cycle: cycle <= pushCycle + TIME_TOLERANCE ? cycle : undefined });
    lastPush = time;
  }

  function follow(time: number, acceleration: number): void {
    if (!peak) {
      dip = Math.min(dip, acceleration);
      if (acceleration >= Math.max(dip, 0) + pushAcceleration) peak = { time, acceleration };
    } else if (acceleration > peak.acceleration) {
      peak = { time, acceleration };
    } else if (acceleration <= peak.acceleration - pushAcceleration) {
      count(peak.time);
      [peak, dip] = [undefined, acceleration];
    }
  }

  function flush(): void {
    if (peak) count(peak.time);
    slope.reset();
    [dip, peak, lastPush] = [0, undefined, -Infinity];
  }

  return {
    add({ pose: { time }, speed, wheels }) {
      if (!wheels) {
        flush();
        return;
      }
      // Braking out of a reverse roll also accelerates the chair forward, and is no push.
      const fit = slope.add({ time, speed: Math.max(speed, 0) });
      if (fit) follow(fit.time, fit.acceleration);
    },
    flush,
  };
}
