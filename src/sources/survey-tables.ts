import type { Diagnostics } from '../runtime/diagnostics.js';
import { InputError } from '../model/errors.js';
import { LIMITS, isPossibleRange } from '../model/limits.js';
import type { SurveyAnchor, SurveyDistance } from '../model/survey.js';
import { quote } from '../model/quote.js';
import { wornId } from './recording/id-lookup.js';
import {
  findUnit,
  isSummaryLabel,
  openTable,
  parseNumber,
  readRawRows,
  splitUnit,
  type Column,
  type ColumnSpec,
  type Row,
} from './table/index.js';

const length = (...names: string[]): ColumnSpec => ({ names, quantity: 'length' });

const DISTANCE_COLUMNS = {
  from: { names: ['from', 'from anchor', 'anchor a', 'anchor 1', 'a', 'anchor'] },
  to: { names: ['to', 'to anchor', 'anchor b', 'anchor 2', 'b', 'other'] },
  distance: length('distance', 'range', 'length', 'dist', 'tape'),
};

const ANCHOR_COLUMNS = {
  id: { names: ['anchor', 'id', 'anchor id', 'name'] },
  z: { ...length('height', 'z'), optional: true },
  x: { ...length('x'), optional: true },
  y: { ...length('y'), optional: true },
};

/** Metres. No hall's roof is higher, so a greater height is in other units. */
const HIGHEST = 50;

const WRONG_UNIT = 'If these are not metres, name the unit in the header';

/** A row of an anchor table. Its height is undefined where the cell is empty. */
export interface AnchorRow extends Omit<SurveyAnchor, 'z'> {
  readonly z: number | undefined;
  readonly line: number;
}

function idIn(row: Row, column: Column): string {
  const id = row.text(column);
  if (id === '') throw row.error(`Column ${column.header} is empty. Name the anchor or delete the row.`);
  return id;
}

/** One distance, or undefined for a pair that was not measured. */
function distanceIn(row: Row, column: Column, from: string, to: string): SurveyDistance | undefined {
  const distance = row.number(column);
  if (Number.isNaN(distance) || (from === to && distance === 0)) return undefined;
  if (from === to) throw row.error(`Both ends are ${quote(from)}. Correct one of them.`);
  if (isPossibleRange(distance)) return { from, to, distance, line: row.line };
  const cure = distance > 0 ? `${WRONG_UNIT}, as in distance_mm.` : 'Correct it or delete the row.';
  throw row.error(`Two anchors cannot be ${distance} m apart. ${cure}`);
}

/** The anchor of each heading, in a table with a row and a column for each anchor. Undefined for any other table. */
function squareHeadings(path: string): Map<string, string> | undefined {
  const [rows = []] = readRawRows(path);
  const labels = rows.map(({ cells: [id = ''] }) => ({ id })).filter(({ id }) => !/^$|\d[.,]\d/.test(id));
  const hasNumbers = (index: number): boolean =>
    rows.some(({ cells }) => Number.isFinite(parseNumber(cells[index] ?? '')));
  for (const { cells } of rows) {
    const headings = cells.flatMap((heading, index) => {
      const { name } = splitUnit('length', heading);
      const label = wornId(name, labels)?.id;
      return index > 0 && name !== '' && (label ?? hasNumbers(index)) ? [{ heading, name, label }] : [];
    });
    // One anchor needs no row, as all its pairs can be in the others'.
    if (headings.length >= 3 && headings.filter(({ label }) => label === undefined).length <= 1) {
      return new Map(headings.map(({ heading, name, label = name }) => [heading, label]));
    }
  }
  return undefined;
}

function readSquare(path: string, anchors: Map<string, string>, diagnostics: Diagnostics): SurveyDistance[] {
  const specs = [...anchors].map(([heading, id]) => [id, { names: [heading] }] as const);
  const table = openTable({ path, columns: Object.fromEntries(specs) });
  const corner = table.header.cells[0] ?? '';
  const unit = (findUnit('length', corner) ?? splitUnit('length', corner).unit)?.name;
  const label = table.columnAt(0);
  const ends = Object.entries(table.columns).map(([to, { index }]) => ({
    to,
    column: table.columnAt(index, { quantity: 'length', unit }),
  }));
  function readRow(row: Row): SurveyDistance[] {
    if (isSummaryLabel(row.text(label))) return [];
    return ends.flatMap(({ to, column }) => distanceIn(row, column, idIn(row, label), to) ?? []);
  }
  return [...table.read(readRow, diagnostics)].flat(2);
}

/**
 * Reads `from,to,distance_m`, or a table with a row and a column for each anchor. A pair may come any number of
 * times, either way round; an empty one is unmeasured.
 */
export function readDistances(path: string, diagnostics: Diagnostics): SurveyDistance[] {
  let table;
  try {
    table = openTable({ path, columns: DISTANCE_COLUMNS });
  } catch (error) {
    const headings = squareHeadings(path);
    if (headings) return readSquare(path, headings, diagnostics);
    throw error;
  }
  const { from, to, distance } = table.columns;
  const readRow = (row: Row): SurveyDistance | undefined =>
    distanceIn(row, distance, idIn(row, from), idIn(row, to));
  return [...table.read(readRow, diagnostics)].flat();
}

/** Reads `anchor,height_m,x_m,y_m`, in which all but the anchor may be missing. */
export function readAnchorRows(path: string, diagnostics: Diagnostics): AnchorRow[] {
  const table = openTable({ path, columns: ANCHOR_COLUMNS });
  const { columns } = table;
  const seen = new Map<string, number>();
  function readRow(row: Row): AnchorRow {
    const id = idIn(row, columns.id);
    const [x, y, z] = [row.number(columns.x), row.number(columns.y), row.number(columns.z)];
    const earlier = seen.get(id);
    if (earlier) throw row.error(`Anchor ${quote(id)} is on line ${earlier} too. Keep one of them.`);
    if (seen.set(id, row.line).size > LIMITS.anchors)
      throw row.error(`The limit is ${LIMITS.anchors} anchors.`);
    if (Math.abs(z) > HIGHEST)
      throw row.error(`An anchor cannot be ${z} m high. ${WRONG_UNIT}, as in height_cm.`);
    if (Number.isNaN(x) !== Number.isNaN(y))
      throw row.error(`Give both x and y of ${quote(id)}, or neither.`);
    if (Math.hypot(x, y) > LIMITS.range) {
      throw row.error(`An anchor cannot be at ${x}, ${y} m on a court. ${WRONG_UNIT}, as in x_mm.`);
    }
    return {
      id,
      z: Number.isNaN(z) ? undefined : z,
      place: Number.isNaN(x) ? undefined : { x, y },
      line: row.line,
    };
  }
  const rows = [...table.read(readRow, diagnostics)].flat();
  if (rows.length === 0) throw new InputError('There are no rows under the header.', { file: path });
  return rows;
}
