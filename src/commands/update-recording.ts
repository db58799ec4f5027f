import { writeOutput } from '../sinks/atomic-file.js';
import { editJsonText, type JsonEdit } from '../sources/recording/json-text.js';
import { requireRecordingFile } from '../sources/recording/open-recording.js';
import { parseRecordingJson } from '../sources/recording/parse-recording-json.js';
import { readText } from '../sources/table/index.js';

export type { JsonEdit };

/** What an update did. */
export interface RecordingUpdate {
  /** The path of `recording.json`. */
  readonly file: string;
  readonly changed: boolean;
}

/** Updates take turns, so that none is made to a text that another is about to replace. */
let latest: Promise<unknown> = Promise.resolve();

async function update(folder: string, edits: readonly JsonEdit[]): Promise<RecordingUpdate> {
  const file = await requireRecordingFile(folder);
  const before = readText(file);
  const text = edits.reduce((edited, edit) => editJsonText(edited, edit, file), before);
  if (text === before) return { file, changed: false };
  parseRecordingJson(text, { file, warn: () => undefined });
  await writeOutput({ path: file, text });
  return { file, changed: true };
}

/**
 * Changes a folder's `recording.json` in one step, and keeps the rest of it as typed: comments, order and unknown
 * keys. Values are spelled as in the file. If the result would not open, nothing is written and that is an `InputError`.
 *
 * @example
 * await updateRecording(folder, [{ path: ['anchors', { id: 'A1' }, 'x'], value: 2.5 }]);
 */
export function updateRecording(folder: string, edits: readonly JsonEdit[]): Promise<RecordingUpdate> {
  const result = latest.then(() => update(folder, edits));
  latest = result.catch(() => undefined);
  return result;
}
