import type { GyroSensor } from './samples.js';
import {
  toAthleteDetailsRecord,
  toPeriodRecord,
  toSessionRecord,
  type AthleteDetails,
  type AthleteDetailsRecord,
  type PeriodRecord,
  type SessionRecord,
} from './session.js';
import type { Anchor, Athlete, ClockCorrection, CourtName, Setup, StreamName } from './setup.js';

/** The newest format of `recording.json` that can be read, and the one that is written. */
export const RECORDING_VERSION = 1;

/** The file that makes a folder a recording. */
export const RECORDING_FILE = 'recording.json';

/** A `ClockCorrection` as the file spells it. */
export interface ClockRecord {
  readonly stream: StreamName;
  readonly athlete?: string | undefined;
  readonly sensor?: GyroSensor | undefined;
  readonly offset_s: number;
  readonly drift_ppm?: number | undefined;
  readonly at_s?: number | undefined;
}

/** An `Athlete` as the file spells it. */
export type AthleteRecord = Omit<Athlete, keyof AthleteDetails> & AthleteDetailsRecord;

/** What `recording.json` holds. */
export interface RecordingJson extends SessionRecord {
  readonly version: number;
  readonly name?: string | undefined;
  readonly court?: CourtName | undefined;
  readonly anchors: readonly Anchor[];
  readonly athletes: readonly AthleteRecord[];
  readonly periods?: readonly PeriodRecord[] | undefined;
  readonly clocks?: readonly ClockRecord[] | undefined;
}

/** Spells a clock correction for the file. */
export function toClockRecord({ stream, athlete, sensor, offset, drift, at }: ClockCorrection): ClockRecord {
  const drifting = drift ? { drift_ppm: Number((drift * 1e6).toPrecision(12)), at_s: at ?? 0 } : {};
  return { stream, athlete, sensor, offset_s: offset, ...drifting };
}

/** Spells an athlete for the file. */
export function toAthleteRecord(athlete: Athlete): AthleteRecord {
  const { id, name, team, tag, chair, mounts } = athlete;
  return { id, name, team, tag, chair, mounts, ...toAthleteDetailsRecord(athlete) };
}

/** The object to store, with `JSON.stringify`, as `recording.json`. */
export function toRecordingJson(setup: Setup, clocks: readonly ClockCorrection[] = []): RecordingJson {
  return {
    version: RECORDING_VERSION,
    name: setup.name,
    court: setup.court,
    ...toSessionRecord(setup),
    anchors: setup.anchors.map(({ id, x, y, z }) => ({ id, x, y, z })),
    athletes: setup.athletes.map(toAthleteRecord),
    periods: setup.periods?.map(toPeriodRecord),
    clocks: clocks.length > 0 ? clocks.map(toClockRecord) : undefined,
  };
}
