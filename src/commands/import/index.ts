import { basename, resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { syncChannel } from '../../model/clocks.js';
import { InputError } from '../../model/errors.js';
import { GYRO_SENSORS, type GyroSensor } from '../../model/samples.js';
import type { Venue } from '../../model/setup.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import type { GyroAxis } from '../../sources/live/options.js';
import { AXIS_NAMES } from '../../sources/logs/axis-name.js';
import { Scratch, type Channel } from '../../sources/logs/channel.js';
import { Log } from '../../sources/logs/log.js';
import { HOLDS } from '../../sources/logs/plan-table.js';
import { ImportQuestions, type Answer } from '../../sources/logs/questions.js';
import type { LogOptions } from '../../sources/logs/recognise.js';
import { wornId } from '../../sources/recording/id-lookup.js';
import { checkTimeZone } from '../../sources/table/date-time.js';
import { readPlan } from '../survey/inputs.js';
import { updateRecording } from '../update-recording.js';
import { answeredOptions } from './answers.js';
import { assignAthletes } from './assign-athletes.js';
import { Assignments, type Assignment } from './assignments.js';
import { readExisting } from './existing-recording.js';
import type { Imported, ReadLog } from './logs.js';
import { mergeChannels, type OnClash } from './merge-channels.js';
import { placeClocks } from './place-clocks.js';
import { countPulses, describeLog, describeNext, describeOthers } from './print.js';
import { signByWheels } from './read-gyro.js';
import { listCandidates, readLog, recogniseAll, type Candidate } from './read-logs.js';
import { checkChairs, checkPairing, findMissing, unplacedIds, type Missing } from './review.js';
import { saveRecording } from './save.js';
import { updateSetup, type SetupChanges } from './update-setup.js';

export { COURT_NAMES } from '../../model/setup.js';
export { ROLE_NAMES } from '../../sources/logs/headings.js';
export { UNITS, type Question } from '../../sources/logs/questions.js';
export { columnOptions } from './answers.js';
export { AXIS_NAMES, GYRO_SENSORS, HOLDS, ImportQuestions, type Answer, type Assignment };

/** Options of `importLogs`. */
export interface ImportOptions
  extends Omit<LogOptions, 'anchors' | 'holds' | 'shared'>, Omit<SetupChanges, 'athlete' | 'isReplacing'> {
  /** Logs, and folders of logs. */
  readonly paths: readonly string[];
  /** The recording to make or add to. Default: none, and the logs are only described. */
  readonly folder?: string | undefined;
  readonly athletes?: readonly Assignment<string>[] | undefined;
  readonly sensors?: readonly Assignment<GyroSensor>[] | undefined;
  readonly axes?: readonly Assignment<GyroAxis>[] | undefined;
  readonly contents?: readonly Assignment<(typeof HOLDS)[number]>[] | undefined;
  /** A table of anchors or a `recording.json`. Default: a file named like `anchors.csv` among the logs. */
  readonly anchorsFile?: string | undefined;
  /** Metres, for the anchors that have no height. */
  readonly height?: number | undefined;
  readonly onClash: OnClash;
  /** To the questions of an earlier try. */
  readonly answers?: readonly Answer[] | undefined;
  /** Gets what was found and done, as lines of text. */
  readonly print: (text: string) => void;
  /** Gets the share of the work that is done, after each log. */
  readonly onProgress?: ((fraction: number) => void) | undefined;
  readonly diagnostics: Diagnostics;
  /** Aborting it fails the import, and nothing is changed. */
  readonly signal: AbortSignal;
}

/** The file of anchors that was given, or else the one among the logs. */
async function readAnchorsFile(
  candidates: readonly Candidate[],
  options: ImportOptions,
): Promise<Venue & { path?: string }> {
  const [found, rival] = candidates.filter(({ path }) =>
    /^anchors\.(csv|tsv|txt|json)$/i.test(basename(path)),
  );
  const path = options.anchorsFile ?? (rival ? undefined : found?.path);
  if (path === undefined) return { anchors: [] };
  const venue = await readPlan(path, options);
  options.print(`${path}: anchors ${venue.anchors.map(({ id }) => id).join(', ')}`);
  return { ...venue, path };
}

/** A log's channels, with the six axes of its sensor and with its sync signal on each of the clocks that saw it. */
function tablesOf({ channels, levels, imu }: ReadLog): Channel[] {
  const hasPulses = levels && countPulses(levels) !== undefined;
  return channels.flatMap((channel) => {
    if (imu) imu.athlete = channel.athlete;
    return [
      channel,
      imu ?? [],
      levels && hasPulses ? levels.with(levels.rows(), { athlete: syncChannel(channel) }) : [],
    ].flat();
  });
}

/** What must be settled with flags before the logs can be imported, if anything. */
function questionsOf(logs: readonly ReadLog[]): ImportQuestions | undefined {
  const problems = logs.flatMap(({ problem }) => problem ?? []);
  if (problems.length === 0) return undefined;
  const hint =
    logs.length > 1 ? ' To aim a flag at one log, put a part of its name first, as in --axis left=-z.' : '';
  const message = [...problems.map((problem) => problem.message), `Nothing was imported.${hint}`].join('\n');
  return new ImportQuestions(
    message,
    problems.flatMap(({ questions }) => questions),
  );
}

async function importWith(scratch: Scratch, options: ImportOptions): Promise<Missing[]> {
  const { folder, print, diagnostics, signal, answers = [] } = options;
  const existing = await readExisting(folder, scratch, diagnostics);
  const timeZone = options.timeZone ?? existing.timeZone;
  checkTimeZone(timeZone);
  const candidates = listCandidates(options.paths, folder);
  if (candidates.length === 0 && (existing.file === undefined || options.paths.length > 0))
    throw new InputError('There is nothing to import. Give logs, or a folder that holds some.');
  const { path: venuePath = '', ...venue } = await readAnchorsFile(candidates, options);
  const flags = {
    athletes: new Assignments('--athlete', options.athletes, answers),
    sensors: new Assignments('--sensor', options.sensors, answers, GYRO_SENSORS),
    axes: new Assignments('--axis', options.axes, answers, AXIS_NAMES),
    contents: new Assignments('--holds', options.contents, answers, HOLDS),
  };
  const anchors = [...venue.anchors, ...options.anchors];
  const known = [...anchors, ...existing.setup.anchors];
  const found = recogniseAll(
    candidates.filter(({ path }) => resolve(path) !== resolve(venuePath)),
    (file) => ({
      ...options,
      timeZone,
      anchors: known.length > 0 ? known : options.defaults?.anchors,
      holds: flags.contents.forLog(file),
      ...answeredOptions(file.path, answers),
    }),
  );
  const logs: ReadLog[] = [];
  for (const [i, file] of found.logs.entries()) {
    logs.push(...readLog(file, new Log(file.path, scratch, diagnostics), flags));
    options.onProgress?.((i + 1) / (found.logs.length + 1));
    await nextTurn();
    if (signal.aborted) throw new Error('Interrupted: nothing was changed.');
  }

  assignAthletes(logs, {
    flags: flags.athletes,
    athletes: existing.setup.athletes.map(({ id }) => id),
    channels: existing.channels,
  });
  const channels = logs.flatMap((log) => log.channels);
  for (const log of logs) signByWheels(log, [...channels, ...existing.channels]);
  const kept = mergeChannels(logs, existing.channels, options.onClash);
  const clocks = placeClocks(logs, { channels: kept, clocks: existing.clocks, timeZone }, diagnostics);
  for (const line of [...logs.map(describeLog), ...describeOthers(found.others)]) print(line);
  const questions = questionsOf(logs);
  if (questions) {
    if (folder !== undefined) throw questions;
    print(`\n${questions.message}`);
    return [];
  }
  for (const assignments of Object.values(flags)) assignments.checkUsed();

  // A file that merely lies among the logs must not undo a correction that was made in the recording.
  const isAsked = options.anchorsFile !== undefined;
  const changes = {
    ...options,
    anchors: isAsked ? anchors : options.anchors,
    court: options.court ?? existing.setup.court ?? venue.court,
    athlete: flags.athletes.general,
    isReplacing: options.onClash === 'replace',
  };
  const offers = isAsked ? logs : [{ path: venuePath, anchors: venue.anchors }, ...logs];
  const setup = updateSetup(
    existing.setup,
    { offers, logs, logged: channels.map(({ athlete }) => athlete), changes },
    diagnostics,
  );
  const imported: Imported = { setup, clocks, channels: [...kept, ...logs.flatMap(tablesOf)] };
  for (const line of checkChairs(imported, diagnostics)) print(line);
  checkPairing(imported, diagnostics);
  if (folder !== undefined) {
    await saveRecording(existing, imported, signal);
    // `survey --from` places the anchors that have a height.
    const unlisted = unplacedIds(imported).filter(
      (id) => options.height !== undefined && !wornId(id, existing.unplacedAnchors ?? []),
    );
    await updateRecording(
      folder,
      unlisted.map((id) => ({ path: ['anchors', { id }, 'z'], value: options.height })),
    );
  }
  const missing = findMissing(imported);
  for (const line of describeNext(folder, imported, missing, diagnostics)) print(line);
  return missing;
}

/**
 * Reads logs, says what is in them, and makes a recording of them or adds them to one. On failure it changes
 * nothing, and what a flag can settle is an `ImportQuestions`. Returns what the recording still lacks.
 */
export async function importLogs(options: ImportOptions): Promise<{ missing: Missing[] }> {
  const scratch = new Scratch();
  try {
    return { missing: await importWith(scratch, options) };
  } finally {
    scratch.close();
  }
}
