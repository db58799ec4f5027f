import { correctTime } from '../../model/clocks.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import type { ClockCorrection } from '../../model/setup.js';
import { isUwb, type Channel } from '../../sources/logs/channel.js';
import { DateTimeError, DateTimes, isUnixTime } from '../../sources/table/index.js';
import { clockOf, sameOwner, type ReadLog } from './logs.js';

/** Seconds by which logs may stick out of each other and be left alone: half of what `sync` searches. */
const NEAR = 30;
const HOUR = 3600;
/** No time zone is further from UTC. */
const MAX_ZONE_HOURS = 14;

/** A stretch of one clock, in its own seconds. */
interface Span {
  readonly start: number;
  readonly end: number;
  /** What to add to its stamps for Unix time, where that is known. */
  readonly toUnix: number | undefined;
  /** Whether that rests on a date-time without a zone. */
  readonly zoneless: boolean;
}

/** A span with the seconds to add to its stamps for the recording's time. */
interface Placed extends Span {
  readonly offset: number;
}

const overlap = (a: Span, b: Span, shift: number): boolean =>
  a.start + shift < b.end && b.start < a.end + shift;

const nests = (inner: Span, outer: Span): boolean =>
  inner.start >= outer.start - NEAR && inner.end <= outer.end + NEAR && overlap(inner, outer, 0);

function stamped(start: number, end: number): Span {
  return { start, end, toUnix: isUnixTime(start) ? 0 : undefined, zoneless: false };
}

/** A log's span, or one for each date-time at which it may have begun. */
function spansOf({ channels, wallClock }: ReadLog, timeZone: string | undefined): [Span, ...Span[]] {
  const span = stamped(
    Math.min(...channels.map(({ start }) => start)),
    Math.max(...channels.map(({ end }) => end)),
  );
  const dateTimes = new DateTimes(timeZone);
  const [dated = span, ...others] = (span.toUnix === undefined ? (wallClock?.texts ?? []) : []).flatMap(
    (text) => {
      try {
        const unix = dateTimes.parse(text);
        return unix === undefined
          ? []
          : { ...span, toUnix: unix - (wallClock?.time ?? span.start), zoneless: dateTimes.assumedUtc };
      } catch (error) {
        if (error instanceof DateTimeError) return [];
        throw error;
      }
    },
  );
  return [dated, ...others];
}

/** The offset that two wall clocks give, if the logs then overlap. A missing zone is the one that fits best. */
function byWallClock(span: Span, other: Placed): { offset: number; how: string; hours: number } | undefined {
  if (span.toUnix === undefined || other.toUnix === undefined) return undefined;
  const shift = span.toUnix - other.toUnix;
  const apart = (other.start + other.end - span.start - span.end) / 2 - shift;
  const hours =
    (span.zoneless || other.zoneless) && !overlap(span, other, shift) ? Math.round(apart / HOUR) : 0;
  if (Math.abs(hours) > MAX_ZONE_HOURS || !overlap(span, other, shift + hours * HOUR)) return undefined;
  const zone = hours === 0 ? '' : `, taking ${Math.abs(hours)} h for a time zone`;
  return {
    offset: other.offset + shift + hours * HOUR,
    how: `by the date and time at which it began${zone}`,
    hours: Math.abs(hours),
  };
}

function place(
  { format }: ReadLog,
  spans: readonly [Span, ...Span[]],
  placed: readonly Placed[],
): { offset: number; how: string } {
  const [[span], [reference]] = [spans, placed];
  if (!reference) return { offset: 0, how: '' };
  const alike = 'like the log whose clock it seems to share';
  const unix = isUnixTime(span.start) ? placed.find(({ start }) => isUnixTime(start)) : undefined;
  if (unix) return { offset: unix.offset, how: alike };
  const [dated] = placed
    .flatMap((other) => spans.flatMap((each) => byWallClock(each, other) ?? []))
    .sort((a, b) => a.hours - b.hours);
  // A Movesense shares its clock with nothing, so it is either left alone or placed by itself.
  const mayShare = placed.filter(({ offset }) => offset === 0 || !format.startsWith('Movesense'));
  const shared = mayShare.find((other) => nests(span, other) || nests(other, span));
  // Sensors that share a clock note starts that are a moment apart.
  if (dated && !(shared?.toUnix && Math.abs(shared.offset - dated.offset) < 2)) return dated;
  if (shared) return { offset: shared.offset, how: alike };
  return {
    offset: Math.round(reference.start + reference.offset - span.start),
    how: 'so that it starts when the others do',
  };
}

/** UWB sets the recording's time, and a wall clock is better at it than any other. */
const rankOf = (channel: Channel): number => (isUnixTime(channel.start) ? 0 : 2) + (isUwb(channel) ? 0 : 1);

/** What `placeClocks` starts from. */
interface ClockState {
  readonly channels: readonly Channel[];
  readonly clocks: readonly ClockCorrection[];
  readonly timeZone: string | undefined;
}

/**
 * Brings the logs' clocks near enough to each other, and to those of a recording, for `sync` to do the rest. No
 * stamp is changed: it returns the recording's corrections with those that the logs need.
 */
export function placeClocks(
  logs: readonly ReadLog[],
  state: ClockState,
  diagnostics: Diagnostics,
): ClockCorrection[] {
  const channels = state.channels
    .filter(({ stream }) => stream !== 'sync')
    .sort((a, b) => rankOf(a) - rankOf(b));
  const isNew = (channel: Channel): boolean => !channels.some((old) => sameOwner(old, channel));
  const incoming = logs.flatMap((log) => log.channels).filter(isNew);
  const clocks = state.clocks.filter((clock) => !incoming.some((channel) => sameOwner(clock, channel)));
  const offsetOf = (channel: Channel): number =>
    correctTime(channel.start, clockOf(clocks, channel)) - channel.start;
  const placed = channels.map((channel) => ({
    ...stamped(channel.start, channel.end),
    offset: offsetOf(channel),
  }));
  const rank = (log: ReadLog): number => Math.min(...log.channels.map(rankOf));

  for (const log of logs.filter((each) => each.channels.some(isNew)).sort((a, b) => rank(a) - rank(b))) {
    const spans = spansOf(log, state.timeZone);
    const [span] = spans;
    const continued = log.channels.find((channel) => !isNew(channel));
    const found = continued
      ? { offset: offsetOf(continued), how: 'like the log that it adds to' }
      : place(log, spans, placed);
    const offset = Math.round(found.offset * 1000) / 1000;
    if (offset !== 0) log.findings.push(`clock moved by ${offset} s, ${found.how}`);
    if (
      placed.length > 0 &&
      !continued &&
      !placed.some((other) => overlap(span, other, offset - other.offset))
    ) {
      const message = `${log.path}: Its dates and times do not overlap those of the other logs. If they should, give --time-zone.`;
      diagnostics.warn({ code: 'no-overlap', source: log.path, message });
    }
    const isBlind = !continued && span.toUnix === undefined && !log.levels;
    if (
      isBlind &&
      log.channels.some((own) => isUwb(own) && channels.some((other) => other.stream === own.stream))
    ) {
      const message = `${log.path}: It has neither dates nor pulses, so its athletes' times may be seconds off those of the other UWB logs. Each one's own track is not harmed.`;
      diagnostics.warn({ code: 'unlinked-uwb', source: log.path, message });
    }
    for (const channel of log.channels.filter(isNew)) {
      const { stream, athlete, sensor } = channel;
      if (offsetOf(channel) !== offset) clocks.push({ stream, athlete, ...(sensor && { sensor }), offset });
      channels.push(channel);
    }
    placed.push(...spans.map((each) => ({ ...each, offset })));
  }
  return clocks;
}
