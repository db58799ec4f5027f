import { syncChannel } from '../../model/clocks.js';
import type { Channel } from '../../sources/logs/channel.js';
import { ask } from '../../sources/logs/questions.js';
import { isUnixTime } from '../../sources/table/index.js';
import { sameOwner, type ReadLog } from './logs.js';

/** Seconds between two logs of one device that show it kept running, when its clock counts from switching on. */
const MAX_PAUSE = 60;

/** What to do with a log of a device that the recording has rows of already. */
export type OnClash = 'refuse' | 'replace';

/** Such as `the left gyro of athlete 4`. */
const describeOwner = ({ stream, athlete, sensor }: Channel): string =>
  `the ${sensor ? `${sensor} gyro` : stream} of athlete ${athlete}`;

/** Whether every row of a part is also one of the whole, but for rounding and whoever the athlete is. */
export function holds(whole: Channel, part: Channel): boolean {
  if (part.stream !== whole.stream || part.sensor !== whole.sensor || part.length > whole.length)
    return false;
  const wanted = part.rows();
  let next = wanted.next();
  for (const { time, values } of whole.rows()) {
    if (next.done || time > next.value.time) break;
    const theirs = next.value.values;
    const isSame = (value: number, i: number, _: unknown, other = theirs[i] ?? NaN): boolean =>
      whole.stream === 'ranges' && i === 1
        ? whole.anchors[value] === part.anchors[other]
        : Math.abs(value - other) <= 1e-3 || Object.is(value, other);
    if (time === next.value.time && values.every(isSame)) next = wanted.next();
  }
  return next.done === true;
}

/** Whether two channels of one device can stand side by side: other anchors, or one after the other. */
function complement(a: Channel, b: Channel): boolean {
  const pause = Math.max(a.start - b.end, b.start - a.end);
  const otherAnchors = a.anchors.length > 0 && a.anchors.every((anchor) => !b.anchors.includes(anchor));
  const oneClock = pause <= MAX_PAUSE || (isUnixTime(a.start) && isUnixTime(b.start));
  return oneClock && (pause > 0 || otherAnchors);
}

/**
 * Compares the logs with a recording's channels and with each other. What the recording has already is taken out
 * of its log, and a log that clashes gets a problem. Returns the recording's channels that stay.
 */
export function mergeChannels(
  logs: readonly ReadLog[],
  earlier: readonly Channel[],
  onClash: OnClash,
): Channel[] {
  const incoming = onClash === 'replace' ? logs.flatMap(({ channels }) => channels) : [];
  const isReplaced = (old: Channel): boolean =>
    incoming.some(
      (channel) => sameOwner(old, channel) || (old.stream === 'sync' && old.athlete === syncChannel(channel)),
    );
  const kept = earlier.filter((old) => !isReplaced(old));
  const held = kept.map((channel) => ({ channel, path: 'the recording' }));
  for (const log of logs) {
    log.channels = log.channels.filter((channel) => {
      const what = describeOwner(channel);
      const rivals = held.filter((other) => sameOwner(other.channel, channel));
      const copy = rivals.find((other) => holds(other.channel, channel));
      const clash = rivals.find((other) => !complement(other.channel, channel));
      const twin = held.find((other) => holds(other.channel, channel));
      if (copy) log.findings.push(`left out: the same data for ${what} are in ${copy.path}`);
      else if (clash) {
        const cure = kept.includes(clash.channel) ? 'add --replace' : 'leave one out';
        const seen = `There are other data for ${what} in ${clash.path}.`;
        log.problem ??= ask(
          log.path,
          seen,
          '--athlete',
          [],
          `If this is another device, give its --athlete or --sensor; if not, ${cure}`,
        );
      } else if (rivals.length > 0) log.findings.push(`adds to ${what}`);
      else if (earlier.some((old) => sameOwner(old, channel))) log.findings.push(`replaces ${what}`);
      else if (twin) log.findings.push(`has the very same data as ${describeOwner(twin.channel)}`);
      if (!copy) held.push({ channel, path: log.path });
      return !copy;
    });
  }
  return kept;
}
