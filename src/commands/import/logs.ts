import { mean } from '../../math/statistics.js';
import type { GyroSensor } from '../../model/samples.js';
import type { Anchor } from '../../model/setup.js';
import type { GyroAxis } from '../../sources/live/options.js';
import type { Dwm1001Timing } from '../../sources/dwm1001/log/dwm1001-log.js';
import type { LogFile } from '../../sources/logs/find-logs.js';
import type { Level } from '../../sources/logs/log.js';
import type { RangeMapping } from '../../sources/logs/range-table.js';
import { usualStep } from '../../sources/logs/stamps.js';
import type { Assignments } from './assignments.js';
import type { Channel } from './channel.js';

/** A log to import. */
export interface FoundLog extends LogFile {
  /** Its path from the folder or file that the user gave, whose names may tell the athlete and sensor. */
  readonly name: string;
}

/** A log that has been read. All its channels are on one clock. */
export interface ReadLog extends FoundLog {
  channels: Channel[];
  readonly levels: readonly Level[];
  readonly anchors: readonly Anchor[];
  /** The date and time, as an ISO text, at which its clock read `time`, where its stamps do not tell. */
  readonly wallClock?: { readonly text: string; readonly time: number } | undefined;
  /** What was found in it and worked out, for the user. */
  readonly findings: string[];
  /** What must be settled with a flag before it can be imported. */
  problem?: string | undefined;
  /** Whether it is a frame gyro whose sign the wheels have yet to tell, and about which axis it was read. */
  readonly unsignedAxis?: GyroAxis | undefined;
}

/** How to read the logs. */
export interface ReadOptions extends RangeMapping, Dwm1001Timing {
  readonly athletes: Assignments<string>;
  readonly sensors: Assignments<GyroSensor>;
  readonly axes: Assignments<GyroAxis>;
  /** For Motive: the body or marker that is the chair. */
  readonly body?: string | undefined;
  /** For Motive: the body's axis that points forward. */
  readonly forward?: GyroAxis | undefined;
  /** For Motive: the start of the names of the markers that are the sync light. */
  readonly led?: string | undefined;
}

/** A step this many times the usual one is a gap, which does not count towards the rate. */
const GAP = 5;

/** Such as `14,134 readings over 35.5 s`. The stamps are in time order. */
export function describeCount(stamps: readonly number[], what: string): string {
  const seconds = (stamps.at(-1) ?? 0) - (stamps[0] ?? 0);
  return `${stamps.length.toLocaleString('en-US')} ${what} over ${seconds.toFixed(1)} s`;
}

/** Such as ` at 102.3 Hz`: the rate that the stamps really have. */
export function describeRate(stamps: readonly number[]): string {
  const longest = GAP * usualStep(stamps);
  const steps = stamps
    .slice(1)
    .map((stamp, i) => stamp - (stamps[i] ?? stamp))
    .filter((step) => step <= longest);
  return steps.length === 0 ? '' : ` at ${(1 / mean(steps)).toFixed(1)} Hz`;
}
