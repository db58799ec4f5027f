import type { ClockLine } from '../../math/clock/clock-line.js';
import type { MatchFailure } from '../../math/clock/match-clock.js';
import { syncChannel, type ClockOwner } from '../../model/clocks.js';

/** A clock that was found: its line to the UWB clock, and what that rests on. */
export interface FoundClock extends ClockLine {
  readonly source: 'pulses' | 'motion';
  /** Standard deviation of the offset, in seconds. */
  readonly sd: number;
}

/** Why a clock was not found. */
export type Reason = MatchFailure | 'one-gyro' | 'two-gyros' | 'no-uwb' | 'odd-gyro';

/** Each reason, as the end of a sentence. */
export const REASONS: Record<Reason, string> = {
  'too-little-data': 'there is too little motion that both it and the UWB system saw',
  'too-steady': 'the chair is at rest or moves too steadily',
  ambiguous: 'several offsets fit the motion about equally well',
  'no-match': 'no offset makes its motion fit the UWB data (is it the right athlete, sign and unit?)',
  'one-gyro': "one wheel's gyro alone does not give the motion",
  'two-gyros': 'without UWB, it takes three gyros or an IMU on a wheel',
  'odd-gyro': "its motion does not fit the chair's other sensors",
  'no-uwb': 'the athlete has no UWB data',
};

/** What is known of one clock. */
export interface Finding extends ClockOwner {
  readonly clock: FoundClock | Reason;
}

/** The line of a fit, without what it was made from. */
export function foundClock(
  source: FoundClock['source'],
  { offset, drift, at, sd }: ClockLine & { sd: number },
): FoundClock {
  return { source, offset, drift, at: drift === 0 ? 0 : at, sd };
}

const isSame = (a: Finding['clock'], b: Finding['clock']): boolean => JSON.stringify(a) === JSON.stringify(b);

/** One finding for a group whose members agree. Two or more that do also speak for those that could not tell. */
function merge(group: readonly Finding[], owner: ClockOwner): readonly Finding[] {
  const found = group.filter(({ clock }) => typeof clock !== 'string');
  const voters = found.length >= 2 ? found : group;
  const [first] = voters;
  if (!first || !voters.every(({ clock }) => isSame(clock, first.clock))) return group;
  return [{ ...owner, clock: first.clock }];
}

function mergeBy(findings: readonly Finding[], parentOf: (finding: Finding) => ClockOwner): Finding[] {
  const parents = new Map(findings.map(parentOf).map((parent) => [syncChannel(parent), parent]));
  return [...parents].flatMap(([key, parent]) =>
    merge(
      findings.filter((finding) => syncChannel(parentOf(finding)) === key),
      parent,
    ),
  );
}

/** The findings of single sensors, merged by athlete and then by stream wherever they are the same. */
export function mergeFindings(findings: readonly Finding[]): Finding[] {
  const byAthlete = mergeBy(findings, ({ stream, athlete }) => ({ stream, athlete }));
  return mergeBy(byAthlete, ({ stream }) => ({ stream }));
}
