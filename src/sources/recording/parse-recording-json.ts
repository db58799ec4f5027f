import { areaAround } from '../../model/area.js';
import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import { RECORDING_VERSION } from '../../model/recording-file.js';
import { GYRO_SENSORS } from '../../model/samples.js';
import {
  COURT_NAMES,
  STREAM_NAMES,
  type Anchor,
  type Athlete,
  type Chair,
  type ClockCorrection,
  type Period,
  type Point3,
  type Setup,
} from '../../model/setup.js';
import { quote } from '../../model/quote.js';
import { isTimeZone } from '../table/date-time.js';
import { Fields, type JsonOrigin } from './fields.js';
import { parseJsonText } from './json-text.js';

/** What `recording.json` says. */
export interface RecordingFile {
  readonly setup: Setup;
  readonly clocks: readonly ClockCorrection[];
  /** The zone of date-times that name none, such as `Europe/Amsterdam`. */
  readonly timeZone?: string | undefined;
}

const KEYS = {
  file: ['version', 'name', 'court', 'anchors', 'athletes', 'periods', 'clocks', 'timeZone'],
  anchor: ['id', 'x', 'y', 'z'],
  athlete: ['id', 'name', 'team', 'tag', 'chair'],
  tag: ['x', 'y', 'z'],
  chair: ['wheelRadius', 'trackWidth', 'camberDeg'],
  period: ['name', 'start_s', 'end_s'],
  clock: ['stream', 'athlete', 'sensor', 'offset_s', 'drift_ppm', 'at_s'],
} as const;

type FieldsOf<Part extends keyof typeof KEYS> = Fields<(typeof KEYS)[Part][number]>;

/** Wide enough for a robot or a hand cycle, and narrow enough to catch centimetres and inches. */
const BOUNDS = {
  height: { min: -50, max: 100, unit: 'metres' },
  tag: { min: -5, max: 5, unit: 'metres' },
  wheelRadius: { min: 0.01, max: 1, unit: 'metres' },
  trackWidth: { min: 0.02, max: 3, unit: 'metres' },
  camber: { min: -45, max: 45, unit: 'degrees' },
  drift: { min: -200_000, max: 200_000, unit: 'parts per million' },
} as const;

/** Leaves out what is undefined, so that a setup that was read equals the one that was written. */
function defined<T extends object>(value: T): T {
  return Object.fromEntries(Object.entries(value).filter(([, field]) => field !== undefined)) as T;
}

function withUniqueIds<T extends { readonly id: string }>(items: T[], what: string, file: string): T[] {
  const twice = items.find(({ id }, index) => items.findIndex((other) => other.id === id) < index);
  if (twice) throw new InputError(`Two ${what} have the id ${quote(twice.id)}. Give each its own.`, { file });
  return items;
}

function anchorsOf(root: FieldsOf<'file'>, { file, warn }: JsonOrigin): Anchor[] {
  const anchors = root.list('anchors', KEYS.anchor, LIMITS.anchors).map((fields) => {
    const id = fields.text('id');
    if (!fields.has('z')) warn(`Anchor ${quote(id)} has no height z, so it is taken to be on the floor.`);
    return {
      id,
      x: fields.number('x'),
      y: fields.number('y'),
      z: fields.has('z') ? fields.number('z', BOUNDS.height) : 0,
    };
  });
  const { minX, minY, maxX, maxY } = areaAround(anchors);
  const spread = Math.max(maxX - minX, maxY - minY);
  if (spread > LIMITS.range) {
    throw root.error('anchors', `lie ${spread} m apart. Are they in millimetres? Give them in metres.`);
  }
  return withUniqueIds(anchors, 'anchors', file);
}

function tagOf(fields: FieldsOf<'tag'>): Point3 {
  const along = (axis: keyof Point3): number => (fields.has(axis) ? fields.number(axis, BOUNDS.tag) : 0);
  return { x: along('x'), y: along('y'), z: along('z') };
}

const chairOf = (fields: FieldsOf<'chair'>): Chair => ({
  wheelRadius: fields.number('wheelRadius', BOUNDS.wheelRadius),
  trackWidth: fields.number('trackWidth', BOUNDS.trackWidth),
  camberDeg: fields.number('camberDeg', BOUNDS.camber),
});

const athleteOf = (fields: FieldsOf<'athlete'>): Athlete =>
  defined({
    id: fields.text('id'),
    name: fields.optionalText('name'),
    team: fields.optionalText('team'),
    tag: fields.has('tag') ? tagOf(fields.object('tag', KEYS.tag)) : undefined,
    chair: fields.has('chair') ? chairOf(fields.object('chair', KEYS.chair)) : undefined,
  });

function periodOf(fields: FieldsOf<'period'>): Period {
  const [start, end] = [fields.number('start_s'), fields.number('end_s')];
  if (end <= start) throw fields.error('end_s', `must be later than start_s (${start}), not ${end}.`);
  return { name: fields.text('name'), start, end };
}

function clockOf(fields: FieldsOf<'clock'>, athletes: readonly Athlete[]): ClockCorrection {
  const stream = fields.choice('stream', STREAM_NAMES);
  const athlete = fields.optionalText('athlete');
  if (athlete !== undefined && !athletes.some(({ id }) => id === athlete)) {
    throw fields.error(
      'athlete',
      `is ${quote(athlete)}, who is not in athletes. Correct or remove the entry.`,
    );
  }
  if (fields.has('sensor') && stream !== 'gyros')
    throw fields.error('sensor', 'is only for gyros. Remove it.');
  return defined({
    stream,
    athlete,
    sensor: fields.has('sensor') ? fields.choice('sensor', GYRO_SENSORS) : undefined,
    offset: fields.number('offset_s'),
    drift: fields.has('drift_ppm') ? fields.number('drift_ppm', BOUNDS.drift) / 1e6 : undefined,
    at: fields.has('at_s') ? fields.number('at_s') : undefined,
  });
}

function checkVersion(root: FieldsOf<'file'>): void {
  if (!root.has('version')) throw root.error('version', `is missing. Add "version": ${RECORDING_VERSION}.`);
  const version = root.number('version');
  if (version === RECORDING_VERSION) return;
  const cure = version > RECORDING_VERSION ? 'Update wheeltrack to read this newer format.' : 'Correct it.';
  throw root.error(
    'version',
    `is ${version}, but this wheeltrack reads version ${RECORDING_VERSION}. ${cure}`,
  );
}

/** Checks the text of a `recording.json`. Written out by hand, as a schema library takes longer to load than a run. */
export function parseRecordingJson(text: string, origin: JsonOrigin): RecordingFile {
  const root = new Fields(parseJsonText(text, origin.file), KEYS.file, origin);
  checkVersion(root);
  const anchors = anchorsOf(root, origin);
  const athletes = root.list('athletes', KEYS.athlete, LIMITS.athletes).map(athleteOf);
  const timeZone = root.optionalText('timeZone');
  if (timeZone !== undefined && !isTimeZone(timeZone)) {
    throw root.error('timeZone', `must be a zone such as Europe/Amsterdam or UTC+2, not ${quote(timeZone)}.`);
  }
  const setup = defined({
    name: root.optionalText('name'),
    court: root.has('court') ? root.choice('court', COURT_NAMES) : undefined,
    anchors,
    athletes: withUniqueIds(athletes, 'athletes', origin.file),
    periods: root.has('periods') ? root.list('periods', KEYS.period).map(periodOf) : undefined,
  });
  const clocks = root.has('clocks') ? root.list('clocks', KEYS.clock) : [];
  return defined({ setup, clocks: clocks.map((fields) => clockOf(fields, athletes)), timeZone });
}
