/** A club's file, `club.json`. It is a `recording.json` with devices added. */
import type { SampleCorrection } from '../model/corrections.js';
import type { AthleteRecord } from '../model/recording-file.js';
import type { GyroSensor } from '../model/samples.js';
import type { Anchor, CourtName } from '../model/setup.js';

/** An anchor that may still wait for its x and y. */
export type ClubAnchor = Pick<Anchor, 'id' | 'z'> & Partial<Record<'x' | 'y', number | undefined>>;

/** Where a sensor sits. It is empty until the sensor has been given to a chair. */
export interface Seat {
  readonly athlete?: string | undefined;
  readonly sensor?: GyroSensor | undefined;
}

/** Radio ids, by the id of their athlete or anchor. */
export type Radios = Readonly<Record<string, string | number>>;

/** The name of a live source, or `simulated`, with that source's options. */
export interface ClubDevice extends Seat {
  readonly id: string;
  readonly source: string;
  readonly tags?: Radios | undefined;
  readonly anchors?: Radios | undefined;
  readonly gyros?: Readonly<Record<string, Seat>> | undefined;
  /** For `simulated`: where its anchors really stand. */
  readonly hall?: readonly Anchor[] | undefined;
  readonly [option: string]: unknown;
}

export interface Club {
  readonly version: 1;
  readonly name?: string | undefined;
  readonly court?: CourtName | undefined;
  readonly anchors: readonly ClubAnchor[];
  readonly athletes: readonly AthleteRecord[];
  /** The ids of the athletes who do not play today. */
  readonly resting: readonly string[];
  readonly devices: readonly ClubDevice[];
  /** Applied to samples before they are recorded. */
  readonly corrections: readonly SampleCorrection[];
}

export const SIMULATED = 'simulated';

/** Ends the name of a simulated recording, so that its figures never pass for an athlete's own. */
export const SIMULATED_ENDING = ' (simulated)';

export const EMPTY_CLUB: Club = {
  version: 1,
  court: 'basketball',
  anchors: [],
  athletes: [],
  resting: [],
  devices: [],
  corrections: [],
};

export const isPlaced = (anchor: ClubAnchor): anchor is Anchor =>
  anchor.x !== undefined && anchor.y !== undefined;

/** The athletes who have a tag or sensor of a device. */
export function athletesOf({ athlete, tags = {}, gyros = {} }: ClubDevice): string[] {
  const seated = [athlete, ...Object.values(gyros).map((seat) => seat.athlete)];
  return [...Object.keys(tags), ...seated.filter((id) => id !== undefined)];
}
