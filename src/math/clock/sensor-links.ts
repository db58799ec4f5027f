/** How the clocks of one chair's sensors relate to each other. That needs no UWB. */
import type { GyroSensor } from '../../model/samples.js';
import type { Chair } from '../../model/setup.js';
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
import { compareGyros, rateOf, type GyroOptions } from './gyro-comparison.js';
import { matchClock } from './match-clock.js';
import { SAME_CLOCK_SLACK, matchPair } from './match-pair.js';
import { CHORD, signalsOf } from './path.js';
import { proposeLines } from './propose-lines.js';
import type { TimeSeries } from './series.js';
import type { Sightings } from './sightings.js';

/** One chair's rates, each on its sensor's own clock. */
export interface ChairRates {
  /** The frame's yaw rate and the wheels' spin. */
  readonly gyros: Readonly<Partial<Record<GyroSensor, TimeSeries>>>;
  /** The yaw rate that an IMU on a wheel gives too. */
  readonly wheelYawRates: Readonly<Partial<Record<GyroSensor, TimeSeries>>>;
  readonly chair: Chair;
  /** They help to guess. */
  readonly sightings?: Sightings | undefined;
}

/** From a gyro's clock to that of the chair's base gyro. */
export interface SensorLink extends ClockLine {
  readonly sd: number;
}

/** A gyro that fits none of the others is absent. */
export type SensorLinks = Readonly<Partial<Record<GyroSensor, SensorLink>>>;

/** The link of a gyro that is on the base gyro's clock. */
export const ON_BASE_CLOCK: SensorLink = { ...SAME_CLOCK, sd: 0 };

/** How many of each gyro's likeliest lines to a third clock are combined into guesses. */
const DETOURS = 2;

/** Rad/s. A gyro that never strays this far from its mean is at rest, or dead. */
const LIVELY_RATE = 0.1;

/** Yaw rate per difference of the wheels' rates. */
export const gainOf = (chair: Chair): number => new ChairKinematics(chair).yawRateFor(chair.wheelRadius);

function isLively({ values }: TimeSeries): boolean {
  const centre = mean(values);
  return values.filter((rate) => Math.abs(rate - centre) > LIVELY_RATE).length > 10;
}

/** Without the gyros that show no motion. */
export function lively<T extends ChairRates>(rates: T): T {
  return {
    ...rates,
    gyros: Object.fromEntries(Object.entries(rates.gyros).filter(([, series]) => isLively(series))),
  };
}

const chained = (firsts: readonly ClockLine[], seconds: readonly ClockLine[]): ClockLine[] =>
  firsts.flatMap((first) => seconds.map((second) => compose(first, second)));

/** Lines from one gyro's clock to another's: by how their rates go together, and by way of the UWB fixes. */
export function guessLines({ gyros, sightings }: ChairRates, from: GyroSensor, to: GyroSensor): ClockLine[] {
  const seen = sightings && signalsOf(sightings.fixes, sightings.fixes.x.step);
  const toUwb = (sensor: GyroSensor): ClockLine[] => {
    if (!seen) return [];
    const series = gyros[sensor]!;
    const rate = (time: number): number => series.mean(time - CHORD / 2, time + CHORD / 2);
    const own = { ...rateOf(series), at: sensor === 'frame' ? rate : (time: number) => Math.abs(rate(time)) };
    return proposeLines(own, sensor === 'frame' ? seen.turn : seen.speed).slice(0, DETOURS);
  };
  const detours = chained(toUwb(from), toUwb(to).map(invert));
  const direct = proposeLines(
    rateOf(gyros[from]!),
    rateOf(gyros[to]!, from === 'left' && to === 'frame' ? -1 : 1),
  );
  return [...direct.slice(0, 1), ...detours, ...direct.slice(1)];
}

/** The link of a gyro, given the line from the base gyro's clock to its own. */
export function linkFrom(fit: ClockFit): SensorLink {
  return agreesWith(fit, SAME_CLOCK, SAME_CLOCK_SLACK)
    ? ON_BASE_CLOCK
    : { ...invert(simplest(fit)), sd: fit.sd };
}

/** One link and then the other. */
export function through(first: SensorLink, second: SensorLink): SensorLink {
  return first === ON_BASE_CLOCK
    ? second
    : { ...compose(first, second), sd: Math.hypot(first.sd, second.sd) };
}

/** Three gyros check each other, far more sharply than the ranges can. The left one is the base. */
export function linkThree({ gyros, chair }: ChairRates, guesses: () => ClockLine[]): SensorLinks | undefined {
  const { frame, left, right } = gyros;
  if (!frame || !left || !right) return undefined;
  const gain = gainOf(chair);
  const found = matchPair({
    guesses,
    compare: (line) =>
      compareGyros({
        reference: frame,
        own: [{ rate: left, gain: -gain }],
        partner: { rate: right, gain, line },
      }),
  });
  if (typeof found === 'string') return undefined;
  return { left: ON_BASE_CLOCK, right: linkFrom(found.toPartner), frame: linkFrom(found.match) };
}

/** An IMU on a wheel tells the whole motion, and so what each other sensor should read. It is the base. */
function linkToWheelImu({ gyros, wheelYawRates, chair }: ChairRates): SensorLinks | undefined {
  const base = gyros.left && wheelYawRates.left ? 'left' : 'right';
  const [spin, yawRate] = [gyros[base], wheelYawRates[base]];
  if (!spin || !yawRate) return undefined;
  const link = (reference: TimeSeries | undefined, ...own: GyroOptions['own']): SensorLink | undefined => {
    const match = reference && matchClock(compareGyros({ reference, own }));
    return typeof match === 'object' ? linkFrom(match) : undefined;
  };
  const other = base === 'left' ? 'right' : 'left';
  const turning = { rate: yawRate, gain: 1 };
  const toOther =
    link(wheelYawRates[other], turning) ??
    link(
      gyros[other],
      { rate: spin, gain: 1 },
      { rate: yawRate, gain: (base === 'left' ? 1 : -1) / gainOf(chair) },
    );
  const frame = link(gyros.frame, turning);
  return { [base]: ON_BASE_CLOCK, ...(toOther && { [other]: toOther }), ...(frame && { frame }) };
}

/** The links that a chair's sensors show by themselves. That takes an IMU on a wheel, or three gyros. */
export function linkSensors(rates: ChairRates): SensorLinks | undefined {
  // Pushes move the wheels together and turns move them apart, so each may follow the frame more clearly than the other.
  const likeliest = (from: GyroSensor, to: GyroSensor): ClockLine[] =>
    guessLines({ ...rates, sightings: undefined }, from, to).slice(0, DETOURS);
  const guesses = (): ClockLine[] => [
    ...chained(likeliest('left', 'frame'), likeliest('frame', 'right')),
    ...guessLines(rates, 'left', 'right'),
  ];
  return linkToWheelImu(rates) ?? linkThree(rates, guesses);
}
