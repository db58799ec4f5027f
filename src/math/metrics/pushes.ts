import { TIME_TOLERANCE } from '../../model/grid.js';
import type { Thresholds } from '../../model/thresholds.js';
import type { Detector, OnEffort } from './efforts.js';

/** Seconds over which the acceleration is fitted: shorter than a push, longer than the rattle of the casters. */
const WINDOW = 0.25;
/** Seconds. Nobody pushes faster than this, so a closer peak is the same push, or the trunk following it. */
const SHORTEST_CYCLE = 0.3;

interface SpeedAt {
  readonly time: number;
  readonly speed: number;
}

/** The least-squares slope of the speed. */
function accelerationOf(speeds: readonly SpeedAt[]): number {
  const middle = speeds.reduce((sum, { time }) => sum + time - speeds[0]!.time, 0) / speeds.length;
  let [rise, run] = [0, 0];
  for (const { time, speed } of speeds) {
    const offset = time - speeds[0]!.time - middle;
    rise += offset * speed;
    run += offset * offset;
  }
  return rise / run;
}

/**
 * Forward pushes, as peaks of the acceleration. Peaks of the speed would miss most of a sprint, in which the chair
 * hardly slows between strokes. A peak reaches `pushAcceleration`, and stands that far above the dips beside it.
 */
export function pushDetector({ pushAcceleration, pushCycle }: Thresholds, found: OnEffort): Detector {
  let recent: SpeedAt[] = [];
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
    [recent, dip, peak, lastPush] = [[], 0, undefined, -Infinity];
  }

  return {
    add({ pose: { time }, speed, wheels }) {
      if (!wheels) {
        flush();
        return;
      }
      // Braking out of a reverse roll also accelerates the chair forward, and is no push.
      recent.push({ time, speed: Math.max(speed, 0) });
      while (recent.length > 2 && time - recent[1]!.time >= WINDOW - TIME_TOLERANCE) recent.shift();
      const span = time - recent[0]!.time;
      if (span >= WINDOW - TIME_TOLERANCE) follow(time - span / 2, accelerationOf(recent));
    },
    flush,
  };
}
