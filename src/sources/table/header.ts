import { InputError } from '../../model/errors.js';
import { Cells } from './cells.js';
import { columnTitle, findColumns, type ColumnSpec } from './columns.js';
import { linesOf, type Line, type TextFile } from './text-file.js';

export const DELIMITERS = [',', ';', '\t', '|', ' '] as const;

/** The row that names a table's columns. */
export interface Header {
  readonly cells: readonly string[];
  readonly line: number;
  readonly delimiter: string;
}

/** Titles and notes above a header take fewer lines than this. */
const MAX_TITLE_LINES = 200;

/** The first lines of a file that are not blank. */
export function firstLines(file: TextFile): Line[] {
  const lines: Line[] = [];
  for (const block of file.blocks()) {
    lines.push(...linesOf(block).filter(({ text }) => text.trim() !== ''));
    if (lines.length >= MAX_TITLE_LINES) break;
  }
  return lines.slice(0, MAX_TITLE_LINES);
}

/** The cells of one line. */
export function splitLine(text: string, delimiter: string): string[] {
  const cells = new Cells({ text, line: 1 }, delimiter);
  return cells.next() ? cells.all() : [];
}

/** The first line, and the delimiter, that give every required column; failing that, the nearest miss. */
export function findHeader(file: TextFile, specs: readonly ColumnSpec[]): Header {
  const required = specs.filter(({ optional }) => !optional);
  let best: Header | undefined;
  let bestFound = 0;
  const lines = firstLines(file);
  for (const { text, line } of lines) {
    for (const delimiter of DELIMITERS.filter((each) => text.includes(each))) {
      // A sentence that lists the columns is no header.
      if (delimiter === ' ' && /[,;\t|]/.test(text)) continue;
      const cells = splitLine(text, delimiter);
      const found = required.filter((spec) => findColumns(cells, spec).length > 0).length;
      if (found === required.length) return { cells, line, delimiter };
      if (found > bestFound) [best, bestFound] = [{ cells, line, delimiter }, found];
    }
  }
  if (best) return best;
  const cause = lines.length === 0 ? 'The file is empty' : 'No header was found';
  const cure = `It needs a first row that names the columns: ${required.map(columnTitle).join(',')}`;
  throw new InputError(`${cause}. ${cure}`, { file: file.path, line: lines[0]?.line });
}
