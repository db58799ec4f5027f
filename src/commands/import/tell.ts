/** What `import` prints. */
import { dirname } from 'node:path';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { isUwb, listAthletes } from './channel.js';
import type { FoundLog, ReadLog } from './logs.js';
import type { Imported, Missing } from './review.js';

/** Files that are named when they are passed over; more are only counted. */
const MAX_NAMED = 8;

/** A path as a shell needs it. */
const forShell = (path: string): string =>
  /^[\w./:@%+=,-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;

function countPulses({ levels }: ReadLog): number {
  const [low, high] = levels.reduce(
    ([min, max], { level }) => [Math.min(min, level), Math.max(max, level)],
    [Infinity, -Infinity],
  );
  const isOn = levels.map(({ level }) => level > (low + high) / 2);
  return isOn.filter((on, i) => on && isOn[i - 1] === false).length;
}

/** A log's format, and below it what was found in it. */
export function describeLog(log: ReadLog): string {
  const [first, ...rest] = log.findings;
  const pulses = log.levels.length > 0 ? [`sync signal: ${countPulses(log)} times on`] : [];
  return [`${log.path}: ${log.format}, ${first ?? ''}`, ...rest, ...pulses].join('\n  ');
}

/** The files that are no logs, but for those that a device writes into its own folder beside its gyro's. */
export function describeOthers(others: readonly string[], logs: readonly FoundLog[]): string[] {
  const devices = logs
    .filter(({ path }) => /(^|[/\\])(sensors|inertial)\.csv$/i.test(path))
    .map(({ path }) => dirname(path));
  const paths = others.filter((path) => !devices.includes(dirname(path)));
  const more = paths.length > MAX_NAMED ? ` and ${paths.length - MAX_NAMED} more` : '';
  return paths.length === 0
    ? []
    : [`Not recognised as logs, and left out: ${paths.slice(0, MAX_NAMED).join(', ')}${more}`];
}

/** What was dropped and written, what is still missing, and the command to run next. */
export function describeNext(
  folder: string | undefined,
  { setup, channels }: Imported,
  missing: readonly Missing[],
  diagnostics: Diagnostics,
): string[] {
  const drops = diagnostics.summary().diagnostics.filter(({ kind }) => kind === 'drop');
  const lines = [
    '',
    ...drops.map(({ count, message }) => `Dropped ${count.toLocaleString('en-US')} x ${message}`),
  ];
  if (folder === undefined)
    return [...lines, 'Nothing was written. Add --out FOLDER to make a recording of these logs.'];
  const tables = [...new Set(channels.map(({ stream }) => `${stream}.csv`))].sort().join(', ') || 'no tables';
  const athletes = listAthletes(setup.athletes.map(({ id }) => id));
  lines.push(`${folder} has ${tables}, with ${setup.anchors.length} anchors and ${athletes}.`);
  lines.push(...missing.map(({ what }) => `Still missing: ${what}.`));
  const recording = forShell(folder);
  const track = `wheeltrack track ${recording} --out poses.csv`;
  if (missing.length > 0)
    return [
      ...lines,
      `Next: wheeltrack import ${missing.map(({ flags }) => flags).join(' ')} --out ${recording}`,
    ];
  const onOwnClocks = !channels.every(isUwb);
  return [
    ...lines,
    ...(onOwnClocks ? [`Next: wheeltrack sync ${recording}`, `Then: ${track}`] : [`Next: ${track}`]),
  ];
}
