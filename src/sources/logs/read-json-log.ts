import type { Diagnostics } from '../../runtime/diagnostics.js';
import { parseJson } from '../live/json.js';
import { TextFile } from '../table/text-file.js';
import { JsonObjects } from './json-objects.js';

/** An even number, so that UTF-16 stays in step. A character that is cut in two can only be in free text. */
const PIECE_BYTES = 256 * 1024;

/** The start of a file, however long its lines are. */
export function readHead(path: string): string {
  const file = new TextFile(path);
  return file.text({ start: 0, end: Math.min(file.size, PIECE_BYTES) });
}

/** Every object in a file that has the key, parsed; undefined for a broken one. Cut ones are counted. */
export function* readJsonLog(path: string, key: string, diagnostics: Diagnostics): Generator {
  const file = new TextFile(path);
  const objects = new JsonObjects(key);
  for (let start = 0; start < file.size; start += PIECE_BYTES) {
    const piece = file.text({ start, end: Math.min(file.size, start + PIECE_BYTES) });
    for (const text of objects.push(piece)) yield parseJson(text);
  }
  if (objects.unfinished === 0) return;
  const message = `${path}: A message is cut short.`;
  diagnostics.drop({ code: 'cut-line', source: path, message }, objects.unfinished);
}
