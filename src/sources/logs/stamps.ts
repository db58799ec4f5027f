/** Checks and repairs that the stamps of all logs share. */
import { InputError } from '../../model/errors.js';
import { LIMITS } from '../../model/limits.js';

/** Seconds that a stamp may step back through jitter or a late batch. A longer step is a restart. */
const MAX_STEP_BACK = 2;
/** Stamps on each side of a step back that must bear it out, as one wild stamp is not a restart. */
const WITNESSES = 3;
/** Stamps from the middle of a log that show its usual step as well as all would. */
const ENOUGH_STEPS = 20_000;

/** The middle value, or the lower of two. NaN if there is none. */
export function middleOf(values: ArrayLike<number>): number {
  return new Float64Array(values).sort()[(values.length - 1) >> 1] ?? NaN;
}

/** The usual step between distinct stamps, in any order. */
export function usualStep(stamps: readonly number[]): number {
  const sorted = new Float64Array(stamps).sort();
  const middle = Math.floor(sorted.length / 2);
  const some = sorted.subarray(Math.max(0, middle - ENOUGH_STEPS / 2), middle + ENOUGH_STEPS / 2);
  return middleOf(some.map((stamp, i) => stamp - (some[i - 1] ?? stamp)).filter((step) => step > 0));
}

/** Refuses stamps, in seconds, that lie further apart than a recording may. `lines` says where each stands. */
export function checkSpan(file: string, stamps: readonly number[], lines?: readonly number[]): void {
  const middle = middleOf(stamps);
  const wild = stamps.findIndex((stamp) => !(Math.abs(stamp - middle) <= LIMITS.timeSpan / 2));
  if (wild < 0) return;
  const limit = `a recording may span ${LIMITS.timeSpan / 86400} days`;
  const message = `The time ${stamps[wild] ?? NaN} s is far from the others (around ${middle} s), and ${limit}. Correct or delete it, or check the unit of time.`;
  throw new InputError(message, { file, line: lines?.[wild] });
}

/** Refuses the stamps of one device, in seconds and in file order, if its clock starts again among them. */
export function checkOneRun(file: string, stamps: readonly number[], lines?: readonly number[]): void {
  checkSpan(file, stamps, lines);
  const backward = stamps.filter((stamp, i) => stamp < (stamps[i - 1] ?? stamp)).length;
  // Rows that were sorted by something else show no restart.
  if (backward > stamps.length / 4) return;
  const restart = stamps.findIndex(
    (stamp, i) =>
      i >= WITNESSES &&
      stamp < (stamps[i - 1] ?? stamp) - MAX_STEP_BACK &&
      middleOf(stamps.slice(i, i + WITNESSES)) < middleOf(stamps.slice(i - WITNESSES, i)) - MAX_STEP_BACK,
  );
  if (restart < 0) return;
  const message = `The clock goes back from ${stamps[restart - 1] ?? NaN} s to ${stamps[restart] ?? NaN} s, as after a restart. Split the file there, and import each part into a recording of its own.`;
  throw new InputError(message, { file, line: lines?.[restart] });
}

/** Undoes the wrap of a counter that starts again after `period`. */
export function unwrapped(stamps: readonly number[], period: number): number[] {
  let turns = 0;
  return stamps.map((stamp, i) => {
    if ((stamps[i - 1] ?? stamp) - stamp > 0.9 * period) turns++;
    return stamp + turns * period;
  });
}

/** The places of the stamps in time order. Equal ones keep their order. */
export function timeOrder(stamps: readonly number[]): number[] {
  return stamps.map((_, i) => i).sort((a, b) => (stamps[a] ?? 0) - (stamps[b] ?? 0));
}

/**
 * Gives each sample a time of its own where a batch shares the stamp of its first. The spacing comes from the
 * stamps, as real rates are several percent off the nominal ones, and a lost batch stays a gap. The stamps are
 * in time order. Undefined if they are all one batch.
 */
export function spreadBatches(stamps: readonly number[]): number[] | undefined {
  const firsts = stamps.flatMap((stamp, i) => (stamp === stamps[i - 1] ? [] : [i]));
  const batches = firsts.map((first, i) => {
    const [stamp = 0, end = stamps.length] = [stamps[first], firsts[i + 1]];
    return { stamp, size: end - first, spacing: ((stamps[end] ?? Infinity) - stamp) / (end - first) };
  });
  const usual = middleOf(batches.slice(0, -1).map(({ spacing }) => spacing));
  if (Number.isNaN(usual)) return undefined;
  // A batch that is followed by a lost one seems at least twice as slow.
  return batches.flatMap(({ stamp, size, spacing }) =>
    Array.from({ length: size }, (_, i) => stamp + i * (spacing < 1.25 * usual ? spacing : usual)),
  );
}
