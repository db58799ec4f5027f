import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError, codeOf, messageOf } from '../../model/errors.js';
import { quoteList } from '../../model/quote.js';
import { RECORDING_FILE } from '../../model/recording-file.js';
import { currentContext } from '../../runtime/run-context.js';
import { STREAM_NAMES, type Setup, type StreamName } from '../../model/setup.js';
import { TextFile } from '../table/text-file.js';
import { nearMiss } from './near-miss.js';
import { parseRecordingJson, type RecordingFile } from './parse-recording-json.js';
import { withDataTimes } from './written-times.js';

/** A recording folder whose `recording.json` has been read and checked. */
export interface Recording extends RecordingFile {
  readonly folder: string;
  /** The path of each table that the folder holds. */
  readonly streams: Readonly<Partial<Record<StreamName, string>>>;
}

/** Options of `openRecording`. */
export interface OpenRecordingOptions {
  /** The folder, or its `recording.json`. */
  readonly folder: string;
  /** Gets warnings, such as of a misspelt key. Default: those of the run that is going on. */
  readonly diagnostics?: Diagnostics;
}

/** Options of `readSetup`. */
export interface ReadSetupOptions extends Pick<OpenRecordingOptions, 'diagnostics'> {
  /** A file in the format of `recording.json`, or a folder that has one. */
  readonly path: string;
}

/** Bytes. The largest setup within the limits takes a twentieth of this. */
const MAX_JSON_SIZE = 4_000_000;

/** Reads and checks a file in the format of `recording.json`. */
export function readRecordingFile(file: string, diagnostics = new Diagnostics()): RecordingFile {
  const json = new TextFile(file);
  if (json.size > MAX_JSON_SIZE) {
    throw new InputError(
      `This is larger than the limit of ${MAX_JSON_SIZE / 1e6} MB. Is it the right file?`,
      { file },
    );
  }
  const doubts: string[] = [];
  const warn = (doubt: string): number => doubts.push(doubt);
  try {
    return parseRecordingJson(json.text(), { file, warn });
  } finally {
    const message = `${file}: ${doubts.slice(0, 5).join(' ')}`;
    if (doubts.length > 0) diagnostics.warn({ code: 'doubtful-setup', source: file, message });
  }
}

async function listFolder(folder: string): Promise<string[]> {
  try {
    return await readdir(folder);
  } catch (error) {
    const cure = `Name a folder that holds ${RECORDING_FILE}.`;
    const causes = new Map([
      ['ENOENT', `There is no such folder. ${cure}`],
      ['ENOTDIR', `This is a file. ${cure} \`wheeltrack import\` makes one from logs.`],
    ]);
    throw new InputError(causes.get(codeOf(error) ?? '') ?? messageOf(error), { file: folder, cause: error });
  }
}

/** Files from Windows come in any letter case. */
const findName = (names: readonly string[], wanted: string): string | undefined =>
  names.includes(wanted) ? wanted : names.find((name) => name.toLowerCase() === wanted);

/** The path of a folder's `recording.json`, if it has one. */
export async function findRecordingFile(folder: string): Promise<string | undefined> {
  const name = findName(await listFolder(folder), RECORDING_FILE);
  return name && join(folder, name);
}

/** The path of a folder's `recording.json`. */
export async function requireRecordingFile(folder: string): Promise<string> {
  const path = await findRecordingFile(folder);
  if (path !== undefined) return path;
  const cure = 'Write one that lists the anchors and athletes, or make the folder with `wheeltrack import`.';
  throw new InputError(`There is no such file. ${cure}`, { file: join(folder, RECORDING_FILE) });
}

function findStreams(
  folder: string,
  names: readonly string[],
  diagnostics: Diagnostics,
): Recording['streams'] {
  const streams: Partial<Record<StreamName, string>> = {};
  for (const stream of STREAM_NAMES) {
    const name = findName(names, `${stream}.csv`);
    if (name !== undefined) streams[stream] = join(folder, name);
  }
  const absent = STREAM_NAMES.filter((stream) => streams[stream] === undefined);
  for (const name of names.filter((each) => /\.(csv|tsv|txt|xlsx?|gz)$/i.test(each))) {
    const meant = nearMiss(name.replace(/[. ].*/, ''), absent);
    const source = join(folder, name);
    const message = `${source} is not read. Should it be a CSV file named ${meant ?? ''}.csv?`;
    if (meant) diagnostics.warn({ code: 'ignored-file', source, message });
  }
  return streams;
}

function requirePlaced({ unplacedAnchors }: RecordingFile, path: string): void {
  if (!unplacedAnchors) return;
  const ids = quoteList(unplacedAnchors.map(({ id }) => id));
  const cure = `Run \`wheeltrack survey --from ${dirname(path)}\` to find them from the recording, or add them.`;
  throw new InputError(`These anchors have no x and y: ${ids}. ${cure}`, { file: path });
}

/** Like `openRecording`, but anchors may lack x and y. Those are in `unplacedAnchors`, and their ranges are read. */
export async function openUnsurveyed(options: OpenRecordingOptions): Promise<Recording> {
  const { diagnostics = currentContext().diagnostics } = options;
  const named = basename(options.folder).toLowerCase() === RECORDING_FILE;
  const folder = named ? dirname(options.folder) : options.folder;
  const file = readRecordingFile(await requireRecordingFile(folder), diagnostics);
  return withDataTimes({
    folder,
    ...file,
    streams: findStreams(folder, await listFolder(folder), diagnostics),
  });
}

/** Reads and checks a folder's `recording.json` and finds its tables. Rejects with an `InputError`. */
export async function openRecording(options: OpenRecordingOptions): Promise<Recording> {
  const recording = await openUnsurveyed(options);
  requirePlaced(recording, join(recording.folder, RECORDING_FILE));
  return recording;
}

/** The anchors and athletes of a `recording.json`, as for a live run. Rejects with an `InputError`. */
export async function readSetup({
  path,
  diagnostics = currentContext().diagnostics,
}: ReadSetupOptions): Promise<Setup> {
  const stats = await stat(path).catch(() => undefined);
  const file = stats?.isDirectory() ? await requireRecordingFile(path) : path;
  const content = readRecordingFile(file, diagnostics);
  requirePlaced(content, file);
  return content.setup;
}
