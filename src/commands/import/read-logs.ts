import { basename, dirname, join, relative, resolve } from 'node:path';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import { quote } from '../../model/quote.js';
import { readDwm1001Log } from '../../sources/dwm1001/log/dwm1001-log.js';
import { companionsOf, filesIn, isFolder, logIn } from '../../sources/logs/find-logs.js';
import type { UwbLog } from '../../sources/logs/log.js';
import { readPozyxLog } from '../../sources/pozyx/log/pozyx-log.js';
import { readRangeTable } from '../../sources/logs/range-table.js';
import { readHead } from '../../sources/logs/read-json-log.js';
import { isGyroFormat, recognise } from '../../sources/logs/recognise.js';
import { headerKey } from '../../sources/table/index.js';
import { Channels } from './channel.js';
import { describeCount, type FoundLog, type ReadLog, type ReadOptions } from './logs.js';
import { readGyro } from './read-gyro.js';
import { readMotive } from './read-motive.js';

const FORMATS =
  'Movesense JSON or CSV, NGIMU or x-IMU3 CSV, a DWM1001 log, a Pozyx MQTT dump, a Motive CSV export, or a table ' +
  'with a time and either an anchor and a range or a column per anchor, which --column can name';

/** Cells at the start of a file among which its headings are looked for. */
const MAX_HEADINGS = 500;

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

function noLog(file: string | undefined): InputError {
  const start = file === undefined ? undefined : /\S.*/.exec(readHead(file))?.[0];
  const unknown = start === undefined ? 'The file is empty' : `No known log starts with ${quote(start)}`;
  return new InputError(`${file === undefined ? 'No log was recognised' : unknown}. Give ${FORMATS}.`, {
    file,
  });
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
  if (logs.length === 0 && candidates.length > 0)
    throw noLog(others.find(({ origin }) => origin === 'given')?.path);
  return { logs, others: others.map(({ path }) => path) };
}

function fromUwb(file: FoundLog, { samples, anchors, levels }: UwbLog): ReadLog {
  const channels = new Channels();
  for (const sample of samples) channels.add(sample);

  const heard = new Set(channels.all.flatMap((channel) => [...channel.anchors]));
  if (channels.all.length > LIMITS.athletes || heard.size > LIMITS.anchors) {
    const limits = `${LIMITS.athletes} athletes and ${LIMITS.anchors} anchors`;
    throw new InputError(
      `It has ${channels.all.length} athletes and ${heard.size} anchors, past the limits of ${limits}. Name the right columns with --column.`,
      { file: file.path },
    );
  }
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

/**
 * The options for one log among several. A time or sync column is meant for the tables that have it, and a unit of
 * time for those whose format has none of its own.
 */
export function optionsFor(file: FoundLog, all: readonly FoundLog[], options: ReadOptions): ReadOptions {
  const meant = (heading: string | undefined): string | undefined => {
    const has = ({ path }: FoundLog): boolean =>
      readHead(path)
        .split(/[,;\t|\r\n]/, MAX_HEADINGS)
        .some((cell) => headerKey(cell).startsWith(headerKey(heading ?? '')));
    return heading === undefined || has(file) || !all.some(has) ? heading : undefined;
  };
  const ownUnit = all.length > 1 && (file.format === 'NGIMU CSV' || file.format === 'x-IMU3 CSV');
  return {
    ...options,
    columns: { ...options.columns, time: meant(options.columns?.time), sync: meant(options.columns?.sync) },
    timeUnit: ownUnit ? undefined : options.timeUnit,
  };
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
  const drop = diagnostics
    .summary()
    .diagnostics.find(({ kind, source }) => kind === 'drop' && source === path);
  throw new InputError(
    `This ${format} holds no samples${drop ? ` that can be used (${drop.message})` : ''}. Leave it out.`,
    { file: path },
  );
}
