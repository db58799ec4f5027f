import { basename, resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { syncChannel } from '../../model/clocks.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError } from '../../model/errors.js';
import type { GyroSensor } from '../../model/samples.js';
import type { Venue } from '../../model/setup.js';
import type { GyroAxis } from '../../sources/live/options.js';
import { checkTimeZone } from '../../sources/table/date-time.js';
import { readPlan } from '../survey/inputs.js';
import { assignAthletes } from './assign-athletes.js';
import { Assignments, type Assignment } from './assignments.js';
import { Channel } from './channel.js';
import { readEarlier } from './earlier.js';
import type { ReadLog, ReadOptions } from './logs.js';
import { mergeChannels, type OnClash } from './merge-channels.js';
import { placeClocks } from './place-clocks.js';
import type { Answer } from './questions.js';
import { signByWheels } from './read-gyro.js';
import { listCandidates, optionsFor, readLog, recogniseAll, type Candidate } from './read-logs.js';
import { checkChairs, checkPairing, findMissing, type Imported } from './review.js';
import { saveRecording } from './save.js';
import { describeLog, describeNext, describeOthers } from './tell.js';
import { updateSetup, type SetupChanges } from './update-setup.js';

export { GYRO_SENSORS } from '../../model/samples.js';
export { COURT_NAMES } from '../../model/setup.js';
export { AXIS_NAMES } from '../../sources/logs/axis-name.js';
export { ImportQuestions, type Answer, type Question } from './questions.js';
export type { Assignment };

/** Options of `importLogs`. */
export interface ImportOptions
  extends Omit<ReadOptions, 'athletes' | 'sensors' | 'axes' | 'anchors'>, Omit<SetupChanges, 'athlete'> {
  /** Logs, and folders of logs. */
  readonly paths: readonly string[];
  /** The recording to make or add to. Default: none, and the logs are only described. */
  readonly folder?: string | undefined;
  readonly athletes?: readonly Assignment<string>[] | undefined;
  readonly sensors?: readonly Assignment<GyroSensor>[] | undefined;
  readonly axes?: readonly Assignment<GyroAxis>[] | undefined;
  /** A table of anchors or a `recording.json`. Default: a file named like `anchors.csv` among the logs. */
  readonly anchorsFile?: string | undefined;
  /** Metres, for the anchors that the table gives no height. */
  readonly height?: number | undefined;
  readonly onClash: OnClash;
  /** To the questions of an earlier try. */
  readonly answers?: readonly Answer[] | undefined;
  /** Gets what was found and done, as lines of text. */
  readonly print: (text: string) => void;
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

/** Each log's sync signal, as a channel of `sync.csv` for each of the clocks that it saw it on. */
function pulsesOf({ channels, levels }: ReadLog): Channel[] {
  if (!levels.some(({ level }) => level !== levels[0]?.level)) return [];
  return channels.map((owner) => {
    const channel = new Channel({ stream: 'sync', athlete: syncChannel(owner) });
    for (const { time, level } of levels)
      channel.add({ kind: 'sync', time, channel: channel.athlete, level });
    return channel;
  });
}

/** What must be settled with flags before the logs can be imported, if anything. */
function describeProblems(logs: readonly ReadLog[]): string | undefined {
  const problems = logs.flatMap(({ path, problem }) =>
    problem === undefined ? [] : [`${path}: ${problem}`],
  );
  if (problems.length === 0) return undefined;
  const hint =
    logs.length > 1 ? ' To aim a flag at one log, put a part of its name first, as in --axis left=-z.' : '';
  return [...problems, `Nothing was imported.${hint}`].join('\n');
}

/** Reads logs, says what is in them, and makes a recording of them or adds them to one. On failure it changes nothing. */
export async function importLogs(options: ImportOptions): Promise<void> {
  const { folder, print, diagnostics, signal } = options;
  const earlier = await readEarlier(folder, diagnostics);
  const timeZone = options.timeZone ?? earlier.timeZone;
  checkTimeZone(timeZone);
  const candidates = listCandidates(options.paths, folder);
  if (candidates.length === 0 && (earlier.file === undefined || options.paths.length > 0)) {
    throw new InputError('There is nothing to import. Give logs, or a folder that holds some.');
  }
  const { path: venuePath = '', ...venue } = await readAnchorsFile(candidates, options);
  const flags = {
    athletes: new Assignments('--athlete', options.athletes),
    sensors: new Assignments('--sensor', options.sensors),
    axes: new Assignments('--axis', options.axes),
  };
  const anchors = [...venue.anchors, ...options.anchors];
  const reading = { ...options, ...flags, timeZone, anchors: [...anchors, ...earlier.setup.anchors] };
  const found = recogniseAll(
    candidates.filter(({ path }) => resolve(path) !== resolve(venuePath)),
    reading,
  );
  const logs: ReadLog[] = [];
  for (const file of found.logs) {
    logs.push(readLog(file, optionsFor(file, found.logs, reading), diagnostics));
    await nextTurn();
    if (signal.aborted) throw new Error('Interrupted: nothing was changed.');
  }

  const channelsOfLogs = (): Channel[] => logs.flatMap(({ channels }) => channels);
  assignAthletes(logs, {
    flags: flags.athletes,
    athletes: earlier.setup.athletes.map(({ id }) => id),
    channels: earlier.channels,
  });
  const logged = channelsOfLogs().map(({ athlete }) => athlete);
  for (const log of logs) signByWheels(log, [...channelsOfLogs(), ...earlier.channels]);
  const kept = mergeChannels(logs, earlier.channels, options.onClash);
  const clocks = placeClocks(logs, { channels: kept, clocks: earlier.clocks, timeZone }, diagnostics);
  for (const line of [...logs.map(describeLog), ...describeOthers(found.others, found.logs)]) print(line);
  const problems = describeProblems(logs);
  if (problems !== undefined) {
    if (folder !== undefined) throw new InputError(problems);
    print(`\n${problems}`);
    return;
  }
  for (const assignments of Object.values(flags)) assignments.checkUsed();

  // A file that merely lies among the logs must not undo a correction that was made in the recording.
  const isAsked = options.anchorsFile !== undefined;
  const changes = {
    ...options,
    anchors: isAsked ? anchors : options.anchors,
    court: options.court ?? earlier.setup.court ?? venue.court,
    athlete: flags.athletes.general,
  };
  const offers = isAsked ? logs : [{ path: venuePath, anchors: venue.anchors }, ...logs];
  const imported: Imported = {
    setup: updateSetup(earlier.setup, { offers, logged, changes }, diagnostics),
    clocks,
    channels: [...kept, ...channelsOfLogs(), ...logs.flatMap(pulsesOf)],
  };
  for (const line of checkChairs(imported, diagnostics)) print(line);
  checkPairing(imported, diagnostics);
  if (folder !== undefined) await saveRecording(earlier, imported, signal);
  for (const line of describeNext(folder, imported, findMissing(imported), diagnostics)) print(line);
}
