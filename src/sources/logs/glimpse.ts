import { DELIMITERS, firstLines, splitLine, type Header } from '../table/header.js';
import { headerKey, parseNumber } from '../table/index.js';
import { TextFile } from '../table/text-file.js';
import { findAnchorColumns, findAxes, findHeading, findRoles } from './headings.js';

/** Titles and notes above a header take fewer lines than this, and its names show within this many characters. */
const HEADER = { lines: 60, length: 4000 };
/** The anchors that a tag may hear besides those of its first message. */
const MORE_NODES = 16;

/** The start of a table. */
export interface Glimpse {
  readonly path: string;
  /** A table without one has the headings `column 1` and so on. */
  readonly header: Header;
  /** The lines above the header. */
  readonly notes: string;
  /** The headings as `headerKey` spells them, with commas between, and without the index that pandas puts first. */
  readonly keys: string;
  readonly rows: readonly (readonly string[])[];
}

/** ROS puts `field.` before each heading, and a degree sign is often garbled. */
const tidy = (cells: readonly string[]): string[] =>
  cells.map((cell) => cell.replace(/^field\./, '').replace(/\([^\w(]+\/s\)/, '(deg/s)'));

/** A header may be written as a comment, whose mark is no column. */
const headingsOf = (text: string, delimiter: string): string[] =>
  splitLine(text.replace(/^[#%] +(?=\p{L})/u, ''), delimiter);

/** ROS heads a table by its first message, and a later one may list more nodes. Their columns are numbered on. */
function withRoomForNodes(cells: readonly string[]): readonly string[] {
  const [group, name = '', last] = /^(field\.(?:nodes|anchors|ranges))(\d+)\./.exec(cells.at(-1) ?? '') ?? [];
  const fields = group
    ? cells.filter((cell) => cell.startsWith(group)).map((cell) => cell.slice(group.length))
    : [];
  const numbered = (i: number): string[] => fields.map((field) => `${name}${Number(last) + i + 1}.${field}`);
  return [...cells, ...Array.from({ length: MORE_NODES }, (_, i) => numbered(i)).flat()];
}

const isValue = (cell: string): boolean => parseNumber(cell) !== undefined || /^\s*\d.*:\d/.test(cell);
const shareOfValues = (cells: readonly string[]): number =>
  cells.filter(Boolean).filter(isValue).length / cells.filter(Boolean).length;

/** The first numbers in the column that has a key or a place. An empty cell is NaN. */
export function numbersIn({ header, rows }: Glimpse, key: string | number): number[] {
  const index = typeof key === 'number' ? key : header.cells.map(headerKey).indexOf(key);
  return rows.map((cells) => parseNumber(cells[index] ?? '') ?? NaN);
}

/**
 * Looks at a file as a table. Its header is the first line that names a log's columns or all the `wanted` ones, or
 * else the line above the first row of numbers. Undefined for a file that has neither.
 */
export function glimpse(
  path: string,
  anchors: readonly string[],
  wanted: readonly string[],
): Glimpse | undefined {
  const lines = firstLines(new TextFile(path));
  const splits = lines.slice(0, HEADER.lines).flatMap(({ text, line }) => {
    const delimiters = DELIMITERS.filter(
      (each) => text.includes(each) && (each !== ' ' || !/[,;\t|]/.test(text)),
    );
    return delimiters.map((delimiter) => ({
      text,
      line,
      delimiter,
      cells: headingsOf(text.slice(0, HEADER.length), delimiter),
    }));
  });
  function namesColumns(cells: readonly string[]): boolean {
    const { time, anchor, range } = findRoles(cells);
    return (
      findAxes(cells).length > 0 ||
      (anchor !== undefined && range !== undefined) ||
      (time !== undefined && findAnchorColumns(cells, anchors).length > 0) ||
      (wanted.length > 1 && wanted.every((heading) => findHeading(cells, heading) !== undefined))
    );
  }
  // Beside another delimiter, commas are decimal marks.
  const data = splits.filter(
    ({ cells, text, delimiter }) => shareOfValues(cells) > 0.5 && (delimiter !== ',' || !/[;\t]/.test(text)),
  );
  // A row has several neighbours like it, and a note such as `Rate 100 200` has not.
  const row = data.find(
    ({ cells }) =>
      2 *
        data.filter((other) => other.cells.length >= cells.length && other.cells.length < 2 * cells.length)
          .length >=
      data.length,
  );
  const named = splits.find(
    ({ cells, delimiter }) =>
      (delimiter !== ' ' || (row?.delimiter ?? ' ') === ' ') &&
      shareOfValues(cells) < 1 &&
      namesColumns(tidy(cells)),
  );
  const above = splits.findLast(
    ({ line, delimiter }) => line < (row?.line ?? 0) && delimiter === row?.delimiter,
  );
  const found =
    named ?? (above && row && above.cells.length >= row.cells.filter(Boolean).length ? above : undefined);
  const { delimiter, line } = found ?? { ...row, line: (row?.line ?? 0) - 1 };
  if (delimiter === undefined) return undefined;
  const rows = lines.flatMap((each) => (each.line > line ? [splitLine(each.text, delimiter)] : []));
  const width = Math.max(...rows.map(({ length }) => length));
  const cells = found
    ? withRoomForNodes(headingsOf(found.text, delimiter))
    : Array.from({ length: width }, (_, i) => `column ${i + 1}`);
  const notes = lines.flatMap((each) => (each.line < line ? each.text : [])).join('\n');
  return {
    path,
    header: { line, delimiter, cells: tidy(cells) },
    notes,
    keys: cells
      .map(headerKey)
      .join()
      .replace(/^(unnamed0)?,/, ''),
    rows,
  };
}
