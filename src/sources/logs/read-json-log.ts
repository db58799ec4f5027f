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

function* piecesOf(file: TextFile): Generator<string> {
  for (let start = 0; start < file.size; start += PIECE_BYTES)
    yield file.text({ start, end: Math.min(file.size, start + PIECE_BYTES) });
}

/** Whether a text has a key of JSON that fits a pattern. */
export const showsKey = (text: string, key: string): boolean => RegExp(`["'](${key})["']+\\s*:`).test(text);

/** Whether a key is anywhere in a file. */
export function hasKey(path: string, key: string): boolean {
  let tail = '';
  for (const piece of piecesOf(new TextFile(path))) {
    if ((tail + piece).includes(key)) return true;
    tail = piece.slice(-key.length);
  }
  return false;
}

const PYTHON: Readonly<Record<string, string>> = { "'": '"', True: 'true', False: 'false', None: 'null' };

/** How loggers change a message's JSON, and the way back: Python prints it as a dict, and a table doubles its quotes. */
const SPELLINGS: readonly (readonly [RegExp, (text: string) => string])[] = [
  [/\{\s*'\w+':/, (text) => text.replace(/'|\b(True|False|None)\b/g, (word) => PYTHON[word] ?? word)],
  [/\{\s*""\w+"":/, (text) => text.replace(/"("?)/g, '$1')],
];

/** What turns whole lines of a file back into JSON, if they need it. */
export function jsonMender(path: string): ((text: string) => string) | undefined {
  const head = readHead(path);
  return /\{\s*"\w+"\s*:/.test(head) ? undefined : SPELLINGS.find(([is]) => is.test(head))?.[1];
}

function* jsonOf(path: string): Generator<string> {
  const [file, mend] = [new TextFile(path), jsonMender(path)];
  if (!mend) yield* piecesOf(file);
  else for (const block of file.blocks()) yield mend(block.text);
}

/** Every object in a log that has one of the keys, parsed; undefined for a broken one. Cut ones are counted. */
export function* readJsonLog(log: Log, ...keys: string[]): Generator {
  const objects = new JsonObjects(...keys);
  for (const piece of jsonOf(log.path)) for (const text of objects.push(piece)) yield parseJson(text);
  if (objects.unfinished > 0) log.drop('cut-line', 'A message is cut short.', 0, objects.unfinished);
}
