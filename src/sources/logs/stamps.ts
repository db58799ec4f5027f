/** Checks and repairs that the stamps of all logs share. */
import { mean } from '../../math/statistics.js';
import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';
import { isUwb, type Channel, type Entry } from './channel.js';
import { first, mapped, runs } from './sequences.js';

/** Seconds that a stamp may step back through jitter or a late batch. A longer step is a restart. */
const MAX_STEP_BACK = 2;
/** Stamps on each side of a step back that must confirm it, as one wild stamp is not a restart. */
const WITNESSES = 3;
/** Rows at the start of a log that show its usual step as well as all would. */
const ENOUGH = 4000;

/** Within a burst, steps are under a `share` of the mean step. Bursts have fewer `readings`, and a shorter `pause` (s). */
const BURST = { share: 0.25, readings: 64, pause: 0.5 };

/** A backlog has at least `turns`, under a `share` of the usual step apart, and fills its pause to within a `misfit`. */
const BACKLOG = { turns: 3, share: 0.1, misfit: 0.3 };

/** The middle value, or the lower of two. NaN if there is none. */
export const middleOf = (values: ArrayLike<number>): number =>
  new Float64Array(values).sort()[(values.length - 1) >> 1] ?? NaN;

/** The step to each stamp from the one before. The first is NaN. */
export const stepsOf = (stamps: readonly number[]): number[] =>
  stamps.map((stamp, i) => stamp - (stamps[i - 1] ?? NaN));

/** The usual step between distinct stamps that are in time order. */
export const usualStep = (stamps: readonly number[]): number =>
  middleOf(stepsOf(stamps).filter((step) => step > 0));

/** A channel's earliest stamps. */
export const firstStamps = (channel: Channel): number[] =>
  first(channel.rows(), ENOUGH).map(({ time }) => time);

/** Refuses a channel whose stamps cannot show its rate. */
export function checkTimePasses(file: string, { start, end }: Channel): void {
  if (start === end)
    throw new InputError('All its rows have one stamp, so their rate is unknown. Use a longer log.', {
      file,
    });
}

/** Whether many readings have the stamp of the one before. Of ranges, which may share theirs, one anchor's count. */
export function sharesStamps(channel: Channel): boolean {
  const stamps = first(channel.rows(), ENOUGH)
    .filter(({ values }) => channel.stream !== 'ranges' || values[1] === 0)
    .map(({ time }) => time);
  return new Set(stamps).size < 0.75 * stamps.length;
}

/** Makes the function that undoes the wrap of a counter, which starts again at `period`. */
export function unwrapper(period = Infinity): (stamp: number) => number {
  let [last, added] = [NaN, 0];
  return (stamp) => {
    const step = stamp - last;
    if (Math.abs(step) > 0.9 * period && Math.abs(step) < period) added -= Math.sign(step) * period;
    if (Number.isFinite(stamp)) last = stamp;
    return stamp + added;
  };
}

/** Refuses stamps that lie further apart than a recording may. */
export function checkSpan(file: string, channel: Channel): void {
  if (channel.end - channel.start <= LIMITS.timeSpan / 2) return;
  const middle = middleOf(firstStamps(channel));
  for (const { time, line } of channel.asAdded()) {
    if (Math.abs(time - middle) <= LIMITS.timeSpan / 2) continue;
    const message = `The time ${time} s is far from the others (around ${middle} s), and a recording may span ${LIMITS.timeSpan / 86400} days. Correct or delete it, or check the unit of time.`;
    throw new InputError(message, { file, line: line || undefined });
  }
}

/** Refuses a channel whose clock starts again. */
export function checkOneRun(file: string, channel: Channel): void {
  if (channel.isSorted) return;
  let [count, backward] = [0, 0];
  let restart: Entry[] | undefined;
  const recent: Entry[] = [];
  const middle = (from: number): number =>
    middleOf(recent.slice(from, from + WITNESSES).map(({ time }) => time));
  for (const row of channel.asAdded()) {
    // Rows may be grouped by anchor, so only the stamps of one link show a restart.
    if (channel.stream === 'ranges' && row.values[1] !== 0) continue;
    [count, backward] = [count + 1, backward + Number(row.time < (recent.at(-1)?.time ?? 0))];
    if (recent.push(row) > 2 * WITNESSES) recent.shift();
    const [before, after] = recent.slice(WITNESSES - 1);
    if (!before || !after || after.time >= before.time - MAX_STEP_BACK) continue;
    if (recent.length === 2 * WITNESSES && middle(WITNESSES) < middle(0) - MAX_STEP_BACK)
      restart ??= [before, after];
  }
  const [before, after] = restart ?? [];
  // Rows that were sorted by something else show no restart.
  if (!before || !after || backward > count / 4) return;
  const message = `The clock goes back from ${before.time} s to ${after.time} s, as after a restart. Split the file there, and import each part into a recording of its own.`;
  throw new InputError(message, { file, line: after.line || undefined });
}

/** Reads stamps such as 140559.9 as hours, minutes and seconds, if the turn of a minute shows that they are. */
export function fromClockDigits(channel: Channel): Channel {
  let [last, turns] = [NaN, 0];
  if (channel.start < 10_000 || channel.end >= 240_000) return channel;
  for (const { time } of channel.rows()) {
    if (time % 100 >= 60 || time % 10_000 >= 6000) return channel;
    [last, turns] = [time, turns + Number(time % 100 < 2 && time - last >= 40 && time - last < 44)];
  }
  const seconds = (time: number): number =>
    time - 40 * Math.floor(time / 100) - 2400 * Math.floor(time / 1e4);
  return turns === 0 ? channel : channel.map(({ time }) => ({ time: Number(seconds(time).toFixed(6)) }));
}

/**
 * Where a computer has stamped readings as they arrived, in bursts, this gives a burst's readings the stamp of its
 * first. Undefined for stamps that are even.
 */
export function joinBursts(channel: Channel): Channel | undefined {
  const steps = stepsOf(firstStamps(channel)).filter((step) => step < BURST.pause);
  const within = BURST.share * mean(steps);
  if (
    !(middleOf(steps) < within) ||
    steps.filter((step) => step > within).length < steps.length / BURST.readings
  )
    return undefined;
  let [start, last] = [NaN, -Infinity];
  return channel.map(({ time }) => {
    [start, last] = [time - last > within ? time : start, time];
    return { time: start };
  });
}

/** A logger that stalls stamps what waited for it all at once. This puts a radio's turns back into the pause before them. */
export function spreadBacklogs(channel: Channel, findings: string[]): Channel {
  if (!isUwb(channel)) return channel;
  const stamps = firstStamps(channel);
  const [steps, middle] = [stepsOf(stamps), usualStep(stamps)];
  // Backlogs pull the middle step down, and their pauses would pull the mean up.
  const usual = mean(steps.filter((step) => step > BACKLOG.share * middle && step < BACKLOG.turns * middle));
  let [last, group, moved] = [NaN, 0, 0];
  const groupOf = ([{ time }]: [Entry, ...Entry[]]): number => {
    [group, last] = [group + Number(!(time - last < BACKLOG.share * usual)), time];
    return group;
  };
  function* spread(): Generator<Entry> {
    let before = NaN;
    for (const turns of runs(
      runs(channel.rows(), ({ time }) => time),
      groupOf,
    )) {
      const end = turns.at(-1)?.[0].time ?? NaN;
      const step = (end - before) / turns.length;
      const isBacklog = turns.length >= BACKLOG.turns && Math.abs(step / usual - 1) < BACKLOG.misfit;
      for (const [i, turn] of turns.entries())
        for (const row of turn) yield isBacklog ? { ...row, time: end - (turns.length - 1 - i) * step } : row;
      [before, moved] = [end, moved + Number(isBacklog)];
    }
  }
  const mended = channel.with(spread());
  if (moved > 0) findings.push(`its logger stalled ${moved} x, and what waited is spread over each pause`);
  return mended;
}

/**
 * Gives each reading, or each line of ranges, a time of its own where a batch shares the stamp of its first. The
 * spacing comes from the stamps, as real rates are several percent off the nominal ones. A lost batch stays a gap.
 */
export function spreadBatches(channel: Channel): Channel {
  const turnOf = ({ line }: Entry, i: number): number => (channel.stream === 'ranges' ? line : i);
  function* batches(): Generator<{ turns: Entry[][]; spacing: number }> {
    let [turns, stamp]: [Entry[][], number] = [[], NaN];
    for (const batch of runs(channel.rows(), ({ time }) => time)) {
      if (turns.length > 0) yield { turns, spacing: (batch[0].time - stamp) / turns.length };
      [turns, stamp] = [[...runs(batch, turnOf)], batch[0].time];
    }
    yield { turns, spacing: Infinity };
  }
  function* spread(usual: number): Generator<Entry> {
    for (const { turns, spacing } of batches()) {
      // A batch that is followed by a lost one seems at least twice as slow.
      const step = spacing < 1.25 * usual ? spacing : usual;
      for (const [i, turn] of turns.entries())
        for (const { time, line, values } of turn) yield { time: time + i * step, line, values };
    }
  }
  if (channel.start === channel.end) return channel;
  const spacings = mapped(batches(), ({ spacing }) => (spacing < Infinity ? spacing : undefined));
  return channel.with(spread(middleOf(first(spacings, ENOUGH))));
}
