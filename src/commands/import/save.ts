import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../model/errors.js';
import { toRecordingJson, type RecordingJson } from '../../model/recording-file.js';
import { STREAM_NAMES, type StreamName } from '../../model/setup.js';
import { draftFor } from '../../sinks/output/draft.js';
import { writing } from '../../sinks/output/write-error.js';
import { describeRecording } from '../../sinks/recording/folder.js';
import { fileOf } from '../../sinks/recording/rows.js';
import { writeRecording, type RecordingRow } from '../../sinks/write-recording.js';
import { fromBatches } from '../../runtime/from-batches.js';
import { fieldOf } from '../../sources/live/json.js';
import { inBatches } from '../../sources/logs/in-batches.js';
import { parseJsonText, withMember } from '../../sources/recording/json-text.js';
import { parseRecordingJson } from '../../sources/recording/parse-recording-json.js';
import { headerKey, readText } from '../../sources/table/index.js';
import { runPipeline } from '../../pipelines/run-pipeline.js';
import type { Channel } from './channel.js';
import type { Earlier } from './earlier.js';
import type { Imported } from './review.js';

/** A list's entries with whatever else the user had written in those of the same place. */
function withNotes(entries: readonly object[], typed: unknown): object[] {
  return entries.map((entry, i) => {
    const ours = Object.keys(entry).map(headerKey);
    const theirs = Object.entries(fieldOf(typed, String(i)) ?? {}).filter(
      ([key]) => !ours.includes(headerKey(key)),
    );
    return { ...entry, ...Object.fromEntries(theirs) };
  });
}

/** The text of a `recording.json` with only the members that changed written anew. */
function edited(file: string, before: RecordingJson, after: RecordingJson): string {
  let text = readText(file);
  const typed = parseJsonText(text, file);
  for (const key of ['court', 'anchors', 'athletes', 'clocks'] as const) {
    if (JSON.stringify(before[key]) === JSON.stringify(after[key])) continue;
    const value =
      key === 'anchors' || key === 'athletes'
        ? withNotes(after[key], fieldOf(typed, key))
        : (after[key] ?? []);
    text = withMember(text, { key, json: JSON.stringify(value, null, 2).replaceAll('\n', '\n  '), file });
  }
  return text;
}

async function write(
  folder: string,
  { setup, clocks, channels }: Imported,
  signal: AbortSignal,
): Promise<void> {
  const source = fromBatches<RecordingRow>(function* () {
    for (const channel of channels) {
      for (const batch of inBatches(channel.rows())) {
        yield batch;
        if (signal.aborted) throw new Error('Interrupted: nothing was changed.');
      }
    }
  });
  await runPipeline(() => ({ source, sinks: [writeRecording({ folder, setup, clocks })] }));
}

/** The tables whose channels are not those that they had. Refuses one that cannot be written anew without loss. */
function changedStreams(earlier: Earlier, channels: readonly Channel[]): StreamName[] {
  const differing = [
    ...channels.filter((channel) => !earlier.channels.includes(channel)),
    ...earlier.channels.filter((channel) => !channels.includes(channel)),
  ];
  const changed = STREAM_NAMES.filter((stream) => differing.some((channel) => channel.stream === stream));
  for (const stream of changed) {
    const loss = earlier.losses.get(stream);
    if (loss === undefined) continue;
    const message = `Adding to this table would lose ${loss}. Remove that, or import into a new folder.`;
    throw new InputError(message, { file: earlier.streams[stream] });
  }
  return changed;
}

/** Writes a recording, or the files of one that changed. All are complete before the first takes its place. */
export async function saveRecording(
  earlier: Earlier,
  imported: Imported,
  signal: AbortSignal,
): Promise<void> {
  const { folder, file } = earlier;
  const { setup, clocks, channels } = imported;
  const text =
    file === undefined
      ? describeRecording(setup, clocks)
      : edited(file, toRecordingJson(earlier.setup, earlier.clocks), toRecordingJson(setup, clocks));
  parseRecordingJson(text, { file: file ?? folder, warn: () => undefined });
  if (file === undefined) return write(folder, imported, signal);

  const changed = changedStreams(earlier, channels);
  const draft = draftFor(join(folder, 'import'));
  try {
    await write(
      draft.path,
      { ...imported, channels: channels.filter(({ stream }) => changed.includes(stream)) },
      signal,
    );
    writing(folder, () => {
      const json = join(draft.path, 'edited.json');
      writeFileSync(json, text);
      // First, as a recording may name an athlete who has no rows, but may not have rows of an unknown one.
      if (text !== readText(file)) renameSync(json, file);
      for (const stream of changed) {
        const path = earlier.streams[stream] ?? join(folder, fileOf(stream));
        if (channels.some((channel) => channel.stream === stream))
          renameSync(join(draft.path, fileOf(stream)), path);
        else rmSync(path);
      }
    });
  } finally {
    draft.remove();
  }
}
