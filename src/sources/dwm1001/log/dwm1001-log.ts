import { requirePositive } from '../../../model/errors.js';
import { quote } from '../../../model/quote.js';
import type { Anchor } from '../../../model/setup.js';
import { UNNAMED, type Log } from '../../logs/log.js';
import { first } from '../../logs/sequences.js';
import { spreadBatches, usualStep } from '../../logs/stamps.js';
import { DateTimes, readLines, requireUnit, unixUnitOf } from '../../table/index.js';
import type { Dwm1001Line } from '../parse-line.js';
import { isStamp, parseStamp, splitLoggedLine } from './lines.js';

/** Lines a second, as the network is set when it leaves the factory. */
const FACTORY_RATE = 10;
/** Whole-number stamps this far apart are milliseconds: no one tracks a chair with one line in 10 s. */
const MILLISECOND_STEP = 10;
/** Lines that show whether a log has stamps, and in which unit. */
const ENOUGH = 500;

/** How to time the lines of a DWM1001 log. */
export interface Dwm1001Timing {
  /** `s`, `ms`, `us` or `ns`, for stamps that are numbers. Default: the one that their size shows. */
  readonly timeUnit?: string | undefined;
  /** For date-times that name no zone, such as `Europe/Amsterdam`. Default: UTC, with a warning. */
  readonly timeZone?: string | undefined;
  /** Lines a second from each tag, for a log without stamps. Default 10, with a warning. */
  readonly rate?: number | undefined;
}

/** One turn of one tag. It has no output if its line was spoilt. */
interface Turn extends ReturnType<typeof parseStamp> {
  readonly tag: string;
  readonly line: number;
  readonly prefix: string;
  readonly output: Exclude<Dwm1001Line, { kind: 'shell' }> | undefined;
}

function* turnsOf(file: string, dateTimes: DateTimes): Generator<Turn> {
  let [uptime, above] = [{}, ''];
  for (const lines of readLines(file)) {
    for (const { text, line } of lines) {
      const { prefix: own, output } = splitLoggedLine(text) ?? {};
      // A logger may give each stamp a line of its own.
      const prefix = own === '' ? above : own;
      if (text.trim() !== '') above = isStamp(text) ? text : '';
      if (output?.kind === 'shell' && output.uptime !== undefined && text.includes('loc_data'))
        uptime = { seconds: output.uptime };
      if (prefix === undefined || output?.kind === 'shell') continue;
      const tag = output?.kind === 'listener' ? output.tag : UNNAMED;
      const stamp = output ? parseStamp(prefix, dateTimes, { file, line }) : {};
      yield {
        tag,
        line,
        prefix,
        output,
        ...(tag !== UNNAMED && stamp.number === undefined && uptime),
        ...stamp,
      };
    }
  }
}

/** Makes the function that gives a turn's time: from the stamps if most lines have one, and else by counting. */
function clockOf(log: Log, { rate, timeUnit }: Dwm1001Timing, dateTimes: DateTimes): (turn: Turn) => number {
  const whole = first(turnsOf(log.path, dateTimes), ENOUGH).filter(({ output }) => output);
  const numbers = whole.flatMap(({ number, tag }) => (tag === whole[0]?.tag ? (number ?? []) : []));
  const stamps = new Set(whole.flatMap(({ seconds, number }) => seconds ?? number ?? []));
  const unstamped = whole.filter(({ seconds, number }) => (seconds ?? number) === undefined);
  // A number that never changes is a port or an id.
  if (unstamped.length <= whole.length / 2 && (stamps.size > 1 || numbers.length < 2)) {
    const { toSi } = requireUnit(
      'time',
      timeUnit ?? unixUnitOf(numbers) ?? (usualStep(numbers) >= MILLISECOND_STEP ? 'ms' : 's'),
    );
    return ({ seconds, number = NaN }) => seconds ?? toSi(number);
  }
  const prefix = whole[whole.length >> 1]?.prefix;
  const lack = prefix
    ? `Its lines start with ${quote(prefix)}, which was not read as a stamp`
    : 'Its lines have no stamps';
  if (rate === undefined)
    log.warn(
      'no-stamps',
      `${lack}, so they are taken to be ${FACTORY_RATE} a second with none missing. Give another rate with --rate.`,
    );
  const counts = new Map<string, number>();
  return ({ tag }) => {
    const count = counts.get(tag) ?? 0;
    counts.set(tag, count + 1);
    return count / requirePositive('rate', rate ?? FACTORY_RATE);
  };
}

/**
 * Reads a saved shell session of a DWM1001 tag or listener, with or without a logger's stamp before each line.
 * A tag's own positions are used only if the log has no ranges.
 */
export function readDwm1001Log(log: Log, timing: Dwm1001Timing): void {
  const dateTimes = new DateTimes(timing.timeZone);
  const timeOf = clockOf(log, timing, dateTimes);
  const anchors = new Map<string, Anchor>();
  for (const turn of turnsOf(log.path, dateTimes)) {
    const [{ tag, line, output }, time] = [turn, timeOf(turn)];
    const ranges = output?.kind === 'tag' ? output.ranges : [];
    if (!output) log.drop('bad-line', 'A line is cut or garbled.', line);
    else if (!Number.isFinite(time))
      log.drop('no-stamp', `A line has no stamp, but starts with ${quote(turn.prefix)}.`, line);
    else if (ranges.length === 0) log.position(time, tag, output.position, line);
    for (const { anchor: id, anchorPosition: place, range } of Number.isFinite(time) ? ranges : []) {
      log.range(time, tag, id, range, line);
      const { x, y, z } = anchors.get(id) ?? place;
      if (x !== place.x || y !== place.y || z !== place.z)
        log.warn(
          'anchor-moved',
          `Line ${line} gives anchor ${id} another place than before. The last one is used.`,
        );
      anchors.set(id, { id, ...place });
    }
  }
  if (dateTimes.assumedUtc)
    log.warn('no-time-zone', 'Its date-times name no time zone, so they were taken as UTC.');
  // A network that was never told where its anchors are has them all at the origin.
  if ([...anchors.values()].some(({ x, y }) => x !== 0 || y !== 0)) log.anchors = [...anchors.values()];
  log.checkStamps();
  log.update((channel) =>
    anchors.size > 0 && channel.stream === 'positions' && channel.athlete === UNNAMED
      ? channel.with([])
      : spreadBatches(channel),
  );
}
