import { requirePositive } from '../../../model/errors.js';
import { quote } from '../../../model/quote.js';
import type { Anchor } from '../../../model/setup.js';
import { UNNAMED, type Log } from '../../logs/log.js';
import { readHead } from '../../logs/read-json-log.js';
import { first, mapped } from '../../logs/sequences.js';
import { spreadBacklogs, spreadBatches, usualStep } from '../../logs/stamps.js';
import { DateTimes, requireUnit, unixUnitOf } from '../../table/index.js';
import { parseStamp, readShell, type Logged } from './lines.js';
import { hasLocations, readLocations } from './messages.js';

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

/** One turn of one tag. */
type Turn = Logged & ReturnType<typeof parseStamp> & { readonly tag: string };

const turnsOf = (file: string, dateTimes: DateTimes): Generator<Turn> =>
  mapped(hasLocations(readHead(file)) ? readLocations(file) : readShell(file), (logged) => ({
    ...logged,
    ...(logged.output && parseStamp(logged.prefix, dateTimes, { file, line: logged.line })),
    tag: logged.output?.kind === 'listener' ? logged.output.tag : UNNAMED,
  }));

/** Makes the function that gives a turn's time: from the stamps if most lines have one, and else by counting. */
function clockOf(log: Log, { rate, timeUnit }: Dwm1001Timing, dateTimes: DateTimes): (turn: Turn) => number {
  const whole = first(turnsOf(log.path, dateTimes), ENOUGH).filter(({ output }) => output);
  const own = whole.filter(({ tag }) => tag === whole[0]?.tag);
  const numbersAt = (place: number): number[] => own.flatMap(({ numbers }) => numbers?.[place] ?? []);
  // A number that never changes is a port or an id, and one that keeps step with the lines counts them.
  const place =
    [0, 1, 2].find((at) => {
      const numbers = numbersAt(at);
      const ahead = new Set(own.flatMap(({ numbers, line }) => (numbers?.[at] ?? NaN) - line || []));
      const counts = ahead.size < 2 && numbers.length > 2 && (timeUnit ?? unixUnitOf(numbers)) === undefined;
      return numbers.length === 1 || (new Set(numbers).size > 1 && !counts);
    }) ?? -1;
  const stamps = numbersAt(place);
  const { toSi } = requireUnit(
    'time',
    timeUnit ?? unixUnitOf(stamps) ?? (usualStep(stamps) >= MILLISECOND_STEP ? 'ms' : 's'),
  );
  const timeOf = ({ seconds, numbers, uptime = NaN }: Turn, number = numbers?.[place]): number =>
    seconds ?? (number === undefined ? uptime : toSi(number));
  if (whole.filter((turn) => Number.isNaN(timeOf(turn))).length <= whole.length / 2) return timeOf;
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
 * Reads a DWM1001's saved shell session or its gateway's messages, with or without a logger's stamp before each.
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
  log.preferRanges(UNNAMED);
  log.update((channel) => spreadBacklogs(spreadBatches(channel), log.findings));
}
