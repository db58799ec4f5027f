/** Runs, sprints, turns and changes of speed: stretches in which a signal stays above a threshold. */
import { TIME_TOLERANCE } from '../../model/grid.js';
import type { Stride } from '../distance/odometer.js';
import type { Thresholds } from '../../model/thresholds.js';
import { toRadians } from '../../model/units.js';
import type { Detector, OnEffort } from './efforts.js';
import { RunningSlope } from './slope.js';

/** A sprint survives the dip between two pushes, down to this share of its threshold. */
const SPRINT_HOLD = 0.9;
/** A turn survives a hesitation, down to this share of its threshold. */
const TURN_HOLD = 0.5;
/** Seconds over which a change of speed is fitted: longer than a push, so that the strokes of one start are one. */
const SPEED_CHANGE_WINDOW = 1;
const SPEED_CHANGE_HOLD = 0.25;

interface Episode {
  readonly time: number;
  duration: number;
  /** The signal's integral: metres of a speed, radians of a rate. */
  amount: number;
  /** The signal's highest value. */
  highest: number;
  /** The highest value that `peakOf` gave. */
  peak: number | undefined;
}

interface EpisodeRule {
  readonly signal: (stride: Stride) => number;
  /** An episode begins at `from`, and lasts while the signal is at least `hold` times that. */
  readonly from: number;
  readonly hold: number;
  readonly peakOf?: (stride: Stride, signal: number) => number | undefined;
}

function episodes({ signal, from, hold, peakOf }: EpisodeRule, onEnd: (ended: Episode) => void): Detector {
  let episode: Episode | undefined;
  function flush(): void {
    if (episode) onEnd(episode);
    episode = undefined;
  }
  function add(stride: Stride): void {
    const value = signal(stride);
    if (value < (episode ? from * hold : from)) {
      flush();
      return;
    }
    episode ??= { time: stride.pose.time, duration: 0, amount: 0, highest: 0, peak: undefined };
    episode.duration += stride.duration;
    episode.amount += stride.duration * value;
    episode.highest = Math.max(episode.highest, value);
    const peak = peakOf?.(stride, value);
    if (peak !== undefined) episode.peak = Math.max(episode.peak ?? 0, peak);
  }
  return { add, flush };
}

/** Forward stretches of at least `startDistance` in which the chair is never on the spot. */
export function runDetector({ spotSpeed, startDistance }: Thresholds, found: OnEffort): Detector {
  const signal = ({ speed, wheels }: Stride): number => (wheels ? speed : 0);
  return episodes({ signal, from: spotSpeed, hold: 1 }, ({ time, duration, amount }) => {
    if (amount >= startDistance) found({ kind: 'run', time, speed: amount / duration });
  });
}

/** Stretches of at least `sprintTime` at `sprintSpeed`. */
export function sprintDetector({ sprintSpeed, sprintTime }: Thresholds, found: OnEffort): Detector {
  const signal = ({ speed }: Stride): number => speed;
  const peakOf = ({ groundSpeed }: Stride): number => groundSpeed;
  return episodes(
    { signal, from: sprintSpeed, hold: SPRINT_HOLD, peakOf },
    ({ time, duration, amount, peak = 0 }) => {
      if (duration + TIME_TOLERANCE >= sprintTime)
        found({ kind: 'sprint', time, duration, distance: amount, topSpeed: peak });
    },
  );
}

/** Rotations through at least `turnAngleDeg` to one side: 1 is left and -1 is right. */
export function turnDetector(side: 1 | -1, thresholds: Thresholds, found: OnEffort): Detector {
  const rule = {
    signal: ({ pose }: Stride) => side * (pose.yawRate ?? 0),
    from: toRadians(thresholds.turnRateDeg),
    hold: TURN_HOLD,
    peakOf: ({ speed }: Stride, rate: number) => (Math.abs(speed) < thresholds.spotSpeed ? rate : undefined),
  };
  return episodes(rule, ({ time, amount, highest, peak }) => {
    if (amount >= toRadians(thresholds.turnAngleDeg))
      found({ kind: 'turn', time, angle: side * amount, topRate: highest, spotRate: peak });
  });
}

/** Stretches in which the speed, forward or backward, rises or falls by `hardAcceleration` or more. */
export function speedChangeDetector(
  kind: 'acceleration' | 'deceleration',
  { hardAcceleration }: Thresholds,
  found: OnEffort,
): Detector {
  const slope = new RunningSlope(SPEED_CHANGE_WINDOW);
  function signal({ pose: { time }, duration, wheels, rawSpeed, groundSpeed }: Stride): number {
    if (duration === 0) slope.reset();
    const acceleration = slope.add({ time, speed: wheels ? groundSpeed : rawSpeed })?.acceleration ?? 0;
    return kind === 'acceleration' ? acceleration : -acceleration;
  }
  const rule = { signal, from: hardAcceleration, hold: SPEED_CHANGE_HOLD };
  return episodes(rule, ({ time }) => found({ kind, time: time - SPEED_CHANGE_WINDOW / 2 }));
}
