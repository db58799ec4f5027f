/** The clocks of one chair's gyros, each of which may have its own. */
import { correctTime } from '../../model/clocks.js';
import type { GyroSensor } from '../../model/samples.js';
import type { Chair, Point } from '../../model/setup.js';
import { ChairKinematics } from '../chair.js';
import {
  SAME_CLOCK,
  agreesWith,
  fitLine,
  invert,
  offsetAt,
  simplest,
  type ClockFit,
  type ClockLine,
} from './clock-line.js';
import { compareGyros, rateOf } from './gyro-comparison.js';
import {
  SHIFT_PRIOR,
  matchClock,
  sharpen,
  type Comparison,
  type Match,
  type Refusal,
} from './match-clock.js';
import { NUDGE, comparePath } from './path-comparison.js';
import { deadReckon, type Path } from './path.js';
import { proposeLines } from './propose-lines.js';
import type { Series } from './series.js';
import type { Sightings } from './sightings.js';

/** Options of `findChairClocks`. */
export interface ChairOptions {
  readonly gyros: Readonly<Partial<Record<GyroSensor, Series>>>;
  readonly chair: Chair;
  readonly tag: Point;
  readonly sightings: Sightings;
}

/** From a gyro's clock to that of the chair's base gyro. */
export interface SensorLink extends ClockLine {
  readonly sd: number;
}

/** A chair's clocks. */
export interface ChairClocks {
  /** From the base gyro's clock to the reference. */
  readonly match: Match;
  /** A gyro that fits none of the others is absent. */
  readonly links: Readonly<Partial<Record<GyroSensor, SensorLink>>>;
}

/** The link of a gyro that is on the base gyro's clock. */
export const ON_BASE_CLOCK: SensorLink = { ...SAME_CLOCK, sd: 0 };

/** Metres by which an antenna seems off its stated place, mostly because the body lengthens some ranges. */
export const LEVER_SD = 0.1;

/** Seconds. Gyros that differ by no more are on one clock: their filters' delays differ by that much. */
const SAME_CLOCK_SLACK = 0.003;
const ROUNDS = 4;

/** Two sensors whose joint account of the motion is compared with a third. */
interface Pair {
  /** Guesses at the line from the base sensor's clock to its partner's. */
  readonly guesses: readonly ClockLine[];
  readonly compare: (toPartner: ClockLine) => Comparison;
}

interface PairMatch {
  readonly match: Match;
  readonly toPartner: ClockFit;
}

/** Moves both clocks until the windows ask for no more. */
function settle({ compare }: Pair, guess: ClockLine, first: Match): PairMatch | undefined {
  let found: PairMatch | undefined;
  for (let round = 0, match: Match | undefined = first; round < ROUNDS && match; round++) {
    const line = found?.toPartner ?? guess;
    const readings = match.readings
      .filter(({ partnerShift }) => partnerShift.sd < SHIFT_PRIOR / 3)
      .map(({ time, partnerShift: { seconds, sd } }) => ({
        time,
        offset: offsetAt(line, time) + seconds,
        sd,
      }));
    if (readings.length === 0) return undefined;
    found = { match, toPartner: fitLine(readings, line) };
    if (agreesWith({ ...found.toPartner, sd: 0, driftSd: 0 }, line, found.toPartner.sd + SAME_CLOCK_SLACK))
      break;
    match = sharpen(compare(found.toPartner), match);
  }
  return found;
}

/** Tries one clock for both sensors, and then each guess, until the third sensor confirms one. */
function matchPair(pair: Pair): PairMatch | Refusal {
  let refusal: Refusal | undefined;
  let best: PairMatch | undefined;
  for (const guess of [SAME_CLOCK, ...pair.guesses]) {
    const comparison = pair.compare(guess);
    const match = matchClock(comparison);
    if (typeof match === 'string') {
      if (refusal === undefined || refusal === 'too-little-data') refusal = match;
      continue;
    }
    const found = settle(pair, guess, match);
    if (found && found.match.misfit < (best?.match.misfit ?? Infinity)) best = found;
    if (best && best.match.misfit < comparison.tolerance / 2) break;
  }
  return best ?? refusal ?? 'too-steady';
}

/** The link of a gyro, given the line from the base gyro's clock to its own. */
function linkFrom(fit: ClockFit): SensorLink {
  return agreesWith(fit, SAME_CLOCK, SAME_CLOCK_SLACK)
    ? ON_BASE_CLOCK
    : { ...invert(simplest(fit)), sd: fit.sd };
}

/** The antenna's path from the gyros that have a line from the base gyro's clock, on that clock. */
function pathOf(
  { gyros, chair, tag }: ChairOptions,
  base: Series,
  lines: Partial<Record<GyroSensor, ClockLine>>,
): Path {
  const kinematics = new ChairKinematics(chair);
  const rate = (sensor: GyroSensor, from: number, to: number): number | undefined => {
    const line = lines[sensor];
    return line && gyros[sensor]?.mean(correctTime(from, line), correctTime(to, line));
  };
  return deadReckon(
    base.times,
    (from, to) => {
      const [left, right] = [rate('left', from, to), rate('right', from, to)];
      const yawRate = rate('frame', from, to) ?? kinematics.yawRateFor(chair.wheelRadius * (right! - left!));
      if (left === undefined) return { yawRate, speed: kinematics.speedFrom('right', right!, yawRate) };
      if (right === undefined) return { yawRate, speed: kinematics.speedFrom('left', left, yawRate) };
      return { yawRate, speed: (chair.wheelRadius * (left + right)) / 2 };
    },
    tag,
  );
}

/** Three gyros check each other, far more sharply than the ranges can. */
function fromThree(options: ChairOptions): ChairClocks | Refusal | undefined {
  const { gyros, chair, sightings } = options;
  const { frame, left, right } = gyros;
  if (!frame || !left || !right) return undefined;
  const gain = new ChairKinematics(chair).yawRateFor(chair.wheelRadius);
  const inner = matchPair({
    guesses: proposeLines(rateOf(left), rateOf(right)),
    compare: (toRight) => compareGyros({ frame, left, right, toRight, gain }),
  });
  if (typeof inner === 'string') return undefined;
  const links = { left: ON_BASE_CLOCK, right: linkFrom(inner.toPartner), frame: linkFrom(inner.match) };
  const path = pathOf(options, left, {
    left: SAME_CLOCK,
    right: invert(links.right),
    frame: invert(links.frame),
  });
  const match = matchClock(comparePath({ path, sightings, leverSd: LEVER_SD }));
  return typeof match === 'string' ? match : { match, links };
}

/** Two gyros give a path only when their clocks agree, so the ranges judge both clocks at once. */
function fromTwo(
  options: ChairOptions,
  wheel: GyroSensor,
  other: GyroSensor,
): ChairClocks | Refusal | undefined {
  const { gyros, sightings } = options;
  const [base, partner] = [gyros[wheel], gyros[other]];
  if (!base || !partner) return undefined;
  const pathWith = (line: ClockLine): Path => pathOf(options, base, { [wheel]: SAME_CLOCK, [other]: line });
  const found = matchPair({
    guesses: proposeLines(rateOf(base), rateOf(partner, wheel === 'left' && other === 'frame' ? -1 : 1)),
    compare(line) {
      const nudged = pathWith({ ...line, offset: line.offset + NUDGE });
      return comparePath({ path: pathWith(line), nudged, sightings, leverSd: LEVER_SD });
    },
  });
  if (typeof found === 'string') return found;
  const link = linkFrom(found.toPartner);
  const match = sharpen(
    comparePath({ path: pathWith(invert(link)), sightings, leverSd: LEVER_SD }),
    found.match,
  );
  return match ? { match, links: { [wheel]: ON_BASE_CLOCK, [other]: link } } : 'too-steady';
}

const PAIRS = [
  ['left', 'frame'],
  ['right', 'frame'],
  ['left', 'right'],
] as const;

/** Finds the clocks of a chair's gyros from its motion. It takes two gyros. */
export function findChairClocks(options: ChairOptions): ChairClocks | Refusal | 'one-gyro' {
  const ofThree = fromThree(options);
  if (ofThree) return ofThree;
  let refusal: Refusal | undefined;
  for (const [wheel, other] of PAIRS) {
    const found = fromTwo(options, wheel, other);
    if (typeof found === 'object') return found;
    refusal ??= found;
  }
  return refusal ?? 'one-gyro';
}
