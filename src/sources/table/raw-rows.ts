import { Cells, rowBlocks } from './cells.js';
import { DELIMITERS, firstLines, splitLine } from './header.js';
import { TextFile } from './text-file.js';

/** One row's cells, trimmed and unquoted. */
export interface RawRow {
  readonly cells: readonly string[];
  /** Counted from 1. */
  readonly line: number;
  /** False for a last row without a line end, which may have been cut short. */
  readonly ended: boolean;
}

/** A semicolon or tab on most lines is the delimiter; commas beside it are decimal marks. */
function guessDelimiter(file: TextFile): string {
  const lines = firstLines(file).slice(0, 40);
  const splitsMost = (delimiter: string): boolean =>
    lines.filter(({ text }) => splitLine(text, delimiter).length > 1).length > lines.length / 2;
  return DELIMITERS.find((each) => each !== ',' && each !== ' ' && splitsMost(each)) ?? ',';
}

/** Every row that is not blank, in batches, for layouts with no single header. See `parseNumber`. */
export function* readRawRows(path: string): Generator<RawRow[]> {
  const file = new TextFile(path);
  const delimiter = guessDelimiter(file);
  for (const block of rowBlocks(file, delimiter)) {
    const rows: RawRow[] = [];
    for (const cursor = new Cells(block, delimiter); cursor.next();) {
      const cells = cursor.all();
      if (cells.some((cell) => cell !== '')) rows.push({ cells, line: cursor.line, ended: cursor.ended });
    }
    yield rows;
  }
}
