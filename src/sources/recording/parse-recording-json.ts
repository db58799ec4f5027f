import { areaAround } from '../../model/area.js';
import type { SampleCorrection } from '../../model/corrections.js';
import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import { RECORDING_VERSION } from '../../model/recording-file.js';
import {
  COURT_NAMES,
  type Anchor,
  type Athlete,
  type Chair,
  type ClockCorrection,
  type Point3,
  type Setup,
  type UnplacedAnchor,
} from '../../model/setup.js';
import { quote } from '../../model/quote.js';
import { isTimeZone } from '../table/date-time.js';
import { CLOCK_KEYS, CORRECTION_KEYS, clockOf, correctionOf } from './correction-fields.js';
import { Fields, defined, type JsonOrigin } from './fields.js';
import { parseJsonText } from './json-text.js';
import { mountsOf } from './mount-fields.js';
import { SESSION_KEYS, athleteDetailsOf, periodOf, sessionOf } from './session-fields.js';

/** What `recording.json` says. */
export interface RecordingFile {
  readonly setup: Setup;
  readonly clocks: readonly ClockCorrection[];
  /** Applied to samples as they are read, before the clocks. */
  readonly corrections?: readonly SampleCorrection[] | undefined;
  /** The zone of date-times that name none, such as `Europe/Amsterdam`. */
  readonly timeZone?: string | undefined;
  /** The anchors without x and y, which `setup` leaves out. `openRecording` refuses a recording that has any. */
  readonly unplacedAnchors?: readonly UnplacedAnchor[] | undefined;
}

const KEYS = {
  file: [
    'version',
    'name',
    'court',
    'anchors',
    'athletes',
    'periods',
    'clocks',
    'corrections',
    'undo',
    'timeZone',
    ...SESSION_KEYS.file,
  ],
  anchor: ['id', 'x', 'y', 'z'],
  athlete: ['id', 'name', 'team', 'tag', 'chair', 'mounts', ...SESSION_KEYS.athlete],
  tag: ['x', 'y', 'z'],
  chair: ['wheelRadius', 'trackWidth', 'camberDeg'],
  period: SESSION_KEYS.period,
} as const;

type FieldsOf<Part extends keyof typeof KEYS> = Fields<(typeof KEYS)[Part][number]>;

/** Wide enough for a robot or a hand cycle, and narrow enough to catch centimetres and inches. */
const BOUNDS = {
  height: { min: -50, max: 100, unit: 'metres' },
  tag: { min: -5, max: 5, unit: 'metres' },
  wheelRadius: { min: 0.01, max: 1, unit: 'metres' },
  trackWidth: { min: 0.02, max: 3, unit: 'metres' },
  camber: { min: -45, max: 45, unit: 'degrees' },
} as const;

function withUniqueIds<T extends { readonly id: string }>(items: T[], what: string, file: string): T[] {
  const twice = items.find(({ id }, index) => items.findIndex((other) => other.id === id) < index);
  if (twice) throw new InputError(`Two ${what} have the id ${quote(twice.id)}. Give each its own.`, { file });
  return items;
}

const isPlaced = (anchor: UnplacedAnchor): anchor is Anchor => 'x' in anchor;

function anchorsOf(root: FieldsOf<'file'>, { file, warn }: JsonOrigin): UnplacedAnchor[] {
  const listed = root.has('anchors') ? root.list('anchors', KEYS.anchor, LIMITS.anchors) : [];
  const anchors = listed.map((fields) => {
    const id = fields.text('id');
    if (!fields.has('z')) warn(`Anchor ${quote(id)} has no height z, so it is taken to be on the floor.`);
    const place = (fields.has('x') || fields.has('y')) && { x: fields.number('x'), y: fields.number('y') };
    return { id, ...place, z: fields.has('z') ? fields.number('z', BOUNDS.height) : 0 };
  });
  const { minX, minY, maxX, maxY } = areaAround(anchors.filter(isPlaced));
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
    mounts: fields.has('mounts') ? mountsOf(fields) : undefined,
    ...athleteDetailsOf(fields),
  });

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
    ...sessionOf(root),
    anchors: anchors.filter(isPlaced),
    athletes: withUniqueIds(athletes, 'athletes', origin.file),
    periods: root.has('periods') ? root.list('periods', KEYS.period).map(periodOf) : undefined,
  });
  const clocks = root.has('clocks') ? root.list('clocks', CLOCK_KEYS) : [];
  const unplaced = anchors.filter((anchor) => !isPlaced(anchor));
  return defined({
    setup,
    clocks: clocks.map((fields) => clockOf(fields, athletes)),
    corrections: root.has('corrections')
      ? root.list('corrections', CORRECTION_KEYS).map((fields) => correctionOf(fields, athletes))
      : undefined,
    timeZone,
    unplacedAnchors: unplaced.length > 0 ? unplaced : undefined,
  });
}
