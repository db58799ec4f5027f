import { playingArea } from '../../model/area.js';
import { InputError, requireNonNegative, requireOneOf, requirePositive } from '../../model/errors.js';
import { GYRO_SENSORS, type GyroSensor } from '../../model/samples.js';
import { COURT_NAMES, type Anchor, type Athlete, type CourtName, type Venue } from '../../model/setup.js';

/** Two teams of five. */
export const MAX_SIMULATED_ATHLETES = 10;

/** Options of `simulateMatch`. The sensors' options do not change the game that a seed gives. */
export interface SimulateMatchOptions {
  /** From 1 to 10, in two teams. Default 10. */
  readonly athletes?: number | undefined;
  /** Your own athletes, in place of `athletes`. A missing name, team, tag or chair is made up. */
  readonly squad?: readonly Athlete[] | undefined;
  /** Length in seconds; Infinity never ends. Default 120. */
  readonly seconds?: number | undefined;
  /** Any whole number. Default 1. */
  readonly seed?: number | undefined;
  /** Default: basketball; but with `anchors`, none, and the game is played in the area that they span. */
  readonly court?: CourtName | undefined;
  /** Default: four, 2 m outside the court's corners and 2.5 m high. */
  readonly anchors?: readonly Anchor[] | undefined;
  /** Rounds per second, in each of which a tag ranges to every anchor in turn. Default 7.5. */
  readonly rangeRate?: number | undefined;
  /** Samples per second of each gyro or IMU. Default 100. */
  readonly gyroRate?: number | undefined;
  /** The gyros on each chair. Default: all three, or none if there are `imus`. */
  readonly gyros?: readonly GyroSensor[] | undefined;
  /** The six-axis IMUs on each chair, each strapped on in a way of its own. Default: none. */
  readonly imus?: readonly GyroSensor[] | undefined;
  /** Multiplies every error of the sensors; 0 makes them perfect. Default 1. */
  readonly noise?: number | undefined;
}

/** The options with their defaults filled in. */
export interface MatchSettings {
  readonly athletes: number;
  readonly squad: readonly Athlete[];
  readonly seconds: number;
  readonly seed: number;
  readonly venue: Venue;
  readonly rangeRate: number;
  readonly gyroRate: number;
  readonly gyros: readonly GyroSensor[];
  readonly imus: readonly GyroSensor[];
  readonly noise: number;
}

/** Square metres that a chair needs to get round the others. */
const ROOM_PER_ATHLETE = 5;

/** Metres across that a chair needs to turn in. */
const NARROWEST = 2;

/** Hz. Stamps are rounded to a tenth of a millisecond, and must stay distinct. */
const HIGHEST_RATE = 2000;

function cornerAnchors(court: CourtName): Anchor[] {
  const { maxX, maxY } = playingArea({ court, anchors: [] });
  const [out, z] = [2, 2.5];
  return [
    { id: 'A1', x: -out, y: -out, z },
    { id: 'A2', x: maxX + out, y: -out, z },
    { id: 'A3', x: maxX + out, y: maxY + out, z },
    { id: 'A4', x: -out, y: maxY + out, z },
  ];
}

function venueFor({ court, anchors }: SimulateMatchOptions): Venue {
  if (court !== undefined) requireOneOf('court', court, COURT_NAMES);
  if (anchors) return court === undefined ? { anchors } : { court, anchors };
  return { court: court ?? 'basketball', anchors: cornerAnchors(court ?? 'basketball') };
}

function requireRoom(venue: Venue, athletes: number): void {
  const { minX, minY, maxX, maxY } = playingArea(venue);
  const [length, width] = [maxX - minX, maxY - minY];
  if (Math.min(length, width) >= NARROWEST && length * width >= athletes * ROOM_PER_ATHLETE) return;
  throw new InputError(
    `The anchors span too little room: it takes ${ROOM_PER_ATHLETE} square metres for each athlete, and ` +
      `${NARROWEST} m each way. Spread them out, name a court, or simulate fewer athletes.`,
  );
}

function requireRate(name: string, rate: number): number {
  if (requirePositive(name, rate) <= HIGHEST_RATE) return rate;
  throw new InputError(`${name} must be at most ${HIGHEST_RATE}, not ${rate}.`);
}

/** Fills in the defaults, and refuses what cannot be simulated. */
export function resolveOptions(options: SimulateMatchOptions): MatchSettings {
  const athletes = options.squad?.length ?? options.athletes ?? MAX_SIMULATED_ATHLETES;
  const { squad = [], seconds = 120, seed = 1, noise = 1 } = options;
  const { rangeRate = 7.5, gyroRate = 100, imus = [], gyros = imus.length > 0 ? [] : GYRO_SENSORS } = options;
  if (!Number.isInteger(athletes) || athletes < 1 || athletes > MAX_SIMULATED_ATHLETES) {
    throw new InputError(
      `athletes must be a whole number from 1 to ${MAX_SIMULATED_ATHLETES}, not ${athletes}.`,
    );
  }
  if (!Number.isInteger(seed)) throw new InputError(`seed must be a whole number, not ${seed}.`);
  for (const sensor of gyros) requireOneOf('each of gyros', sensor, GYRO_SENSORS);
  for (const sensor of imus) requireOneOf('each of imus', sensor, GYRO_SENSORS);
  const venue = venueFor(options);
  requireRoom(venue, athletes);
  return {
    athletes,
    squad,
    seconds: requireNonNegative('seconds', seconds),
    seed,
    venue,
    rangeRate: requireRate('rangeRate', rangeRate),
    gyroRate: requireRate('gyroRate', gyroRate),
    gyros,
    imus,
    noise: noise === 0 ? 0 : requirePositive('noise', noise),
  };
}
