/** Runs, sprints and turns: stretches in which speed or rotation stays above a threshold. */
import { TIME_TOLERANCE } from '../../model/grid.js';
import type { Stride } from '../distance/odometer.js';
import type { Thresholds } from '../../model/thresholds.js';
import { toRadians } from '../../model/units.js';
import type { Detector, OnEffort } from './efforts.js';

/** A sprint survives the dip between two pushes, down to this share of its threshold. */
const SPRINT_HOLD = 0.9;
/** A turn survives a hesitation, down to this share of its threshold. */
const TURN_HOLD = 0.5;

interface Episode {
  readonly time: number;
  duration: number;
  /** The signal's integral: metres of a speed, radians of a rate. */
  amount: number;
  /** The signal's highest value among the strides that `peakOver` accepts. */
  peak: number | undefined;
}

interface EpisodeRule {
  readonly signal: (stride: Stride) => number;
  /** An episode begins at `from`, and lasts while the signal is at least `hold` times that. */
  readonly from: number;
  readonly hold: number;
  readonly peakOver?: (stride: Stride) => boolean;
}

function episodes({ signal, from, hold, peakOver }: EpisodeRule, onEnd: (ended: Episode) => void): Detector {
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
    episode ??= { time: stride.pose.time, duration: 0, amount: 0, peak: undefined };
    episode.duration += stride.duration;
    episode.amount += stride.duration * value;
    if (peakOver?.(stride)) episode.peak = Math.max(episode.peak ?? 0, value);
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
  return episodes({ signal, from: sprintSpeed, hold: SPRINT_HOLD }, ({ time, duration, amount }) => {
    if (duration + TIME_TOLERANCE >= sprintTime) found({ kind: 'sprint', time, distance: amount });
  });
}

/** Rotations through at least `turnAngleDeg` to one side: 1 is left and -1 is right. */
export function turnDetector(side: 1 | -1, thresholds: Thresholds, found: OnEffort): Detector {
  const rule = {
    signal: ({ pose }: Stride) => side * (pose.yawRate ?? 0),
    from: toRadians(thresholds.turnRateDeg),
    hold: TURN_HOLD,
    peakOver: ({ speed }: Stride) => Math.abs(speed) < thresholds.spotSpeed,
  };
  return episodes(rule, ({ time, amount, peak }) => {
    if (amount >= toRadians(thresholds.turnAngleDeg))
      found({ kind: 'turn', time, angle: side * amount, spotRate: peak });
  });
}
