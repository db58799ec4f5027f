import { mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../model/errors.js';
import { RECORDING_FILE } from '../model/recording-file.js';
import type { ClockCorrection, Setup } from '../model/setup.js';
import type { Sink, SinkContext, SinkWriter } from '../runtime/sink.js';
import { batched } from './output/batched.js';
import { draftFor } from './output/draft.js';
import { fileWriter } from './output/file-writer.js';
import { WriterSet } from './output/writer-set.js';
import { writing } from './output/write-error.js';
import { describeRecording, earlierFileIn, makeFolder } from './recording/folder.js';
import { fileOf, headerOf, lineOf, tableOf, type RecordingRow } from './recording/rows.js';

export type { RecordingRow };

/** Options of `writeRecording`. */
export interface WriteRecordingOptions {
  /** Made if it is not there. It may hold other files, but no part of a recording. */
  readonly folder: string;
  readonly setup: Setup;
  /** Default: none. */
  readonly clocks?: readonly ClockCorrection[] | undefined;
}

function refuseEarlierRecording(folder: string): void {
  const earlier = earlierFileIn(folder);
  if (earlier === undefined) return;
  throw new InputError(
    `There is a recording here already (${earlier}). Choose a new folder, or remove the old recording first.`,
    { file: folder },
  );
}

function openDraft(
  { folder, setup, clocks }: WriteRecordingOptions,
  { fail }: SinkContext,
): SinkWriter<RecordingRow> {
  const unmakeFolder = makeFolder(folder);
  refuseEarlierRecording(folder);
  const draft = draftFor(join(folder, 'recording'));
  writing(folder, () => mkdirSync(draft.path));
  const files = new WriterSet<string>();
  const tables = new Map<string, SinkWriter<string>>();
  const names: string[] = [];

  function create(name: string, text: string): SinkWriter<string> {
    const file = files.add(batched(fileWriter(join(folder, name), join(draft.path, name)), fail));
    names.push(name);
    file.write(text);
    return file;
  }

  function write(row: RecordingRow): void {
    const table = tableOf(row);
    let file = tables.get(table);
    if (!file) tables.set(table, (file = create(fileOf(table), headerOf(table))));
    file.write(lineOf(row));
  }

  async function abort(): Promise<void> {
    await files.abort();
    draft.remove();
    unmakeFolder();
  }

  async function close(): Promise<void> {
    try {
      // Last in, so that the folder is not a recording until it is a whole one.
      create(RECORDING_FILE, describeRecording(setup, clocks));
      await files.close();
      refuseEarlierRecording(folder);
      for (const name of names) writing(folder, () => renameSync(join(draft.path, name), join(folder, name)));
    } finally {
      await abort();
    }
  }

  return { write, close, abort };
}

/**
 * A sink that writes samples and truth as a recording folder, whole or not at all, and never over an earlier one.
 * Each table gets its rows in the order that they come; a table without rows is not made.
 *
 * @example
 * { source: concat(samples, truth), sinks: [writeRecording({ folder: 'match', setup })] }
 */
export function writeRecording(options: WriteRecordingOptions): Sink<RecordingRow> {
  return { open: (context) => openDraft(options, context) };
}
