import { InputError } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import { readHead } from '../logs/read-json-log.js';
import {
  findUnit,
  headerKey,
  parseNumber,
  readRawRows,
  requireUnit,
  type RawRow,
  type Unit,
} from '../table/index.js';

/** A header takes at most 8 rows; the rest is room for titles above it. */
const MAX_HEADER_ROWS = 30;
const NOTHING = 'The export holds no body or marker. Export the take again with its rigid bodies or markers.';

/** Something that the cameras tracked, and the places of its cells in a row. */
export interface CaptureObject {
  /** As `headerKey` spells it: `rigidbody`, `marker`, `rigidbodymarker` or `bone`. */
  readonly type: string;
  readonly name: string;
  /** X, Y and Z. */
  readonly position: readonly number[];
  /** X, Y, Z and, for a quaternion, W. Empty for a marker. */
  readonly rotation: readonly number[];
}

/** What the rows above an export's frames say. */
export interface CaptureHeader {
  /** The last line of the header. */
  readonly line: number;
  /** How many cells a row has. */
  readonly width: number;
  readonly unit: Unit;
  readonly angleUnit: Unit;
  /** Such as `xyz`. Default: three angles are a rotation vector. */
  readonly eulerOrder?: string;
  /** Frames per second of a Vicon export, which has no times and has Z up. */
  readonly rate?: number;
  /** The ISO texts, with no zone, of which one is its start. */
  readonly startedAt: readonly string[];
  readonly objects: readonly CaptureObject[];
}

const keysOf = ({ cells }: RawRow): string[] => cells.map(headerKey);

/** Whether a row is the one that names the axes, just above the frames. */
export const isAxisRow = (cells: readonly string[]): boolean =>
  /^frame,(time(seconds)?|subframe)$/.test(cells.slice(0, 2).map(headerKey).join());

/** The program whose export starts with this text, if it is one. */
export function captureFormat(head: string): 'Motive CSV' | 'Vicon CSV' | undefined {
  if (/^[^\w\r\n]*Frame\W+Sub Frame\W/im.test(head)) return 'Vicon CSV';
  // With many markers, the rows that follow the first are too long to reach the axes' row here.
  const isMotive =
    /^[^\w\r\n]*(Format Version\W.{0,4000}Length Units|Frame\W+Time( \(Seconds\))?\W+(TimeCode\W+)?X\W+Y\W+Z\W+[WX]\W)/im;
  return isMotive.test(head) ? 'Motive CSV' : undefined;
}

/** The rows down to the one below the first axes' row that `isWanted`. A Vicon export may have other sections before it. */
function headerRows(path: string, isWanted: (axes: RawRow, rows: readonly RawRow[]) => boolean): RawRow[] {
  const rows: RawRow[] = [];
  for (const batch of readRawRows(path)) {
    for (const row of batch) {
      const axes = rows.at(-1);
      if (axes && isAxisRow(axes.cells) && isWanted(axes, rows)) return [...rows, row];
      if (rows.push(row) > MAX_HEADER_ROWS) rows.shift();
    }
  }
  const last = rows.at(-1);
  if (last && isAxisRow(last.cells)) return [...rows, last];
  throw new InputError(
    'It has no row that starts with Frame and names the axes. Export the bodies or trajectories.',
    { file: path },
  );
}

/** Motive writes `2026-03-05 02.30.00.250 PM`, with the locale's word or none: then it may be either half of the day. */
function isoStarts(text = ''): string[] {
  const [, date, hours, minutes = '', seconds = ''] =
    /^(\d{4}-\d\d-\d\d) \D*(\d\d?)[.:](\d\d)[.:](\d\d(?:\.\d+)?)/.exec(text) ?? [];
  const half = /(?<![a-z])([ap])\.? ?m(?![a-z])/i.exec(text)?.[1]?.toLowerCase();
  const [hour, morning] = [Number(hours), Number(hours) % 12];
  const possible = half
    ? [morning + (half === 'p' ? 12 : 0)]
    : hour > 12 || hour === 0
      ? [hour]
      : [morning, morning + 12];
  return date ? possible.map((each) => `${date}T${String(each).padStart(2, '0')}:${minutes}:${seconds}`) : [];
}

/** Groups the columns. Two markers may share a name, so a position that repeats an axis starts a new object. */
function objectsOf(types: RawRow, names: RawRow, quantities: RawRow, axes: RawRow): CaptureObject[] {
  const groups: { type: string; name: string; columns: Map<string, number> }[] = [];
  const [typeKeys, quantityKeys] = [keysOf(types), keysOf(quantities)];
  keysOf(axes).forEach((axis, index) => {
    if (!/^[xyzw]$/.test(axis)) return;
    const [type = '', name = '', key] = [
      typeKeys[index],
      names.cells[index],
      `${quantityKeys[index] ?? ''} ${axis}`,
    ];
    const last = groups.at(-1);
    if (last?.type === type && last.name === name && !last.columns.has(key)) last.columns.set(key, index);
    else groups.push({ type, name, columns: new Map([[key, index]]) });
  });
  return groups
    .map(({ columns, ...object }) => {
      const find = (quantity: string): number[] =>
        ['x', 'y', 'z', 'w'].flatMap((axis) => columns.get(`${quantity} ${axis}`) ?? []);
      return { ...object, position: find('position'), rotation: find('rotation') };
    })
    .filter(({ position }) => position.length === 3);
}

/** Motive's formats 1.21 to 1.25. Rows are found by what they hold, not by number. */
function motiveHeader(path: string): CaptureHeader {
  const rows = headerRows(path, () => true).slice(0, -1);
  const first = rows.findIndex((row) => keysOf(row).includes('lengthunits'));
  const [settings, types, names] = first < 0 ? [] : rows.slice(first);
  const [quantities, axes] = rows.slice(-2);
  if (settings && axes && !keysOf(axes).includes('x')) throw new InputError(NOTHING, { file: path });
  if (!settings || !types || !names || !quantities || !axes || names.line >= quantities.line) {
    const message =
      'Its header, which names the bodies and the unit, is missing. Export it again with the header.';
    throw new InputError(message, { file: path, line: rows[0]?.line });
  }
  const setting = (key: string): string | undefined =>
    settings.cells[keysOf(settings).indexOf(key) + 1 || -1];
  const unit = findUnit('length', setting('lengthunits') ?? '');
  if (!unit) {
    const message = `${quote(setting('lengthunits') ?? '')} is not a unit of length. Export in Meters, Centimeters or Millimeters.`;
    throw new InputError(message, { file: path, line: settings.line });
  }
  return {
    line: axes.line,
    width: Math.max(axes.cells.length, types.cells.length),
    unit,
    angleUnit: requireUnit('angle', 'deg'),
    eulerOrder: setting('rotationtype')?.toLowerCase() ?? '',
    startedAt: isoStarts(setting('capturestarttime')),
    objects: objectsOf(types, names, quantities, axes),
  };
}

/** The first section of a Vicon export that has positions: Nexus's `Trajectories` or `Segments`, or Tracker's `Objects`. */
function viconHeader(path: string): CaptureHeader {
  const rows = headerRows(path, (axes, above) => {
    const title = above.at(-4)?.cells[0] ?? '';
    return (
      /^(trajectories|objects|segments)$/i.test(title) ||
      (!/^(devices|model|joints)/i.test(title) && keysOf(axes).includes('tx'))
    );
  });
  const [rate, names, axes, units] = rows.slice(-4);
  const perSecond = parseNumber(rate?.cells[0] ?? '') ?? NaN;
  if (!names || !axes || !units || !(perSecond > 0))
    throw new InputError('Its header, which names the rate and the markers, is missing. Export it again.', {
      file: path,
    });
  // A name stands over the first of its columns. Speeds, which are headed X', follow the positions.
  const headings = axes.cells.map((cell) => cell.toUpperCase());
  const starts = names.cells.flatMap((name, index) => (name === '' ? [] : index));
  const objects = starts
    .map((start, i) => {
      const find = (...wanted: string[]): number[] =>
        wanted
          .map((axis) => headings.indexOf(axis, start))
          .filter((index) => index >= 0 && index < (starts[i + 1] ?? Infinity));
      const rotation = find('RX', 'RY', 'RZ', 'RW');
      const name =
        names.cells[start]?.replace(/^Global Angle( \(\w+\))? /, '').replace(/^(.+):\1$/, '$1') ?? '';
      return {
        type: rotation.length > 0 ? 'rigidbody' : 'marker',
        name,
        position: find('X', 'Y', 'Z', 'TX', 'TY', 'TZ'),
        rotation,
      };
    })
    .filter(({ position }) => position.length === 3);
  const unitOf = (quantity: 'length' | 'angle', places?: readonly number[]): Unit | undefined =>
    findUnit(quantity, units.cells[places?.[0] ?? -1] ?? '');
  const unit = unitOf('length', objects[0]?.position);
  if (!unit) throw new InputError(NOTHING, { file: path });
  const angleUnit = unitOf('angle', objects[0]?.rotation) ?? requireUnit('angle', 'rad');
  return {
    line: units.line,
    width: axes.cells.length,
    unit,
    angleUnit,
    rate: perSecond,
    startedAt: [],
    objects,
  };
}

/** Reads the header of an export of Motive or Vicon. */
export const readCaptureHeader = (path: string): CaptureHeader =>
  captureFormat(readHead(path)) === 'Vicon CSV' ? viconHeader(path) : motiveHeader(path);
