/** Works out what a table holds, and in which columns. */
import { basename } from 'node:path';
import { InputError } from '../../model/errors.js';
import { quote, quoteList } from '../../model/quote.js';
import type { Anchor } from '../../model/setup.js';
import type { GyroAxis } from '../live/options.js';
import { namesGyro, namesOtherQuantity, namesSideSensor } from './file-names.js';
import { glimpse, type Glimpse } from './glimpse.js';
import { findClock, findDevice, mayHoldRanges } from './guess-columns.js';
import {
  findAnchorColumns,
  findAxes,
  findHeading,
  findRangeSlots,
  findRoles,
  quaternionOf,
} from './headings.js';
import type { Axes, RangeColumn, Roles } from './headings.js';
import { PHONE_GYRO, findLayout, type Layout } from './layouts.js';
import type { Reader } from './log.js';

/** What `--holds` can say. `nothing` leaves the file out. */
export const HOLDS = ['gyro', 'ranges', 'positions', 'truth', 'nothing'] as const;

/** What the user has said about a table. */
export interface TableOptions {
  /** The heading or number, from 1, of each role's column. */
  readonly columns?: Readonly<Record<string, string | undefined>> | undefined;
  /** The same for each anchor, in a table with a column per anchor. */
  readonly anchorColumns?: Readonly<Record<string, string>> | undefined;
  readonly anchors?: readonly Anchor[] | undefined;
  readonly holds?: (typeof HOLDS)[number] | undefined;
  readonly timeUnit?: string | undefined;
  readonly rangeUnit?: string | undefined;
  readonly gyroUnit?: string | undefined;
  readonly timeZone?: string | undefined;
  /** The body's own axis that points the way the chair faces. */
  readonly forward?: GyroAxis | undefined;
  /** Counts of a counter, or rows, per second. */
  readonly rate?: number | undefined;
  /** Where the options are shared by several files, this gets the headings that a file has. It may lack the others. */
  readonly shared?: Set<string> | undefined;
}

/** How to read a table. Columns are given by their places. */
export interface TablePlan extends Glimpse {
  /** Those that apply to this table. */
  readonly options: TableOptions;
  readonly layout: Layout | undefined;
  /** `other` is a table that is not imported by itself. */
  readonly holds: Reader['holds'] | 'other';
  readonly roles: Roles;
  readonly axes: readonly Axes[];
  readonly ranges: readonly RangeColumn[];
}

/** Tracks that are results or references, and must not be taken for a tag's fixes. */
const NOT_FIXES = /truth|(?<![a-z])(gt|poses|anchors)(?![a-z])|mocap|vicon|optitrack|reference/i;
const PREFIXES = { gyro: 'g', acceleration: 'a', position: '' } as const;

/** The places of the columns that the user has named. Numbers count only where `byNumber`. */
function placesOf(
  wanted: TableOptions['columns'],
  { path, header }: Glimpse,
  { shared }: TableOptions,
  byNumber: boolean,
): Record<string, number> {
  const places = Object.entries(wanted ?? {}).flatMap(([name, heading]): [string, number][] => {
    if (heading === undefined) return [];
    const index = findHeading(header.cells, heading) ?? (byNumber ? Number(heading) - 1 : NaN);
    if (index in header.cells) shared?.add(heading);
    if (index in header.cells || shared) return index in header.cells ? [[name, index]] : [];
    const message = `There is no column ${quote(heading)} for ${name}; it has ${quoteList(header.cells)}. Numbers count from 1.`;
    throw new InputError(message, { file: path, line: header.line || undefined });
  });
  return Object.fromEntries(places);
}

/** The sets of axes, with those that the user has named in place of the others of their kind. */
function withNamedAxes(found: readonly Axes[], asked: Record<string, number>, file: string): readonly Axes[] {
  return (['gyro', 'acceleration', 'position'] as const).reduce((axes, kind) => {
    const names = ['x', 'y', 'z'].map((axis) => PREFIXES[kind] + axis);
    const [places, needed] = [
      names.flatMap((name) => asked[name] ?? []),
      names.slice(0, kind === 'position' ? 2 : 3),
    ];
    if (places.length === 0) return axes;
    if (!needed.every((name) => name in asked))
      throw new InputError(`Name a column for each of ${needed.join(', ')}.`, { file });
    const own = axes.find((set) => places.every((place, i) => set.places[i] === place));
    return [
      { kind, rest: '', places: own?.places ?? places },
      ...axes.filter((set) => set.kind !== kind && set !== own),
    ];
  }, found);
}

/** What a table holds, by the user's word or else by its columns. */
function holdsOf(
  { path, options: { holds, rate, shared }, layout, axes, ranges, roles }: Omit<TablePlan, 'holds'>,
  isFixes: boolean,
): TablePlan['holds'] {
  const track = axes.find(({ kind }) => kind === 'position') ?? axes.find(({ kind }) => kind === 'bare');
  if (track && (holds === 'positions' || holds === 'truth')) return holds;
  if (isFixes) return 'positions';
  if (ranges.length > 0 && holds !== 'gyro') return 'ranges';
  // A radio's own table has the tag's IMU beside its fixes.
  const isTag = !holds && track?.kind === 'position' && layout?.units?.length !== undefined;
  if (axes.some(({ kind }) => kind === 'gyro'))
    return isTag ? 'positions' : shared && !holds && namesSideSensor(path) ? 'other' : 'gyro';
  if (!track) return shared || axes.length > 0 || (layout && !layout.units?.length) ? 'other' : 'unknown';
  if (
    (roles.time ?? roles.counter ?? rate) === undefined ||
    roles.heading !== undefined ||
    (!layout && quaternionOf(roles).length > 0) ||
    NOT_FIXES.test(basename(path))
  )
    return shared ? 'other' : 'unknown';
  return track.kind === 'position' || track.places.length === 2 ? 'positions' : 'unknown';
}

/** Undefined for a file that is no table. */
export function planTable(path: string, given: TableOptions): TablePlan | undefined {
  const { shared, holds, columns, anchorColumns, anchors = [] } = given;
  const known = anchors.map(({ id }) => id);
  const seen = glimpse(
    path,
    known,
    Object.values({ ...columns, ...anchorColumns }).flatMap((each) => each ?? []),
  );
  if (!seen) return undefined;
  const { cells } = seen.header;
  const fitting = findLayout(seen);
  const [found, named, guessed] = [findAxes(cells), findRoles(cells), findAnchorColumns(cells, known)];

  // Three bare axes may be anything, so the evidence must come from the layout, the file's name or the user.
  const bare = found.find(({ kind, places }) => kind === 'bare' && places.length === 3);
  const isOther = !!bare && !holds && (/(^|,)w(,|$)/.test(seen.keys) || namesOtherQuantity(path));
  const hasGyro = found.some(({ kind }) => kind === 'gyro');
  const isGyro =
    !!bare && !hasGyro && !isOther && (holds ? holds === 'gyro' : (fitting?.isGyro ?? namesGyro(path)));
  const isSensor =
    isGyro || isOther || hasGyro || (found.length > 0 && found.every(({ kind }) => kind === 'acceleration'));

  // Among several files, a table that says what it holds is not changed by the flags that are meant for another.
  const isFree = !shared || !isSensor;
  const byNumber =
    !shared ||
    !(
      isSensor ||
      named.range !== undefined ||
      guessed.length > 1 ||
      found.some(({ kind }) => kind === 'position')
    );
  const asked = placesOf(
    { ...columns, ...(!isFree && { x: undefined, y: undefined, z: undefined }) },
    seen,
    given,
    byNumber,
  );
  const wide = Object.entries(placesOf(isFree ? anchorColumns : {}, seen, given, byNumber));
  const axes = withNamedAxes(found, asked, path).map((set) =>
    set === bare && (isGyro || isOther)
      ? { ...set, kind: isGyro ? ('gyro' as const) : ('acceleration' as const) }
      : set,
  );
  const phone = isGyro && !('x' in asked) ? findLayout(seen, [PHONE_GYRO]) : undefined;
  const isTrack = 'x' in asked || holds === 'positions' || holds === 'truth';
  const layout = fitting?.isGyro && isTrack ? undefined : (fitting ?? phone);
  const isFixed = shared && layout && !layout.wrap;
  const options = {
    ...given,
    columns: Object.fromEntries(Object.keys(asked).map((role) => [role, columns?.[role]])),
    ...(isFixed && { timeUnit: undefined, gyroUnit: undefined }),
  };

  const ticks = layout?.ticks && findHeading(cells, layout.ticks[0]);
  const roles: Roles = { ...named, ...(ticks !== undefined && { time: ticks }), ...asked };
  if ('counter' in asked) delete roles.time;
  // In a table of one range a row, a device or a bare id is the anchor.
  if (layout && roles.range !== undefined && named.device !== undefined) roles.anchor ??= named.device;
  const { anchor: idIndex, range: index } = roles;
  const long = idIndex !== undefined && index !== undefined ? [{ index, idIndex }] : [];
  const taken = [...Object.values({ ...roles, device: undefined }), ...axes.flatMap(({ places }) => places)];
  const free = guessed.filter(({ index }) => index !== roles.device && !taken.includes(index));
  const isWide =
    free.some(({ certain }) => certain) ||
    (!isSensor && holds === 'ranges') ||
    (!isSensor && free.length > 1 && free.every(({ index }) => mayHoldRanges(seen, index)));
  const choices: RangeColumn[][] = [
    wide.map(([anchor, index]) => ({ anchor, index })),
    long,
    findRangeSlots(cells),
    isWide ? free : [],
  ];
  const ranges = choices.find(({ length }) => length > 0) ?? [];
  if ((roles.time ?? roles.counter ?? given.rate) === undefined) roles.time = findClock(seen);
  const readings =
    ranges.length > 0 ? ranges.map(({ index }) => index) : axes.flatMap(({ places }) => places);
  const used = [...taken, roles.time, ...ranges.flatMap(({ index, idIndex }) => [index, idIndex])];
  const others = [...cells.keys()].filter((index) => !used.includes(index));
  const device =
    asked.device ?? (ranges === long ? undefined : findDevice(seen, roles.device, others, readings));
  const plan = { ...seen, options, layout, roles: { ...roles, device }, axes, ranges };
  const held = holdsOf(plan, 'x' in asked);
  // Only a number can say which of two columns with one heading is meant.
  const isAmbiguous = [roles.time, roles.range, axes[0]?.places[0]].some(
    (index = -1) =>
      !Object.values(asked).includes(index) && cells.filter((cell) => cell === cells[index]).length > 1,
  );
  return isAmbiguous && held !== 'other' ? { ...plan, axes: [], holds: 'unknown' } : { ...plan, holds: held };
}
