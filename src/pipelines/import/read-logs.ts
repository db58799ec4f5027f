import { basename, dirname, join, relative, resolve } from 'node:path';
import type { Diagnostics } from '../../model/diagnostics.js';
import { InputError } from '../../model/errors.js';
import { readDwm1001Log } from '../../sources/logs/dwm1001-log.js';
import { companionsOf, filesIn, isFolder, logIn } from '../../sources/logs/find-logs.js';
import type { UwbLog } from '../../sources/logs/log.js';
import { readPozyxLog } from '../../sources/logs/pozyx-log.js';
import { readRangeTable } from '../../sources/logs/range-table.js';
import { isGyroFormat, recognise } from '../../sources/logs/recognise.js';
import { Channels } from './channel.js';
import { describeCount, type FoundLog, type ReadLog, type ReadOptions } from './logs.js';
import { readGyro } from './read-gyro.js';
import { readMotive } from './read-motive.js';

const FORMATS =
  'Movesense JSON or CSV, NGIMU or x-IMU3 CSV, a DWM1001 log, a Pozyx MQTT dump, a Motive CSV export, or a table ' +
  'of ranges, whose columns can be named with --column';

/** A file that the user gave, or that is in a folder that they gave. */
export interface Candidate extends Omit<FoundLog, 'format'> {
  readonly origin: 'given' | 'found';
}

/** The files among some paths and in their folders, each once. The folder `except` is not looked into. */
export function listCandidates(paths: readonly string[], except: string | undefined): Candidate[] {
  const candidates = paths.flatMap((given): Candidate[] => {
    // The names above the folder that was given, or that holds the file, are not about the session.
    const top = isFolder(given) ? resolve(given) : dirname(resolve(given));
    const nameOf = (path: string): string => join(basename(top), relative(top, path));
    if (!isFolder(given)) return [{ path: given, name: nameOf(given), origin: 'given' }];
    return filesIn(given, except).map((path) => ({ path, name: nameOf(path), origin: 'found' }));
  });
  return [...new Map(candidates.map((candidate) => [resolve(candidate.path), candidate])).values()];
}

/** The logs among the files, and the files that were passed over. At least one must be a log. */
export function recogniseAll(
  candidates: readonly Candidate[],
  options: ReadOptions,
): { logs: FoundLog[]; others: string[] } {
  const { anchor, range } = options.columns ?? {};
  const headings = [anchor, range, ...Object.values(options.anchorColumns ?? {})].filter(
    (each) => each !== undefined,
  );
  const hints = { anchors: options.anchors?.map(({ id }) => id), headings };
  const known = candidates.flatMap(({ origin, ...file }) => {
    const format = origin === 'given' ? recognise(file.path, hints) : logIn(file.path, hints)?.format;
    // Read as a table of ranges, the only file gets a message about the very column that it lacks.
    const assumed =
      format ??
      (origin === 'given' && candidates.length === 1 && headings.length > 0 ? 'range table' : undefined);
    return assumed === undefined ? [] : [{ ...file, format: assumed }];
  });
  const companions = new Set(companionsOf(known).map((path) => resolve(path)));
  const logs = known.filter(({ path }) => !companions.has(resolve(path)));
  const others = candidates.filter(
    ({ path }) => !companions.has(resolve(path)) && !logs.some((log) => log.path === path),
  );
  const given = others.filter(({ origin }) => origin === 'given');
  if (logs.length === 0 && candidates.length > 0) {
    const message = `${given[0] ? 'This is not a log' : 'There is no log'} that can be recognised. Give ${FORMATS}.`;
    throw new InputError(message, { file: given[0]?.path });
  }
  return { logs, others: others.map(({ path }) => path) };
}

function fromUwb(file: FoundLog, { samples, anchors, levels }: UwbLog): ReadLog {
  const channels = new Channels();
  for (const sample of samples) channels.add(sample);

  const heard = new Set(channels.all.flatMap((channel) => [...channel.anchors]));
  const findings = [
    describeCount(
      samples.map(({ time }) => time),
      heard.size > 0 ? 'ranges' : 'positions',
    ),
  ];
  if (heard.size > 0)
    findings.push(
      `anchors ${[...heard].sort().join(', ')}${anchors.length > 0 ? ', with their places' : ''}`,
    );
  return { ...file, channels: channels.all, levels, anchors, findings };
}

/** Reads a whole log. */
export function readLog(file: FoundLog, options: ReadOptions, diagnostics: Diagnostics): ReadLog {
  const { path, format } = file;
  if (isGyroFormat(format)) return readGyro({ ...file, format }, options, diagnostics);
  const log = {
    'Motive CSV': () => readMotive(file, options, diagnostics),
    'DWM1001 log': () => fromUwb(file, readDwm1001Log(path, options, diagnostics)),
    'Pozyx MQTT dump': () => fromUwb(file, readPozyxLog(path, diagnostics)),
    'range table': () => fromUwb(file, readRangeTable(path, options, diagnostics)),
  }[format]();
  if (log.channels.length > 0) return log;
  throw new InputError(`This ${format} holds nothing that can be used. Leave it out.`, { file: path });
}
