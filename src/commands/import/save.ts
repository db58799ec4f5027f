import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../model/errors.js';
import { toRecordingJson } from '../../model/recording-file.js';
import { STREAM_NAMES } from '../../model/setup.js';
import { runPipeline } from '../../pipelines/run-pipeline.js';
import { fromBatches } from '../../runtime/from-batches.js';
import { draftFor } from '../../sinks/output/draft.js';
import { writing } from '../../sinks/output/write-error.js';
import { describeRecording } from '../../sinks/recording/folder.js';
import { fileOf } from '../../sinks/recording/rows.js';
import { writeRecording, type RecordingRow } from '../../sinks/write-recording.js';
import { fieldOf } from '../../sources/live/json.js';
import { inBatches } from '../../sources/logs/sequences.js';
import { editJsonText, type JsonStep } from '../../sources/recording/json-text.js';
import { parseRecordingJson } from '../../sources/recording/parse-recording-json.js';
import { readText } from '../../sources/table/index.js';
import type { Existing } from './existing-recording.js';
import type { Imported } from './logs.js';

/** The text of a `recording.json` with only the values that changed written anew. */
function edited(file: string, existing: Existing, { setup, clocks }: Imported): string {
  let text = readText(file);
  const [before, after] = [toRecordingJson(existing.setup, existing.clocks), toRecordingJson(setup, clocks)];
  const edit = (path: JsonStep[], old: unknown, value: unknown): void => {
    if (JSON.stringify(old) !== JSON.stringify(value)) text = editJsonText(text, { path, value }, file);
  };
  for (const key of ['court', 'clocks'] as const) edit([key], before[key], after[key]);
  for (const list of ['anchors', 'athletes'] as const) {
    for (const { id, ...item } of after[list]) {
      const old =
        before[list].find((other) => other.id === id) ??
        existing.unplacedAnchors?.find((other) => list === 'anchors' && other.id === id);
      if (!old) edit([list, { id }], old, { id, ...item });
      else
        for (const [key, value] of Object.entries(item)) edit([list, { id }, key], fieldOf(old, key), value);
    }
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
      for (const batch of inBatches(channel.samples())) {
        yield batch;
        if (signal.aborted) throw new Error('Interrupted: nothing was changed.');
      }
    }
  });
  await runPipeline(() => ({ source, sinks: [writeRecording({ folder, setup, clocks })] }));
}

/** Writes a recording, or the files of one that changed. All are complete before the first takes its place. */
export async function saveRecording(
  existing: Existing,
  imported: Imported,
  signal: AbortSignal,
): Promise<void> {
  const { folder, file } = existing;
  const { setup, clocks, channels } = imported;
  const text = file === undefined ? describeRecording(setup, clocks) : edited(file, existing, imported);
  parseRecordingJson(text, { file: file ?? folder, warn: () => undefined });
  if (file === undefined) return write(folder, imported, signal);

  const differing = [...channels, ...existing.channels].filter(
    (each) => channels.includes(each) !== existing.channels.includes(each),
  );
  const changed = STREAM_NAMES.filter((stream) => differing.some((channel) => channel.stream === stream));
  for (const stream of changed) {
    const loss = existing.losses.get(stream);
    if (loss === undefined) continue;
    throw new InputError(
      `Adding to this table would lose ${loss}. Remove that, or import into a new folder.`,
      { file: existing.streams[stream] },
    );
  }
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
        const path = existing.streams[stream] ?? join(folder, fileOf(stream));
        if (channels.some((channel) => channel.stream === stream))
          renameSync(join(draft.path, fileOf(stream)), path);
        else rmSync(path);
      }
    });
  } finally {
    draft.remove();
  }
}
