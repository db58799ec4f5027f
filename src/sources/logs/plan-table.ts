/** Works out what a table holds, and in which columns. */
import { InputError } from '../../model/errors.js';
import { quote, quoteList } from '../../model/quote.js';
import type { Anchor } from '../../model/setup.js';
import { DELIMITERS, firstLines, splitLine, type Header } from '../table/header.js';
import { findColumns, headerKey, parseNumber } from '../table/index.js';
import { TextFile } from '../table/text-file.js';
import { namesGyro, namesOtherQuantity } from './file-names.js';
import { ROLES, findAnchorColumns, findAxes, findHeading, type Axes } from './headings.js';
import { LAYOUTS, PHONE_GYRO, type Glimpse, type Layout } from './layouts.js';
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
  /** Counts of a counter, or rows, per second. */
  readonly rate?: number | undefined;
  /** Where the options are shared by several files, this gets the headings that a file has. It may lack the others. */
  readonly shared?: Set<string> | undefined;
}

type Role = keyof typeof ROLES;

/** How to read a table. Columns are given by their places. */
export interface TablePlan extends Glimpse {
  readonly header: Header;
  /** Its first row. */
  readonly row: readonly string[];
  readonly layout: Layout | undefined;
  /** `other` is a quantity that is not imported by itself. */
  readonly holds: Reader['holds'] | 'other';
  readonly roles: Readonly<Partial<Record<Role, number>>>;
  readonly axes: readonly Axes[];
  /** A column of ranges with no anchor takes it from the role `anchor`. */
  readonly ranges: readonly { readonly anchor?: string; readonly index: number }[];
}

/** Titles and notes above a header take fewer lines than this, and its names show within this many characters. */
const HEADER = { lines: 60, length: 4000 };
/** Tracks that are results or references, and must not be taken for a tag's fixes. */
const NOT_FIXES = /truth|(?<![a-z])(gt|poses|anchors)(?![a-z])|mocap|vicon|optitrack|reference/i;

/** ROS puts `field.` before each heading, and a degree sign is often garbled. */
const tidy = (cells: readonly string[]): string[] =>
  cells.map((cell) => cell.replace(/^field\./, '').replace(/\([^\w(]+\/s\)/, '(deg/s)'));

function rolesIn(headings: readonly string[]): Partial<Record<Role, number>> {
  const found = Object.entries(ROLES).map(([role, spec]) => [role, findColumns(headings, spec)[0]?.index]);
  return Object.fromEntries(found.filter(([, index]) => index !== undefined)) as TablePlan['roles'];
}

/** The first line that names a log's columns or, failing that, the one above the first row of numbers. */
function findHeader(
  lines: readonly { text: string; line: number }[],
  options: TableOptions,
): Header | undefined {
  const wanted = Object.values({ ...options.columns, ...options.anchorColumns }).filter(
    (each) => each && !/^\d+$/.test(each),
  );
  const splits = lines
    .slice(0, HEADER.lines)
    .flatMap(({ text, line }) =>
      DELIMITERS.filter((each) => text.includes(each) && (each !== ' ' || !/[,;\t|]/.test(text))).map(
        (delimiter) => ({ text, line, delimiter, cells: splitLine(text.slice(0, HEADER.length), delimiter) }),
      ),
    );
  const share = (cells: readonly string[]): number =>
    cells.filter((cell) => cell !== '' && (parseNumber(cell) !== undefined || /^\d.*\d:\d\d/.test(cell)))
      .length / cells.filter(Boolean).length;
  const named = splits.find(({ cells }) => {
    if (share(cells) === 1) return false;
    const [headings, known] = [tidy(cells), options.anchors?.map(({ id }) => id) ?? []];
    const { time, anchor, range } = rolesIn(headings);
    return (
      findAxes(headings).some(({ places }) => cells.length > places.length || places.length === 3) ||
      (anchor !== undefined && range !== undefined && cells.length > 2) ||
      (time !== undefined && findAnchorColumns(headings, known).length > 0) ||
      (wanted.length > 1 && wanted.every((heading = '') => findHeading(headings, heading) !== undefined))
    );
  });
  if (named) return { ...named, cells: splitLine(named.text, named.delimiter) };
  // Beside another delimiter, commas are decimal marks.
  const rows = splits.filter(
    ({ cells, text, delimiter }) => share(cells) > 0.5 && (delimiter !== ',' || !/[;\t]/.test(text)),
  );
  const [row] = rows;
  if (!row) return undefined;
  const above = splits.findLast(({ line, delimiter }) => line < row.line && delimiter === row.delimiter);
  const width = Math.max(...rows.map(({ cells }) => cells.length));
  if (above && above.cells.length >= row.cells.filter(Boolean).length) return above;
  return { ...row, line: row.line - 1, cells: Array.from({ length: width }, (_, i) => `column ${i + 1}`) };
}

/** The places of the columns that the user has named. Numbers count only where `byNumber`. */
function placesOf(
  wanted: TableOptions['columns'] = {},
  { path, header }: Pick<TablePlan, 'path' | 'header'>,
  { shared }: TableOptions,
  byNumber: boolean,
): Record<string, number> {
  const places = Object.entries(wanted).flatMap(([name, heading]): [string, number][] => {
    if (heading === undefined) return [];
    const numbered = byNumber && /^\d+$/.test(heading) && Number(heading) - 1 in header.cells;
    const index = findHeading(header.cells, heading) ?? (numbered ? Number(heading) - 1 : undefined);
    if (index !== undefined) shared?.add(heading);
    if (index !== undefined || shared) return index === undefined ? [] : [[name, index]];
    const message = `There is no column ${quote(heading)} for ${name}; it has ${quoteList(header.cells)}. Numbers count from 1.`;
    throw new InputError(message, { file: path, line: header.line || undefined });
  });
  return Object.fromEntries(places);
}

/** Undefined for a file that is no table. */
export function planTable(path: string, options: TableOptions): TablePlan | undefined {
  const lines = firstLines(new TextFile(path));
  const found = findHeader(lines, options);
  if (!found) return undefined;
  const header = { ...found, cells: tidy(found.cells) };
  const keys = found.cells.map(headerKey);
  const rows = lines
    .filter(({ line }) => line > header.line)
    .map(({ text }) => splitLine(text, header.delimiter));
  const glimpse: Glimpse = {
    path,
    notes: lines.flatMap(({ text, line }) => (line < header.line ? text : [])).join('\n'),
    keys: keys.join(),
    numbers: (key) => rows.map((cells) => parseNumber(cells[keys.indexOf(key)] ?? '') ?? NaN),
  };
  let layout = LAYOUTS.find((each) => each.keys.test(glimpse.keys) && (each.when?.(glimpse) ?? true));
  let axes = findAxes(header.cells);
  const has = (kind: Axes['kind']): boolean => axes.some((set) => set.kind === kind);
  const isOther = has('bare') && (keys.includes('w') || namesOtherQuantity(path));
  const isGyro =
    has('bare') &&
    (options.holds ? options.holds === 'gyro' : !isOther && (layout?.isGyro ?? namesGyro(path)));
  const named = rolesIn(header.cells);
  let wide = findAnchorColumns(header.cells, options.anchors?.map(({ id }) => id) ?? []);

  // Among several files, a table that says what it holds is not changed by the flags that are meant for another.
  const isSensor = isGyro || isOther || has('gyro') || has('acceleration');
  const isKnown =
    options.shared && (isSensor || named.range !== undefined || wide.length > 1 || has('position'));
  const asked = placesOf(options.columns, { path, header }, options, !isKnown);
  const isFree = !options.shared || !isSensor;
  const roles = { ...named, ...asked };
  for (const [kind, prefix] of [
    ['gyro', 'g'],
    ['acceleration', 'a'],
    ['position', ''],
  ] as const) {
    const places = ['x', 'y', 'z'].flatMap((axis) => asked[prefix + axis] ?? []);
    if (places.length === 0 || (kind === 'position' && !isFree)) continue;
    if (!(`${prefix}x` in asked && `${prefix}y` in asked) || (prefix && places.length < 3))
      throw new InputError(
        `Name a column for each of ${prefix}x, ${prefix}y${prefix && ` and ${prefix}z`}.`,
        { file: path },
      );
    const own = axes.find((set) => set.places[0] === places[0] && set.places[1] === places[1]);
    axes = [
      { kind, rest: '', places: places.length < 3 && own ? own.places : places },
      ...axes.filter((set) => set.kind !== kind && set !== own),
    ];
  }
  const isFixes = 'x' in asked && isFree;
  if (isGyro && !isFixes && !has('gyro')) {
    axes = axes.map((set) =>
      set.kind === 'bare' && set.places.length === 3 ? { ...set, kind: 'gyro' } : set,
    );
    layout ??= PHONE_GYRO.keys.test(glimpse.keys) ? PHONE_GYRO : undefined;
  } else if (layout?.isGyro && !has('gyro') && !isOther) layout = undefined;

  const taken = [...Object.values(roles), ...axes.flatMap(({ places }) => places)];
  wide = wide.filter(({ index }) => !taken.includes(index));
  if (!wide.some(({ certain }) => certain) && (isSensor || (wide.length < 2 && options.holds !== 'ranges')))
    wide = [];
  const given = Object.entries(
    placesOf(isFree ? options.anchorColumns : {}, { path, header }, options, !isKnown),
  );
  // In a table of one range a row, a bare id is the anchor's.
  if (roles.range !== undefined && keys.some((key) => /^(field)?id$/.test(key)) && layout)
    roles.anchor ??= findHeading(header.cells, 'id') ?? 0;
  const long = roles.anchor === undefined || roles.range === undefined ? undefined : [{ index: roles.range }];
  const ranges = given.length > 0 ? given.map(([anchor, index]) => ({ anchor, index })) : (long ?? wide);

  function holds(): TablePlan['holds'] {
    const isTrack = has('position') || has('bare');
    if (isTrack && (options.holds === 'positions' || options.holds === 'truth')) return options.holds;
    if (isFixes) return 'positions';
    if (ranges.length > 0 && options.holds !== 'gyro') return 'ranges';
    if (has('gyro') && options.holds !== 'ranges')
      return /uncalibrated/i.test(path) && options.shared ? 'other' : 'gyro';
    const isTimed = (roles.time ?? roles.counter ?? options.rate) !== undefined;
    if (
      isSensor ||
      (isTrack && (!isTimed || roles.heading !== undefined || NOT_FIXES.test(path.replace(/.*[/\\]/, ''))))
    )
      return 'other';
    const isPlane = axes.some(({ kind, places }) => kind === 'position' || places.length === 2);
    return isPlane ? 'positions' : isTrack || !options.shared ? 'unknown' : 'other';
  }
  return { ...glimpse, header, row: rows[0] ?? [], layout, holds: holds(), roles, axes, ranges };
}
