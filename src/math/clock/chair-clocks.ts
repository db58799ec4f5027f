/** The clocks of one chair's sensors, each of which may have its own, against the UWB clock. */
import { correctTime } from '../../model/clocks.js';
import type { GyroSensor } from '../../model/samples.js';
import type { Point } from '../../model/setup.js';
import { ChairKinematics } from '../chair.js';
import { SAME_CLOCK, invert, type ClockLine } from './clock-line.js';
import { rateOf } from './gyro-comparison.js';
import { matchClock, sharpen, type Match, type MatchFailure } from './match-clock.js';
import { matchPair } from './match-pair.js';
import { NUDGE, comparePath } from './path-comparison.js';
import { deadReckon, type Path } from './path.js';
import { proposeLines } from './propose-lines.js';
import {
  ON_BASE_CLOCK,
  gainOf,
  guessLines,
  linkFrom,
  linkSensors,
  linkThree,
  lively,
  type ChairRates,
  type SensorLinks,
} from './sensor-links.js';
import type { TimeSeries } from './series.js';
import type { Sightings } from './sightings.js';

/** Options of `findChairClocks`. */
export interface ChairOptions extends ChairRates {
  readonly tag: Point;
  readonly sightings: Sightings;
}

/** A chair's clocks. */
export interface ChairClocks {
  /** From the base gyro's clock to the reference. */
  readonly match: Match;
  readonly links: SensorLinks;
}

/** The antenna's path from the gyros that have a line from the base gyro's clock, on that clock. */
function pathOf(
  { gyros, wheelYawRates, chair, tag }: ChairOptions,
  base: TimeSeries,
  lines: Partial<Record<GyroSensor, ClockLine>>,
): Path {
  const kinematics = new ChairKinematics(chair);
  const rate = (sensor: GyroSensor, from: number, to: number, of = gyros): number | undefined => {
    const line = lines[sensor];
    return line && of[sensor]?.mean(correctTime(from, line), correctTime(to, line));
  };
  return deadReckon(
    base.times,
    (from, to) => {
      const [left, right] = [rate('left', from, to), rate('right', from, to)];
      const yawRate =
        rate('frame', from, to) ??
        rate('left', from, to, wheelYawRates) ??
        rate('right', from, to, wheelYawRates) ??
        kinematics.yawRateFor(chair.wheelRadius * (right! - left!));
      if (left === undefined) return { yawRate, speed: kinematics.speedFrom('right', right!, yawRate) };
      if (right === undefined) return { yawRate, speed: kinematics.speedFrom('left', left, yawRate) };
      return { yawRate, speed: (chair.wheelRadius * (left + right)) / 2 };
    },
    tag,
  );
}

/** The clock of sensors whose links are known. */
function fromLinked(options: ChairOptions, links: SensorLinks): ChairClocks | MatchFailure {
  const { gyros, sightings } = options;
  const lines = Object.fromEntries(Object.entries(links).map(([sensor, link]) => [sensor, invert(link)]));
  const base = gyros[links.left === ON_BASE_CLOCK ? 'left' : 'right']!;
  const match = matchClock(comparePath({ path: pathOf(options, base, lines), sightings }));
  return typeof match === 'string' ? match : { match, links };
}

/** Two gyros give a path only when their clocks agree, so the ranges judge both clocks at once. */
function fromTwo(
  options: ChairOptions,
  wheel: GyroSensor,
  other: GyroSensor,
): ChairClocks | MatchFailure | undefined {
  const { gyros, sightings } = options;
  const base = gyros[wheel];
  if (!base || !gyros[other]) return undefined;
  const pathWith = (line: ClockLine): Path => pathOf(options, base, { [wheel]: SAME_CLOCK, [other]: line });
  const found = matchPair({
    guesses: () => guessLines(options, wheel, other),
    compare(line) {
      const nudged = pathWith({ ...line, offset: line.offset + NUDGE });
      return comparePath({ path: pathWith(line), nudged, sightings });
    },
  });
  if (typeof found === 'string') return found;
  const link = linkFrom(found.toPartner);
  const match = sharpen(comparePath({ path: pathWith(invert(link)), sightings }), found.match);
  return match ? { match, links: { [wheel]: ON_BASE_CLOCK, [other]: link } } : 'too-steady';
}

const PAIRS = [
  ['left', 'frame'],
  ['right', 'frame'],
  ['left', 'right'],
] as const;

/** Lines from the left gyro's clock to the right one's, by what a pair that was found says of the other wheel. */
function guessFromPair({ gyros, chair }: ChairOptions, { links }: ChairClocks): ClockLine[] {
  if (!links.frame) return [invert(links.right!)];
  const [wheel, other, sign] = links.left
    ? (['left', 'right', 1] as const)
    : (['right', 'left', -1] as const);
  const [base, frame, toFrame] = [rateOf(gyros[wheel]!), rateOf(gyros.frame!), invert(links.frame)];
  const at = (time: number): number =>
    base.at(time) + (sign * frame.at(correctTime(time, toFrame))) / gainOf(chair);
  const lines = proposeLines({ ...base, at }, rateOf(gyros[other]!)).slice(0, 1);
  return links.left ? lines : lines.map(invert);
}

/** Finds the clocks of a chair's sensors from its motion. It takes two gyros, or an IMU on a wheel. */
export function findChairClocks(all: ChairOptions): ChairClocks | MatchFailure {
  const options = lively(all);
  const links = linkSensors(options);
  if (links) return fromLinked(options, links);
  let failure: MatchFailure | undefined;
  for (const [wheel, other] of PAIRS) {
    const found = fromTwo(options, wheel, other);
    if (typeof found === 'object') {
      const ofThree = linkThree(options, () => guessFromPair(options, found));
      const completed = ofThree && fromLinked(options, ofThree);
      return typeof completed === 'object' ? completed : found;
    }
    failure ??= found;
  }
  return failure ?? 'too-steady';
}
