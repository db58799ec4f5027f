import type { ImuLog } from '../../model/imu-log.js';
import type { PositionSample, RangeSample, Timed } from '../../model/samples.js';
import type { Anchor } from '../../model/setup.js';

/** The level of a logged sync signal. */
export interface Level extends Timed {
  readonly level: number;
}

/** Levels that are kept on each side of an edge: enough to show how finely the signal was sampled. */
const AROUND_EDGE = 3;

/** Levels in time order, without the long stretches in which nothing changes. */
export function compactLevels(levels: readonly Level[]): Level[] {
  const sorted = levels.toSorted((a, b) => a.time - b.time);
  return sorted.filter(({ level }, i) => {
    const around = sorted.slice(Math.max(0, i - AROUND_EDGE), i + AROUND_EDGE + 1);
    return i === 0 || i === sorted.length - 1 || around.some((other) => other.level !== level);
  });
}

/** What every log may tell, beside its samples. */
export interface LogBase {
  /** On the log's own clock. Empty without a sync signal. */
  readonly levels: readonly Level[];
  /** The date and time of its first sample as an ISO text, perhaps with no zone, where its stamps do not tell. */
  readonly startedAt?: string | undefined;
}

/** The log of one inertial sensor. */
export interface GyroLog extends LogBase, ImuLog {}

/** Stands for the athlete in a log that does not name its tag. */
export const UNNAMED = '';

/** The log of one or more UWB tags. */
export interface UwbLog extends LogBase {
  /** In time order. `athlete` is the log's own id for the tag, or `UNNAMED`. */
  readonly samples: readonly (RangeSample | PositionSample)[];
  /** Those that the log gives a place for. */
  readonly anchors: readonly Anchor[];
}
