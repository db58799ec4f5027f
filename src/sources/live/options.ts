/** The options that live sources share, and their checks. A mistake is refused before anything is opened. */
import { InputError, requireOneOf } from '../../model/errors.js';
import { GYRO_SENSORS, type GyroSensor } from '../../model/samples.js';
import type { Athlete, Setup } from '../../model/setup.js';
import { quote } from '../../model/quote.js';

/** Options of everything that listens to a device or a server. */
export interface ConnectionOptions {
  /** The pipeline's time in seconds. Give all sources the same one. Default: Unix time from a monotonic clock. */
  readonly now?: () => number;
  /** A file to add the bytes that are sent and received to, for `captureSource`. Default: none. */
  readonly capture?: string | undefined;
}

/** Options of every live source of samples. */
export interface LiveOptions extends ConnectionOptions {
  /** The anchors and athletes. Samples of any others are counted and dropped. */
  readonly setup: Setup;
  /** Seconds that even the promptest sample takes to get here, which no clock can show. Default 0. */
  readonly latency?: number;
}

/** A radio's id: a number such as `0x6e11`, hex digits as on its label, such as `'6E11'`, or five or more decimal digits. */
export type RadioId = number | string;

const AXES = ['x', 'y', 'z', '-x', '-y', '-z'] as const;

/** One of a sensor's own axes, or its opposite. */
export type GyroAxis = (typeof AXES)[number];

/** Where an inertial sensor sits. */
export interface SensorPlace {
  readonly athlete: string;
  readonly sensor: GyroSensor;
  /** Leave it out to get all six axes as `imu` samples. With it, only that axis's rate comes, as `gyro` samples. */
  readonly axis?: GyroAxis | undefined;
}

/** Where a gyro sits, and the one axis that is read. */
export interface GyroMount extends SensorPlace {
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

/** Refuses an option that is neither true nor false. */
export function requireSwitch(name: string, value: unknown = false): boolean {
  if (typeof value === 'boolean') return value;
  throw new InputError(`${name} must be true or false, not ${show(value)}.`);
}

/** Refuses a number that is no port. Zero, which takes any free one, is allowed from `lowest` 0. */
export function requirePort(name: string, port: number, lowest: 0 | 1): void {
  if (Number.isInteger(port) && port >= lowest && port <= 65_535) return;
  throw new InputError(`${name} must be a whole number from ${lowest} to 65535, not ${show(port)}.`);
}

/** The anchor or athlete with an id. Refuses one that the setup lacks. */
export function findById<T extends { id: string }>(kind: string, id: unknown, list: readonly T[]): T {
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

/** Text is hex, unless it has more digits than a label: a Pozyx gateway writes its ids in decimal. */
function radioNumber(text: string): number | undefined {
  if (/^(0x[\da-f]+|[\da-f]{1,4})$/i.test(text)) return parseInt(text, 16);
  return /^[1-9]\d{4,}$/.test(text) ? Number(text) : undefined;
}

/** Turns a table from our ids to radio ids around. Refuses a bad radio id, and one that is given twice. */
function byRadio(option: string, table: [string, RadioId][], bits: number): Map<number, string> {
  const owners = new Map<number, string>();
  for (const [owner, given] of table) {
    const id = typeof given === 'string' ? radioNumber(given) : given;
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

/** Refuses a sensor that cannot be used as it is described. */
export function requirePlace(setup: Setup, { athlete, sensor, axis }: SensorPlace): void {
  const { chair } = requireAthlete(setup, athlete);
  requireOneOf('sensor', sensor, GYRO_SENSORS);
  if (axis !== undefined) requireOneOf('axis', axis, AXES);
  if (sensor === 'frame' || chair) return;
  throw new InputError(
    `Athlete ${quote(athlete)} has a wheel gyro but no chair. ` +
      'Add chair: { wheelRadius, trackWidth, camberDeg } to the athlete in the setup.',
  );
}

/** Refuses sensors that cannot be used, or that share a place. */
export function requirePlaces(option: string, setup: Setup, places: Iterable<SensorPlace>): void {
  const taken = new Set<string>();
  for (const place of places) {
    requirePlace(setup, { ...place });
    const name = `the ${place.sensor} gyro of athlete ${quote(place.athlete)}`;
    if (taken.has(name)) throw new InputError(`${option}: two sensors are ${name}. Keep one of them.`);
    taken.add(name);
  }
}

/** Refuses what is not a bare host name or address. */
export function requireHost(name: string, host: string): void {
  requireText(name, host, '192.168.1.1');
  if (/^([\w.-]+|[\da-f]*:[\da-f]*:[\w:.%]*)$/i.test(host)) return;
  throw new InputError(
    `${name} must be a name or an address alone, such as "192.168.1.1", without a scheme or port.`,
  );
}
