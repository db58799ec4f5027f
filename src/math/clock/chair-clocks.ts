/** The clocks of one chair's gyros, each of which may have its own. */
import { correctTime } from '../../model/clocks.js';
import type { GyroSensor } from '../../model/samples.js';
import type { Chair, Point } from '../../model/setup.js';
import { ChairKinematics } from '../chair.js';
import { mean } from '../statistics.js';
import {
  SAME_CLOCK,
  agreesWith,
  compose,
  invert,
  simplest,
  type ClockFit,
  type ClockLine,
} from './clock-line.js';
import { compareGyros, rateOf } from './gyro-comparison.js';
import { matchClock, sharpen, type Match, type Refusal } from './match-clock.js';
import { SAME_CLOCK_SLACK, matchPair } from './match-pair.js';
import { NUDGE, comparePath } from './path-comparison.js';
import { CHORD, deadReckon, signalsOf, type Path } from './path.js';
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

/** How many of each gyro's likeliest lines to the UWB clock are combined into guesses. */
const DETOURS = 2;

/** Rad/s. A gyro that never strays this far from its mean is at rest, or dead. */
const LIVELY_RATE = 0.1;

/** Yaw rate per difference of the wheels' rates. */
const gainOf = (chair: Chair): number => new ChairKinematics(chair).yawRateFor(chair.wheelRadius);

/** Lines from one gyro's clock to another's: by how their rates go together, and by way of the UWB fixes. */
function guessLines(
  { gyros, sightings: { fixes } }: ChairOptions,
  from: GyroSensor,
  to: GyroSensor,
): ClockLine[] {
  const seen = signalsOf(fixes, fixes.x.step);
  const toUwb = (sensor: GyroSensor): ClockLine[] => {
    const series = gyros[sensor]!;
    const rate = (time: number): number => series.mean(time - CHORD / 2, time + CHORD / 2);
    const own = { ...rateOf(series), at: sensor === 'frame' ? rate : (time: number) => Math.abs(rate(time)) };
    return proposeLines(own, sensor === 'frame' ? seen.turn : seen.speed).slice(0, DETOURS);
  };
  const back = toUwb(to).map(invert);
  const detours = toUwb(from).flatMap((first) => back.map((second) => compose(first, second)));
  const direct = proposeLines(
    rateOf(gyros[from]!),
    rateOf(gyros[to]!, from === 'left' && to === 'frame' ? -1 : 1),
  );
  return [...direct.slice(0, 1), ...detours, ...direct.slice(1)];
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
function fromThree(options: ChairOptions, guesses: () => ClockLine[]): ChairClocks | Refusal | undefined {
  const { gyros, chair, sightings } = options;
  const { frame, left, right } = gyros;
  if (!frame || !left || !right) return undefined;
  const gain = gainOf(chair);
  const inner = matchPair({
    guesses,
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
  const base = gyros[wheel];
  if (!base || !gyros[other]) return undefined;
  const pathWith = (line: ClockLine): Path => pathOf(options, base, { [wheel]: SAME_CLOCK, [other]: line });
  const found = matchPair({
    guesses: () => guessLines(options, wheel, other),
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

function isLively({ values }: Series): boolean {
  const centre = mean(values);
  return values.filter((rate) => Math.abs(rate - centre) > LIVELY_RATE).length > 10;
}

/** Finds the clocks of a chair's gyros from its motion. It takes two gyros. */
export function findChairClocks(all: ChairOptions): ChairClocks | Refusal | 'one-gyro' {
  const present = Object.entries(all.gyros);
  if (present.length < 2) return 'one-gyro';
  const options = { ...all, gyros: Object.fromEntries(present.filter(([, series]) => isLively(series))) };
  const ofThree = fromThree(options, () => guessLines(options, 'left', 'right'));
  if (ofThree) return ofThree;
  let refusal: Refusal | undefined;
  for (const [wheel, other] of PAIRS) {
    const found = fromTwo(options, wheel, other);
    if (typeof found === 'object') {
      const completed = fromThree(options, () => guessFromPair(options, found));
      return typeof completed === 'object' ? completed : found;
    }
    refusal ??= found;
  }
  return refusal ?? 'too-steady';
}
