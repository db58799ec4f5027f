/** Two sensors that give a motion only together, on clocks that may differ, against a third. */
import {
  SAME_CLOCK,
  agreesWith,
  fitMotionLine,
  offsetAt,
  type ClockFit,
  type ClockLine,
} from './clock-line.js';
import {
  USEFUL_SD,
  WORST_SD,
  distinct,
  matchClock,
  sharpen,
  type MotionComparison,
  type Match,
  type MatchFailure,
} from './match-clock.js';

/** A base sensor and its partner. */
export interface Pair {
  /** Guesses at the line from the base's clock to the partner's, the likeliest first. */
  readonly guesses: () => readonly ClockLine[];
  readonly compare: (toPartner: ClockLine) => MotionComparison;
}

/** Lines from the base's clock to the third sensor's and to the partner's. */
export interface PairMatch {
  readonly match: Match;
  readonly toPartner: ClockFit;
}

/** Seconds. Gyros that differ by no more are on one clock: their filters' delays differ by that much. */
export const SAME_CLOCK_SLACK = 0.003;

const MAX_ROUNDS = 6;
/** Without a close fit, a guess must fit this many times better than any other. */
const CLEAR_LEAD = 1.5;

/** Moves both clocks until the windows ask for no more. Undefined if they never stop asking. */
function settle({ compare }: Pair, guess: ClockLine, first: Match): PairMatch | undefined {
  let line = guess;
  for (let round = 0, match: Match | undefined = first; round < MAX_ROUNDS && match; round++) {
    const readings = match.readings
      .filter(({ partnerShift }) => partnerShift.sd < USEFUL_SD)
      .map(({ time, partnerShift: { seconds, sd } }) => ({
        time,
        offset: offsetAt(line, time) + seconds,
        sd,
      }));
    if (readings.length === 0) return undefined;
    const toPartner = fitMotionLine(readings, line);
    if (
      agreesWith(
        { ...toPartner, sd: toPartner.sd / 2, driftSd: toPartner.driftSd / 2 },
        line,
        SAME_CLOCK_SLACK,
      )
    ) {
      return toPartner.sd <= WORST_SD ? { match, toPartner } : undefined;
    }
    line = toPartner;
    match = sharpen(compare(line), match);
  }
  return undefined;
}

function* allGuesses(pair: Pair): Generator<ClockLine> {
  yield SAME_CLOCK;
  yield* distinct(pair.guesses());
}

/** Tries one clock for both sensors, and then each guess, until the third sensor confirms one. */
export function matchPair(pair: Pair): PairMatch | MatchFailure {
  const refusals: MatchFailure[] = [];
  const loose: PairMatch[] = [];
  for (const guess of allGuesses(pair)) {
    const comparison = pair.compare(guess);
    const match = matchClock(comparison);
    const found = typeof match === 'string' ? match : (settle(pair, guess, match) ?? 'no-match');
    if (typeof found === 'string') refusals.push(found);
    else if (found.match.misfit <= comparison.closeMisfit) return found;
    else loose.push(found);
  }
  const [best, ...others] = loose.sort((a, b) => a.match.misfit - b.match.misfit);
  if (!best) return refusals.find((refusal) => refusal !== 'too-little-data') ?? 'too-little-data';
  const rivals = others.filter(({ toPartner }) => !agreesWith(toPartner, best.toPartner, WORST_SD));
  return rivals.some(({ match }) => match.misfit < CLEAR_LEAD * best.match.misfit) ? 'ambiguous' : best;
}
