import { basename, dirname, join, relative, resolve } from 'node:path';
import { InputError } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import type { Channel } from '../../sources/logs/channel.js';
import { filesIn, isFolder, mayBeLog } from '../../sources/logs/find-logs.js';
import { studySensor } from '../../sources/logs/inertial.js';
import type { Log, Reader } from '../../sources/logs/log.js';
import { recognise, type LogOptions } from '../../sources/logs/recognise.js';
import { firstStamps, stepsOf, usualStep } from '../../sources/logs/stamps.js';
import { mean } from '../../math/statistics.js';
import type { Flags, Named, ReadLog } from './logs.js';
import { placeSensor } from './read-gyro.js';

/** A step this many times the usual one is a gap, which does not count towards the rate. */
const GAP = 5;

/** A file that the user gave, or that is in a folder that they gave. */
export interface Candidate extends Named {
  readonly isGiven: boolean;
}

/** The files among some paths and in their folders, each once. The folder `except` is not looked into. */
export function listCandidates(paths: readonly string[], except: string | undefined): Candidate[] {
  const candidates = paths.flatMap((given) => {
    // The names above the folder that was given, or that holds the file, are not about the session.
    const isGiven = !isFolder(given);
    const top = isGiven ? dirname(resolve(given)) : resolve(given);
    return (isGiven ? [given] : filesIn(given, except)).map((path) => ({
      path,
      name: join(basename(top), relative(top, path)),
      isGiven,
    }));
  });
  return [...new Map(candidates.map((candidate) => [resolve(candidate.path), candidate])).values()];
}

/** The logs among the files, and the paths that are not needed. At least one must be a log. */
export function recogniseAll(
  candidates: readonly Candidate[],
  optionsFor: (file: Named) => LogOptions,
): { logs: (Candidate & Reader)[]; others: string[] } {
  const shared = candidates.length > 1 ? new Set<string>() : undefined;
  let refusal: InputError | undefined;
  const known = candidates.flatMap((file) => {
    try {
      const reader =
        file.isGiven || mayBeLog(file.path)
          ? recognise(file.path, { shared, ...optionsFor(file) })
          : undefined;
      if (typeof reader !== 'string') return reader ? { ...file, ...reader } : [];
      if (file.isGiven || !shared)
        refusal ??= new InputError(`${reader}. ${WHAT_TO_GIVE}`, { file: file.path });
    } catch (error) {
      // In a folder, a file may be no text at all.
      if (file.isGiven || !shared || !(error instanceof InputError)) throw error;
    }
    return [];
  });
  const companions = new Set(known.flatMap(({ companions = [] }) => companions.map((path) => resolve(path))));
  // Beside a radio's own log, a table of positions in a folder is most likely someone's result.
  const hasRanges = known.some(({ holds }) => holds === 'ranges');
  const isResult = (log: Candidate & Reader, { holds, columns } = optionsFor(log)): boolean =>
    hasRanges && log.holds === 'positions' && !!log.isTable && !log.isGiven && !holds && !columns?.x;
  const logs = known.filter((log) => !companions.has(resolve(log.path)) && !isResult(log));
  if (logs.length === 0 && candidates.length > 0)
    throw refusal ?? new InputError(`No log was recognised. ${WHAT_TO_GIVE}`);
  const { columns, anchorColumns } = optionsFor({ path: '', name: '' });
  const unused = Object.values({ ...columns, ...anchorColumns }).find(
    (heading) => heading && shared?.has(heading) === false,
  );
  if (unused !== undefined)
    throw new InputError(`--column: no table that it applies to has the column ${quote(unused)}.`);
  const others = candidates
    .map(({ path }) => path)
    .filter((path) => !companions.has(resolve(path)) && !logs.some((log) => log.path === path));
  return { logs, others };
}

const WHAT_TO_GIVE =
  'The page docs/formats.md lists what can be read. For any other table, name its columns with --column.';

/** Such as `14,134 readings over 35.5 s at 398.2 Hz`: the rate is the one that the stamps really have. */
function describeRows(channels: readonly [Channel, ...Channel[]]): string {
  const count = channels.reduce((sum, { length }) => sum + length, 0).toLocaleString('en-US');
  const seconds =
    Math.max(...channels.map(({ end }) => end)) - Math.min(...channels.map(({ start }) => start));
  const [{ stream }] = channels;
  const stamps = stream === 'imus' || stream === 'truth' ? firstStamps(channels[0]) : [];
  const longest = GAP * usualStep(stamps);
  const steps = stepsOf(stamps).filter((step) => step <= longest);
  const what = stream === 'imus' ? 'readings' : stream === 'truth' ? 'points' : stream;
  return `${count} ${what} over ${seconds.toFixed(1)} s${steps.length > 0 ? ` at ${(1 / mean(steps)).toFixed(1)} Hz` : ''}`;
}

/** Reads a whole file. Each inertial sensor in it becomes a log of its own. */
export function readLog(file: Named & Reader, log: Log, flags: Flags): ReadLog[] {
  file.read(log);
  const { anchors, wallClock } = log;
  const base = { ...file, anchors, wallClock, levels: log.levels(), channels: [] };
  const sensors = log.parts.filter(({ channel }) => channel.stream === 'imus');
  const [first, ...rest] = log.parts.flatMap(({ channel }) => (channel.stream === 'imus' ? [] : channel));
  const logs: ReadLog[] = [];
  if (first) {
    const heard = [...new Set([first, ...rest].flatMap((channel) => channel.anchors))].sort().join(', ');
    const places = heard === '' ? [] : [`anchors ${heard}${anchors.length > 0 ? ', with their places' : ''}`];
    logs.push({
      ...base,
      channels: [first, ...rest],
      findings: [describeRows([first, ...rest]), ...places, ...log.findings.splice(0)],
    });
  }
  for (const { channel, device } of sensors) {
    const inertial = studySensor(channel, log);
    if (!inertial) continue;
    const label = `#${[channel.athlete, device].filter(Boolean).join(' ')}`.replace(/^#$/, '');
    const findings = [describeRows([inertial.readings]), ...log.findings.splice(0)];
    const named = { path: file.path + (sensors.length > 1 || first ? label : ''), name: file.name + label };
    const read = placeSensor({ ...base, ...named, findings }, inertial, log, flags);
    // A tag's own IMU must not hold up its ranges.
    if (first && read.problem)
      findings.push(`left out: ${read.problem.message.slice(named.path.length + 2)}`);
    logs.push(first && read.problem ? { ...read, channels: [], problem: undefined } : read);
  }
  if (logs.length > 0) return logs;
  const drop = log.diagnostics
    .summary()
    .diagnostics.find(({ kind, source }) => kind === 'drop' && source === file.path);
  const what = file.holds === 'gyro' ? 'gyro readings' : 'samples';
  throw new InputError(
    `This ${file.format} holds no ${what}${drop ? ` that can be used (${drop.message})` : ''}. Leave it out.`,
    { file: file.path },
  );
}
