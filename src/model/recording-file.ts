import type { GyroSensor } from './samples.js';
import type { Anchor, Athlete, ClockCorrection, CourtName, Setup, StreamName } from './setup.js';

/** The newest format of `recording.json` that can be read, and the one that is written. */
export const RECORDING_VERSION = 1;

/** The file that makes a folder a recording. */
export const RECORDING_FILE = 'recording.json';

/** The columns of each table of a recording, as they are written. */
export const STREAM_COLUMNS = {
  ranges: ['time_s', 'athlete', 'anchor', 'range_m'],
  positions: ['time_s', 'athlete', 'x_m', 'y_m'],
  gyros: ['time_s', 'athlete', 'sensor', 'rate_deg_s'],
  odometry: ['time_s', 'athlete', 'speed_m_s', 'yaw_rate_deg_s'],
  sync: ['time_s', 'channel', 'level'],
  truth: ['time_s', 'athlete', 'x_m', 'y_m', 'heading_deg'],
} as const satisfies Record<StreamName, readonly string[]>;

/** A `ClockCorrection` as the file spells it. */
export interface ClockRecord {
  readonly stream: StreamName;
  readonly athlete?: string | undefined;
  readonly sensor?: GyroSensor | undefined;
  readonly offset_s: number;
  readonly drift_ppm?: number | undefined;
  readonly at_s?: number | undefined;
}

/** What `recording.json` holds. */
export interface RecordingJson {
  readonly version: number;
  readonly name?: string | undefined;
  readonly court?: CourtName | undefined;
  readonly anchors: readonly Anchor[];
  readonly athletes: readonly Athlete[];
  readonly periods?: readonly { name: string; start_s: number; end_s: number }[] | undefined;
  readonly clocks?: readonly ClockRecord[] | undefined;
}

/** Spells a clock correction for the file. */
export function toClockRecord({ stream, athlete, sensor, offset, drift, at }: ClockCorrection): ClockRecord {
  const drifting = drift ? { drift_ppm: Number((drift * 1e6).toPrecision(12)), at_s: at ?? 0 } : {};
  return { stream, athlete, sensor, offset_s: offset, ...drifting };
}

/** The object to store, with `JSON.stringify`, as `recording.json`. */
export function toRecordingJson(setup: Setup, clocks: readonly ClockCorrection[] = []): RecordingJson {
  return {
    version: RECORDING_VERSION,
    name: setup.name,
    court: setup.court,
    anchors: setup.anchors.map(({ id, x, y, z }) => ({ id, x, y, z })),
    athletes: setup.athletes.map(({ id, name, team, tag, chair }) => ({ id, name, team, tag, chair })),
    periods: setup.periods?.map(({ name, start, end }) => ({ name, start_s: start, end_s: end })),
    clocks: clocks.length > 0 ? clocks.map(toClockRecord) : undefined,
  };
}
