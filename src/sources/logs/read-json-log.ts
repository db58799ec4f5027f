import { parseJson } from '../live/json.js';
import { TextFile } from '../table/text-file.js';
import { JsonObjects } from './json-objects.js';
import type { Log } from './log.js';

/** Even numbers, so that UTF-16 stays in step. A character that is cut in two can only be in free text. */
const [HEAD_BYTES, PIECE_BYTES] = [256 * 1024, 16 * 1024];

/** The start of a file, however long its lines are. */
export function readHead(path: string): string {
  const file = new TextFile(path);
  return file.text({ start: 0, end: Math.min(file.size, HEAD_BYTES) });
}

/** Every object in a log that has one of the keys, parsed; undefined for a broken one. Cut ones are counted. */
export function* readJsonLog(log: Log, ...keys: string[]): Generator {
  const file = new TextFile(log.path);
  const objects = new JsonObjects(...keys);
  for (let start = 0; start < file.size; start += PIECE_BYTES) {
    const piece = file.text({ start, end: Math.min(file.size, start + PIECE_BYTES) });
    for (const text of objects.push(piece)) yield parseJson(text);
  }
  if (objects.unfinished > 0) log.drop('cut-line', 'A message is cut short.', 0, objects.unfinished);
}
