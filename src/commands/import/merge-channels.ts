import { syncChannel } from '../../model/clocks.js';
import { isUnixTime } from '../../sources/table/index.js';
import { describeOwner, sameOwner, type Channel } from './channel.js';
import type { ReadLog } from './logs.js';

/** Seconds between two logs of one device that show it kept running, when its clock counts from switching on. */
const MAX_PAUSE = 60;

/** What to do with a log of a device that the recording has rows of already. */
export type OnClash = 'refuse' | 'replace';

/** Whether two channels of one device can stand side by side: other anchors, or one after the other. */
function complement(a: Channel, b: Channel): boolean {
  const pause = Math.max(a.start - b.end, b.start - a.end);
  const otherAnchors = a.anchors.size > 0 && [...a.anchors].every((anchor) => !b.anchors.has(anchor));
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
      const copy = rivals.find((other) => other.channel.holds(channel));
      const clash = rivals.find((other) => !complement(other.channel, channel));
      const twin = held.find((other) => other.channel.holds(channel));
      if (copy) log.findings.push(`left out: the same data for ${what} are in ${copy.path}`);
      else if (clash) {
        const cure = kept.includes(clash.channel) ? 'add --replace' : 'leave one out';
        log.problem ??= `There are other data for ${what} in ${clash.path}. If this is another device, give its --athlete or --sensor; if not, ${cure}.`;
      } else if (rivals.length > 0) log.findings.push(`adds to ${what}`);
      else if (earlier.some((old) => sameOwner(old, channel))) log.findings.push(`replaces ${what}`);
      else if (twin) log.findings.push(`has the very same data as ${describeOwner(twin.channel)}`);
      if (!copy) held.push({ channel, path: log.path });
      return !copy;
    });
  }
  return kept;
}
