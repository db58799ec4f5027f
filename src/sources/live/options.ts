/** The options that live sources share, and their checks. A mistake is refused before anything is opened. */
import { InputError, requireOneOf } from '../../model/errors.js';
import { GYRO_SENSORS, type GyroSample, type GyroSensor } from '../../model/samples.js';
import type { Athlete, Point3, Setup } from '../../model/setup.js';
import { quote } from '../../model/quote.js';
import { toRadians } from '../../model/units.js';

/** Options of every live source. */
export interface LiveOptions {
  /** The anchors and athletes. Samples of any others are counted and dropped. */
  readonly setup: Setup;
  /** Seconds that even the promptest sample takes to get here, which no clock can show. Default 0. */
  readonly latency?: number;
  /** The pipeline's time in seconds. Give all sources the same one. Default: Unix time from a monotonic clock. */
  readonly now?: () => number;
}

/** A radio's id: a number such as `0x6e11`, or hex digits as on its label, such as `'6E11'`. */
export type RadioId = number | string;

const AXES = ['x', 'y', 'z', '-x', '-y', '-z'] as const;

/** One of a sensor's own axes, or its opposite. */
export type GyroAxis = (typeof AXES)[number];

/** Where a gyro sits. */
export interface GyroMount {
  readonly athlete: string;
  readonly sensor: GyroSensor;
  /** The axis that points up on the frame, or along the axle to the athlete's left on either wheel. */
  readonly axis: GyroAxis;
}

/** For messages. A config file is not type-checked, so a value can be anything. */
const show = (value: unknown): string => (typeof value === 'string' ? quote(value) : String(value));

/** Refuses an option that is missing or is not text. */
export function requireText(name: string, value: unknown, example: string): void {
  if (typeof value === 'string' && value !== '') return;
  throw new InputError(`${name} must be text such as ${quote(example)}, not ${show(value)}.`);
}

/** Refuses options without a setup. */
export function requireSetup(setup: Partial<Setup> | undefined): void {
  if (Array.isArray(setup?.anchors) && Array.isArray(setup.athletes)) return;
  throw new InputError('A live source needs the option setup, with its lists of anchors and athletes.');
}

function findById<T extends { id: string }>(kind: string, id: unknown, list: readonly T[]): T {
  const found = list.find((item) => item.id === id);
  if (found) return found;
  const known = list.map((item) => show(item.id)).join(', ') || 'none';
  throw new InputError(`The setup has no ${kind} ${show(id)}. Add it, or use one that it has: ${known}.`);
}

/** The athlete with this id. Refuses one that the setup lacks. */
export function requireAthlete(setup: Setup, id: string): Athlete {
  requireSetup(setup);
  return findById('athlete', id, setup.athletes);
}

/** A radio's id as its label spells it. */
export function radioName(id: number): string {
  return `0x${id.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** Turns a table from our ids to radio ids around. Refuses a bad radio id, and one that is given twice. */
function byRadio(option: string, table: [string, RadioId][], bits: number): Map<number, string> {
  const owners = new Map<number, string>();
  for (const [owner, given] of table) {
    const id =
      typeof given === 'string' && /^(0x[\da-f]+|[\da-f]{1,4})$/i.test(given) ? parseInt(given, 16) : given;
    if (typeof id !== 'number' || !Number.isInteger(id) || id < 0 || id >= 2 ** bits) {
      throw new InputError(
        `${option}: ${show(given)} is not the ${bits}-bit radio id of ${quote(owner)}. ` +
          `Give a number such as 0x6e11 or 28177, or hex digits such as "6E11".`,
      );
    }
    const other = owners.get(id);
    if (other !== undefined) {
      throw new InputError(
        `${option}: ${quote(other)} and ${quote(owner)} both have the radio ${radioName(id)}.`,
      );
    }
    owners.set(id, owner);
  }
  return owners;
}

/** The entries of a `tags` option, each of a known athlete. */
export function tagEntries<T>(setup: Setup, tags: Readonly<Record<string, T>> | undefined): [string, T][] {
  const entries = Object.entries(tags ?? {});
  if (entries.length === 0) throw new InputError("tags must give an athlete's tag, as in { '4': 0x6e11 }.");
  for (const [athlete] of entries) requireAthlete(setup, athlete);
  return entries;
}

/** The athlete of each tag. */
export function athletesByTag(tags: [string, RadioId][], bits = 16): Map<number, string> {
  return byRadio('tags', tags, bits);
}

/** The anchor of each radio. Without a table, the anchors' own ids must be their radios'. */
export function anchorsByRadio(
  setup: Setup,
  anchors?: Readonly<Record<string, RadioId>>,
): Map<number, string> {
  requireSetup(setup);
  const table = anchors
    ? Object.entries(anchors)
    : setup.anchors.map(({ id }): [string, RadioId] => [id, id]);
  if (table.length === 0) throw new InputError('There are no anchors to range to. Add them to the setup.');
  for (const [id] of table) {
    findById('anchor', id, setup.anchors);
    // "A1" is hex too, but is far more likely a name.
    if (anchors || /^(0x[\da-f]{1,4}|[\da-f]{4})$/i.test(id)) continue;
    throw new InputError(
      `Which radio is the anchor ${quote(id)}? Say so with anchors: { ${quote(id)}: 0x6a2b, ... }, ` +
        'or name each anchor in the setup by the four hex digits of its radio.',
    );
  }
  return byRadio('anchors', table, 16);
}

/** Refuses a gyro that cannot be used as it is described. */
export function requireMount(setup: Setup, { athlete, sensor, axis }: GyroMount): void {
  const { chair } = requireAthlete(setup, athlete);
  requireOneOf('sensor', sensor, GYRO_SENSORS);
  requireOneOf('axis', axis, AXES);
  if (sensor === 'frame' || chair) return;
  throw new InputError(
    `Athlete ${quote(athlete)} has a wheel gyro but no chair. ` +
      'Add chair: { wheelRadius, trackWidth, camberDeg } to the athlete in the setup.',
  );
}

/** The sample for a sensor's three rates in deg/s. */
export function gyroSample({ athlete, sensor, axis }: GyroMount, time: number, rates: Point3): GyroSample {
  const rate = axis.endsWith('x') ? rates.x : axis.endsWith('y') ? rates.y : rates.z;
  return { kind: 'gyro', time, athlete, sensor, rate: toRadians(axis.startsWith('-') ? -rate : rate) };
}
