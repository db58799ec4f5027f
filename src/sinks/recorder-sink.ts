import { rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { codeOf } from '../model/errors.js';
import { RECORDING_FILE } from '../model/recording-file.js';
import type { Measurement } from '../model/measurement.js';
import { isSample } from '../model/sample-faults.js';
import type { Sample } from '../model/samples.js';
import type { Setup, StreamName } from '../model/setup.js';
import type { Sink, SinkContext, SinkWriter } from '../runtime/sink.js';
import { batched } from './output/batched.js';
import { writeError } from './output/write-error.js';
import { describeRecording, earlierFileIn, makeFolder } from './recording/folder.js';
import { GrowingTable } from './recording/growing-table.js';
import { fileOf, headerOf, lineOf, tableOf } from './recording/rows.js';
import { NO_TABLE, unrecordable } from './recording/unrecordable.js';

/** Options of `recorderSink`. */
export interface RecorderSinkOptions {
  /** Made if it is not there. If it holds a recording, the first free one of `<folder>-2`, `<folder>-3`... is used. */
  readonly folder: string;
  /** Saved as `recording.json`. */
  readonly setup: Setup;
}

/** Creating `recording.json` claims a folder, in one step, so two runs that start together cannot share one. */
function claim(folder: string, setup: Setup): boolean {
  if (earlierFileIn(folder) !== undefined) return false;
  const path = join(folder, RECORDING_FILE);
  try {
    writeFileSync(path, describeRecording(setup), { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    rmSync(path, { force: true });
    throw writeError(path, error);
  }
}

function claimFreeFolder({ folder: wanted, setup }: RecorderSinkOptions): {
  folder: string;
  giveUp: () => void;
} {
  for (let copy = 1; ; copy++) {
    const folder = copy === 1 ? wanted : join(wanted, '..', `${basename(resolve(wanted))}-${copy}`);
    const unmake = makeFolder(folder);
    if (!claim(folder, setup)) continue;
    const giveUp = (): void => {
      rmSync(join(folder, RECORDING_FILE), { force: true });
      unmake();
    };
    return { folder, giveUp };
  }
}

function startRecording(
  options: RecorderSinkOptions,
  { diagnostics, fail, failAtEnd }: SinkContext,
): SinkWriter<Sample | Measurement> {
  const { folder, giveUp } = claimFreeFolder(options);
  const why = folder === options.folder ? '' : `, since ${options.folder} holds an earlier recording`;
  diagnostics.note({ code: 'recording', source: folder, message: `Recording to ${folder}${why}.` });
  const objectionTo = unrecordable(options.setup);
  const tables: GrowingTable[] = [];
  const writers = new Map<StreamName, SinkWriter<string>>();

  function addTable(name: StreamName): SinkWriter<string> {
    const table = new GrowingTable(join(folder, fileOf(name)), headerOf(name), diagnostics);
    const finish = (): void => table.finish();
    const writer = batched({ write: (lines) => table.append(lines), close: finish, abort: finish }, fail);
    tables.push(table);
    writers.set(name, writer);
    return writer;
  }

  function write(sample: Sample | Measurement): void {
    const objection = isSample(sample) ? objectionTo(sample) : undefined;
    if (objection || !isSample(sample)) {
      diagnostics.drop(objection ?? NO_TABLE);
      return;
    }
    const name = tableOf(sample);
    (writers.get(name) ?? addTable(name)).write(lineOf(sample));
  }

  const finish = (): Promise<unknown> =>
    Promise.all([...writers.values()].map(async (writer) => writer.close()));

  async function close(): Promise<void> {
    await finish();
    const failure = tables.find(({ outage }) => outage.failure)?.outage.failure;
    if (!failure) return;
    const lost = tables.reduce((sum, table) => sum + table.outage.lost, 0);
    const lack = lost > 0 ? `lacks ${lost.toLocaleString('en-US')} samples` : 'may be incomplete';
    failAtEnd(new Error(`The recording in ${folder} ${lack}. ${failure.message}`, { cause: failure }));
  }

  // Raw data cannot be had again, so a failed run keeps what it has.
  async function abort(): Promise<void> {
    if (tables.length === 0) giveUp();
    else await finish();
  }

  return { write, close, abort };
}

/**
 * Records samples as a recording folder while a run goes on, so that tracking the folder gives the run's poses.
 * Samples reach the system in the turn of the event loop that brought them: a killed run leaves a folder that
 * opens. An earlier recording is never touched. When the disk is full, that is raised as a trouble and the run
 * goes on; recording resumes once there is room, and the run ends in an error.
 *
 * @example
 * samples.pipe(writeTo([recorderSink({ folder: 'tuesday', setup })]), trackLive({ setup }));
 */
export function recorderSink(options: RecorderSinkOptions): Sink<Sample | Measurement> {
  return { open: (context) => startRecording(options, context) };
}
