import type { Diagnostics } from '../../../runtime/diagnostics.js';
import { requirePositive } from '../../../model/errors.js';
import { isPossibleRange } from '../../../model/limits.js';
import type { Anchor } from '../../../model/setup.js';
import type { Dwm1001Line } from '../parse-line.js';
import { DateTimes, readLines, requireUnit, unixUnitOf } from '../../table/index.js';
import type { TableMapping } from '../../logs/columns.js';
import { parseStamp, splitLoggedLine, type LoggedStamp } from './lines.js';
import { UNNAMED, type UwbLog } from '../../logs/log.js';
import { checkOneRun, spreadBatches, timeOrder, usualStep } from '../../logs/stamps.js';

/** Lines a second, as the network is set when it leaves the factory. */
const FACTORY_RATE = 10;
/** Whole-number stamps this far apart are milliseconds: no one tracks a chair with one line in 10 s. */
const MILLISECOND_STEP = 10;

/** How to time the lines of a DWM1001 log. */
export interface Dwm1001Timing extends Pick<TableMapping, 'timeUnit' | 'timeZone'> {
  /** Lines a second from each tag, for a log without stamps. Default 10, with a warning. */
  readonly rate?: number | undefined;
}

/** One turn of one tag. It has no output if its line was spoilt. */
interface Turn {
  readonly line: number;
  readonly stamp: LoggedStamp | undefined;
  readonly output: Exclude<Dwm1001Line, { kind: 'shell' }> | undefined;
}

function readTurns(file: string, dateTimes: DateTimes, diagnostics: Diagnostics): Map<string, Turn[]> {
  const tags = new Map<string, Turn[]>();
  let uptime: LoggedStamp | undefined;
  for (const lines of readLines(file)) {
    for (const { text, line } of lines) {
      const logged = splitLoggedLine(text);
      if (!logged) continue;
      const { output } = logged;
      if (output?.kind === 'shell') {
        if (output.uptime !== undefined && text.includes('loc_data')) uptime = { seconds: output.uptime };
        continue;
      }
      const tag = output?.kind === 'listener' ? output.tag : UNNAMED;
      const stamp =
        parseStamp(logged.stamp, dateTimes, { file, line }) ?? (tag === UNNAMED ? undefined : uptime);
      if (!output)
        diagnostics.drop({
          code: 'bad-line',
          source: file,
          message: `${file}:${line}: A line is cut or garbled.`,
        });
      const turns = tags.get(tag) ?? [];
      tags.set(tag, turns);
      turns.push({ line, stamp, output });
    }
  }
  return tags;
}

function secondsOf(stamps: readonly LoggedStamp[], timeUnit: string | undefined): number[] {
  const numbers = stamps.flatMap((stamp) => ('number' in stamp ? [stamp.number] : []));
  const counted = usualStep(numbers) >= MILLISECOND_STEP ? 'ms' : 's';
  const { toSi } = requireUnit('time', timeUnit ?? unixUnitOf(numbers) ?? counted);
  return stamps.map((stamp) => ('number' in stamp ? toSi(stamp.number) : stamp.seconds));
}

/** One tag's turns with their times: from the stamps if most have one, and else by counting lines. */
function timed(
  file: string,
  turns: readonly Turn[],
  { rate, timeUnit }: Dwm1001Timing,
  diagnostics: Diagnostics,
): (Turn & { time: number })[] {
  const stamped = turns.flatMap(({ stamp, ...turn }) => (stamp && turn.output ? [{ ...turn, stamp }] : []));
  const whole = turns.filter(({ output }) => output).length;
  if (stamped.length < whole / 2) {
    const message = `${file}: Its lines have no stamps, so they are taken to be ${FACTORY_RATE} a second with none missing. Give another rate with --rate.`;
    if (rate === undefined) diagnostics.warn({ code: 'no-stamps', source: file, message });
    return turns.map((turn, i) => ({ ...turn, time: i / requirePositive('rate', rate ?? FACTORY_RATE) }));
  }
  if (stamped.length < whole) {
    diagnostics.drop(
      { code: 'no-stamp', source: file, message: `${file}: A line has no stamp.` },
      whole - stamped.length,
    );
  }
  const seconds = secondsOf(
    stamped.map(({ stamp }) => stamp),
    timeUnit,
  );
  checkOneRun(
    file,
    seconds,
    stamped.map(({ line }) => line),
  );
  const order = timeOrder(seconds);
  const sorted = order.map((i) => seconds[i] ?? NaN);
  const times = spreadBatches(sorted) ?? sorted;
  return order.flatMap((i, place) => (stamped[i] ? [{ ...stamped[i], time: times[place] ?? NaN }] : []));
}

/** Where the network was told that its anchors are. One that was never told has them all at the origin. */
function anchorsOf(file: string, turns: readonly Turn[], diagnostics: Diagnostics): Anchor[] {
  const anchors = new Map<string, Anchor>();
  for (const { output, line } of turns) {
    for (const { anchor: id, anchorPosition: place } of output?.kind === 'tag' ? output.ranges : []) {
      const { x, y, z } = anchors.get(id) ?? place;
      if (x !== place.x || y !== place.y || z !== place.z) {
        const message = `${file}:${line}: Anchor ${id} is given another place than before. The last one is used.`;
        diagnostics.warn({ code: 'anchor-moved', source: file, anchor: id, message });
      }
      anchors.set(id, { id, ...place });
    }
  }
  return [...anchors.values()].some(({ x, y }) => x !== 0 || y !== 0) ? [...anchors.values()] : [];
}

/**
 * Reads a saved shell session of a DWM1001 tag or listener, with or without a logger's stamp before each line.
 * A tag's own positions are used only if the log has no ranges.
 */
export function readDwm1001Log(path: string, timing: Dwm1001Timing, diagnostics: Diagnostics): UwbLog {
  const dateTimes = new DateTimes(timing.timeZone);
  const tags = readTurns(path, dateTimes, diagnostics);
  const own = tags.get(UNNAMED) ?? [];
  const hasRanges = own.some(({ output }) => output?.kind === 'tag' && output.ranges.length > 0);
  const drop = (code: string, text: string): void =>
    diagnostics.drop({ code, source: path, message: `${path}:${text}` });
  const samples: UwbLog['samples'][number][] = [];
  for (const [athlete, turns] of tags) {
    for (const { time, line, output } of timed(path, turns, timing, diagnostics)) {
      if (output?.kind === 'tag' && hasRanges) {
        for (const { anchor, range } of output.ranges) {
          if (isPossibleRange(range)) samples.push({ kind: 'range', time, athlete, anchor, range });
          else drop('impossible-range', `${line}: ${range} m is not a possible range.`);
        }
      } else if (output?.position) {
        samples.push({ kind: 'position', time, athlete, x: output.position.x, y: output.position.y });
      } else if (output) drop('no-fix', `${line}: The tag has no position.`);
    }
  }
  if (dateTimes.assumedUtc) {
    const message = `${path}: Its date-times name no time zone, so they were taken as UTC.`;
    diagnostics.warn({ code: 'no-time-zone', source: path, message });
  }
  return {
    samples: samples.sort((a, b) => a.time - b.time),
    anchors: anchorsOf(path, own, diagnostics),
    levels: [],
  };
}
