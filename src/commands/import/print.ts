/** What `import` prints. */
import { basename, dirname } from 'node:path';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { isUwb, type Channel } from '../../sources/logs/channel.js';
import { listAthletes, type Imported, type ReadLog } from './logs.js';
import type { Missing } from './review.js';

/** Files of one folder that are named when they are left out; more are only counted. */
const MAX_NAMED = 20;

/** A path as a shell needs it. */
const forShell = (path: string): string =>
  /^[\w./:@%+=,-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;

/** How often a signal comes on. Undefined if it never changes. */
export function countPulses(levels: Channel): number | undefined {
  let [low, high, pulses, last] = [Infinity, -Infinity, 0, Infinity];
  for (const { values } of levels.rows()) [low, high] = [Math.min(low, ...values), Math.max(high, ...values)];
  for (const {
    values: [level = 0],
  } of levels.rows())
    [pulses, last] = [pulses + Number(last <= (low + high) / 2 && level > (low + high) / 2), level];
  return low < high ? pulses : undefined;
}

/** A log's format, and below it what was found in it. */
export function describeLog({ path, format, findings: [first = '', ...rest], levels, imu }: ReadLog): string {
  const signal = levels ? [`sync signal: ${countPulses(levels) ?? 0} times on`] : [];
  return [`${path}: ${format}, ${first}${imu ? ', with accelerations' : ''}`, ...rest, ...signal].join(
    '\n  ',
  );
}

/** The files that are no logs, with a line for each folder. */
export function describeOthers(others: readonly string[]): string[] {
  return [...new Set(others.map((path) => dirname(path)))].map((folder) => {
    const names = others.filter((path) => dirname(path) === folder).map((path) => basename(path));
    const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '';
    return `${folder}: not needed or not recognised, and left out: ${names.slice(0, MAX_NAMED).join(', ')}${more}`;
  });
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
  lines.push(
    `${folder} has ${tables}, with ${setup.anchors.length} anchors and ${listAthletes(setup.athletes.map(({ id }) => id))}.`,
  );
  lines.push(...missing.map(({ what }) => `Still missing: ${what}.`));
  const recording = forShell(folder);
  if (missing.length > 0)
    return [
      ...lines,
      `Next: wheeltrack import ${missing.map(({ flags }) => flags).join(' ')} --out ${recording}`,
    ];
  const isLocated = channels.some(isUwb);
  if (!isLocated) lines.push('Without UWB it gives speed, rotation and distance, but no place on the court.');
  const last = isLocated
    ? `wheeltrack track ${recording} --out poses.csv`
    : `wheeltrack report ${recording} --out report.html`;
  const isOneClock =
    channels.every(isUwb) || new Set(channels.map(({ stream, sensor }) => sensor ?? stream)).size < 2;
  return [
    ...lines,
    ...(isOneClock ? [`Next: ${last}`] : [`Next: wheeltrack sync ${recording}`, `Then: ${last}`]),
  ];
}
