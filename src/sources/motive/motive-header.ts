import { InputError } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import { findUnit, headerKey, readRawRows, type RawRow, type Unit } from '../table/index.js';

/** A header takes at most 8 rows; the rest is room for titles above it. */
const MAX_HEADER_ROWS = 30;

/** Something that Motive tracked, and the places of its cells in a row. */
export interface MotiveObject {
  /** As `headerKey` spells it: `rigidbody`, `marker`, `rigidbodymarker` or `bone`. */
  readonly type: string;
  readonly name: string;
  /** X, Y and Z. */
  readonly position: readonly number[];
  /** X, Y, Z and, for a quaternion, W. Empty for a marker. */
  readonly rotation: readonly number[];
}

/** What the rows above an export's frames say. */
export interface MotiveHeader {
  /** The last line of the header. */
  readonly line: number;
  /** How many cells a row has. */
  readonly width: number;
  readonly unit: Unit;
  /** The order of Euler angles, such as `XYZ`. */
  readonly rotationType: string;
  /** As an ISO text, mostly with no zone. */
  readonly startedAt: string | undefined;
  readonly objects: readonly MotiveObject[];
}

const keysOf = ({ cells }: RawRow): string[] => cells.map(headerKey);

/** Whether a row is the one that names the axes, just above the frames. */
export function isAxisRow(cells: readonly string[]): boolean {
  const [frame, time = '', ...rest] = cells.map(headerKey);
  return (
    frame === 'frame' &&
    /^time(seconds)?$/.test(time) &&
    rest.filter((key) => /^[xyz]$/.test(key)).length >= 3
  );
}

function headerRows(path: string): RawRow[] {
  const rows: RawRow[] = [];
  for (const batch of readRawRows(path)) {
    rows.push(...batch.slice(0, MAX_HEADER_ROWS));
    const last = rows.findIndex(({ cells }) => isAxisRow(cells));
    if (last >= 0) return rows.slice(0, last + 1);
    if (rows.length >= MAX_HEADER_ROWS) break;
  }
  throw new InputError('It has no row that starts with Frame and Time. Is it a CSV export of Motive?', {
    file: path,
  });
}

/** Motive writes `2026-03-05 02.30.00.250 PM`. */
function isoStart(text: string | undefined): string | undefined {
  const match = /^(\d{4}-\d\d-\d\d) (\d\d?)[.:](\d\d)[.:](\d\d(?:\.\d+)?) ?(?:([ap])\.?m\.?)?$/i.exec(
    text ?? '',
  );
  if (!match) return undefined;
  const [, date = '', hours, minutes = '', seconds = '', half] = match;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return `${date}T${String(hour).padStart(2, '0')}:${minutes}:${seconds}`;
}

/** Groups the columns. Two markers may share a name, so a position that repeats an axis starts a new object. */
function objectsOf(types: RawRow, names: RawRow, quantities: RawRow, axes: RawRow): MotiveObject[] {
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

/** Reads the header of any export from format 1.21 to 1.25. Rows are found by what they hold, not by number. */
export function readMotiveHeader(path: string): MotiveHeader {
  const rows = headerRows(path);
  const first = rows.findIndex((row) => keysOf(row).includes('lengthunits'));
  const [settings, types, names] = first < 0 ? [] : rows.slice(first);
  const [quantities, axes] = rows.slice(-2);
  if (!settings || !types || !names || !quantities || !axes || names.line >= quantities.line) {
    const message =
      'Its header, which names the bodies and the unit, is missing. Export it again with the header.';
    throw new InputError(message, { file: path, line: rows[0]?.line });
  }
  const setting = (key: string): string | undefined => {
    const at = keysOf(settings).indexOf(key);
    return at < 0 ? undefined : settings.cells[at + 1];
  };
  const unitName = setting('lengthunits') ?? '';
  const unit = findUnit('length', unitName);
  if (!unit) {
    const message = `${quote(unitName)} is not a unit of length. Export in Meters, Centimeters or Millimeters.`;
    throw new InputError(message, { file: path, line: settings.line });
  }
  return {
    line: axes.line,
    width: Math.max(axes.cells.length, types.cells.length),
    unit,
    rotationType: setting('rotationtype') ?? '',
    startedAt: isoStart(setting('capturestarttime')),
    objects: objectsOf(types, names, quantities, axes),
  };
}
