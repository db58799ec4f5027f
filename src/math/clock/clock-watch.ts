import { isPossibleRange } from '../../model/limits.js';
import type { GyroSensor, ImuSample, Sample, SyncSample } from '../../model/samples.js';
import { impossibleValue } from '../../model/sample-kinds.js';
import { tagOf, type Anchor, type Athlete, type Point } from '../../model/setup.js';
import { ChairKinematics } from '../chair.js';
import { ChairSensors } from '../odometry/chair-sensors.js';
import { solvePosition } from '../trilateration/index.js';
import { LagCorrelation, type LagVerdict } from './lag-correlation.js';
import type { TimeSpan } from './series.js';

/** A sign that one of an athlete's clocks is off. */
export type Suspicion =
  /** `seconds` is how much later the wheel data are stamped than the UWB data. */
  | { readonly kind: 'delayed'; readonly seconds: number }
  | { readonly kind: 'apart'; readonly wheels: TimeSpan; readonly uwb: TimeSpan }
  | { readonly kind: 'unrelated' | 'gyros-differ' | 'wheels-differ' };

/** Seconds over which samples are averaged. */
const BIN = 0.5;
/** Delays are tried up to a minute and a bit. */
const MAX_LAG = 64 / BIN;
/** Bins after which the evidence is judged and started anew, so that drift shows too. */
const EPOCH = 180 / BIN;
/** Bins that a verdict needs. */
const LEAST_BINS = 20 / BIN;
/** Seconds of delay that the tracker does not absorb. */
const HARMFUL_DELAY = 0.18;
/** Seconds, over the score of its peak, that noise does not move a delay by. Noisy simulated matches reach 1.8. */
const DELAY_NOISE = 2.5;
/** The score that the best of all delays does not reach by chance, and the lead that sets it apart from none. */
const SCORES = { chance: 3.7, lead: 2 };
/** The standard deviation of a speed in m/s, and of a yaw rate in rad/s, that noise does not reach. */
const LIVELY = { speed: 0.35, yawRate: 0.2 };
/** M/s. A faster step between fixes is an outlier. */
const TOP_SPEED = 10;

/** Seconds of data below which two sensors may miss each other by chance. */
const LEAST_SPAN = 2;

/** One sensor: the mean of its values in the current bin, and the times of its first and latest. */
class Mean implements TimeSpan {
  start = Infinity;
  end = -Infinity;
  #sum = 0;
  #count = 0;

  /** NaN is left out. */
  add(time: number, value: number): void {
    if (Number.isNaN(value)) return;
    if (time < this.start) this.start = time;
    this.end = time;
    this.#sum += value;
    this.#count++;
  }

  /** The mean, or NaN, after which it starts anew. */
  take(): number {
    const mean = this.#sum / this.#count;
    this.#sum = this.#count = 0;
    return mean;
  }
}

function hardlyOverlap(a: TimeSpan, b: TimeSpan): boolean {
  const shorter = Math.min(a.end - a.start, b.end - b.start);
  return shorter >= LEAST_SPAN && Math.min(a.end, b.end) - Math.max(a.start, b.start) < shorter / 3;
}

function judgeSpeeds({ count, spreads, atZero, best, lag }: LagVerdict): Suspicion | undefined {
  // Fisher's transform, with every fourth bin taken as independent.
  const score = (correlation: number): number =>
    Math.atanh(Math.min(correlation, 0.999)) * Math.sqrt(count / 4);
  const [peak, seconds] = [score(best), lag * BIN];
  const isReal = count >= LEAST_BINS && peak > SCORES.chance;
  // A delay of under a bin shows only in how the peak leans.
  const isSharp =
    Math.abs(lag) < 1 ? Math.abs(seconds) > DELAY_NOISE / peak : peak > score(atZero) + SCORES.lead;
  if (isReal && isSharp && Math.abs(seconds) >= HARMFUL_DELAY) return { kind: 'delayed', seconds };
  // Noise in the UWB speed lowers the correlation to the ratio of the spreads, and a wrong clock far below that.
  const expected = Math.min(1, spreads[0] / spreads[1]);
  const telling = count >= 2 * LEAST_BINS && spreads[0] > LIVELY.speed && expected > 0.65;
  return telling && atZero < expected / 2 ? { kind: 'unrelated' } : undefined;
}

function judgeTurns({ count, spreads, atZero }: LagVerdict, hasFrame: boolean): Suspicion | undefined {
  const lively = count >= LEAST_BINS && Math.min(...spreads) > LIVELY.yawRate;
  return lively && atZero < 0.8 ? { kind: hasFrame ? 'gyros-differ' : 'wheels-differ' } : undefined;
}

/**
 * Watches whether one athlete's sensors agree in time, for a few additions per sample: the antenna's speed by the
 * wheels against that by UWB, and the yaw rate by the wheels against the frame's.
 */
export class ClockWatch {
  readonly #athlete: Athlete;
  readonly #kinematics: ChairKinematics | undefined;
  readonly #report: (suspicion: Suspicion) => void;
  readonly #ranges: ReadonlyMap<string, { anchor: Anchor; mean: Mean }>;
  readonly #means = {
    frame: new Mean(),
    left: new Mean(),
    right: new Mean(),
    speed: new Mean(),
    yawRate: new Mean(),
    wheelYawRate: new Mean(),
    x: new Mean(),
    y: new Mean(),
  };
  readonly #imus: ChairSensors;
  readonly #speeds = new LagCorrelation(MAX_LAG);
  readonly #turns = new LagCorrelation(0);
  /** The last three bins, oldest first. */
  #recent: { bin: number; fix: Point; wheelSpeed: number }[] = [];
  #origin = NaN;
  #bin = 0;
  #closed = 0;

  constructor(athlete: Athlete, anchors: readonly Anchor[], report: (suspicion: Suspicion) => void) {
    this.#athlete = athlete;
    this.#kinematics = athlete.chair && new ChairKinematics(athlete.chair);
    this.#imus = new ChairSensors(athlete);
    this.#report = report;
    this.#ranges = new Map(anchors.map((anchor) => [anchor.id, { anchor, mean: new Mean() }]));
  }

  /** Takes the athlete's samples in time order. */
  add(sample: Exclude<Sample, SyncSample>): void {
    if (Number.isNaN(this.#origin)) this.#origin = sample.time;
    const bin = Math.floor((sample.time - this.#origin) / BIN);
    if (bin > this.#bin) {
      this.#closeBin();
      this.#bin = bin;
    }
    const means = this.#means;
    const { time } = sample;
    if (sample.kind === 'gyro') {
      if (!this.#imus.isSuperseded(sample)) this.#meanOf(sample.sensor).add(time, sample.rate);
    } else if (sample.kind === 'imu') {
      this.#addImu(sample);
    } else if (sample.kind === 'range') {
      if (isPossibleRange(sample.range)) this.#ranges.get(sample.anchor)?.mean.add(time, sample.range);
    } else if (sample.kind === 'odometry') {
      means.speed.add(time, sample.speed);
      means.yawRate.add(time, sample.yawRate);
    } else {
      means.x.add(time, sample.x);
      means.y.add(time, sample.y);
    }
  }

  /** Judges what is left, and whether the sensors ran at the same time at all. */
  finish(): void {
    const { frame, left, right, speed, x } = this.#means;
    const spans = [x, ...Array.from(this.#ranges.values(), ({ mean }) => mean)];
    const uwb = {
      start: Math.min(...spans.map(({ start }) => start)),
      end: Math.max(...spans.map(({ end }) => end)),
    };
    const wheels = [frame, left, right, speed].find((span) => hardlyOverlap(span, uwb));
    if (wheels) this.#report({ kind: 'apart', wheels, uwb });
    else this.#judge();
  }

  #meanOf(sensor: GyroSensor): Mean {
    const means = this.#means;
    return sensor === 'frame' ? means.frame : sensor === 'left' ? means.left : means.right;
  }

  #addImu(sample: ImuSample): void {
    const imus = this.#imus;
    if (impossibleValue(sample) || !imus.push(sample)) return;
    const { time } = sample;
    const means = this.#means;
    means.frame.add(time, imus.frame.rate.value);
    means.left.add(time, imus.left.rate.value);
    means.right.add(time, imus.right.rate.value);
    means.wheelYawRate.add(
      time,
      imus.left.yawRate.usable ? imus.left.yawRate.mean : imus.right.yawRate.value,
    );
  }

  #judge(): void {
    const suspicion =
      judgeTurns(this.#turns.verdict(), this.#means.frame.start < Infinity) ??
      judgeSpeeds(this.#speeds.verdict());
    if (suspicion) this.#report(suspicion);
    this.#speeds.reset();
    this.#turns.reset();
  }

  #closeBin(): void {
    const now = { bin: this.#bin, fix: this.#takeFix(), wheelSpeed: this.#takeWheelSpeed() };
    this.#recent = [...this.#recent.slice(-2), now];
    const [first, middle] = this.#recent;
    if (middle && first!.bin === now.bin - 2) {
      const byUwb = Math.hypot(now.fix.x - first!.fix.x, now.fix.y - first!.fix.y) / (2 * BIN);
      const byWheels = (first!.wheelSpeed + 2 * middle.wheelSpeed + now.wheelSpeed) / 4;
      this.#speeds.add(now.bin, byWheels, byUwb < TOP_SPEED ? byUwb : NaN);
    }
    if (++this.#closed % EPOCH === 0) this.#judge();
  }

  #takeFix(): Point {
    const vendors = { x: this.#means.x.take(), y: this.#means.y.take() };
    const all = Array.from(this.#ranges.values(), ({ anchor, mean }) => ({ anchor, range: mean.take() }));
    const ranges = all.filter(({ range }) => range > 0);
    const solution =
      ranges.length < 3 ? undefined : solvePosition({ ranges, height: tagOf(this.#athlete).z });
    return solution?.kind === 'point' ? solution.point : vendors;
  }

  #takeWheelSpeed(): number {
    const means = this.#means;
    const [frame, left, right] = [means.frame.take(), means.left.take(), means.right.take()];
    const byWheels = this.#kinematics?.yawRateFor(this.#athlete.chair!.wheelRadius * (right - left)) ?? NaN;
    const byWheelImu = means.wheelYawRate.take();
    // Any two accounts of the yaw rate that differ in a sensor.
    const [first = NaN, second = NaN] = [frame, byWheels, byWheelImu].filter(Number.isFinite);
    this.#turns.add(this.#bin, second, first);
    const yawRate = [means.yawRate.take(), frame, byWheelImu, byWheels].find(Number.isFinite) ?? NaN;
    const ofWheels = [
      this.#kinematics?.speedFrom('left', left, yawRate),
      this.#kinematics?.speedFrom('right', right, yawRate),
    ];
    const speed = [means.speed.take(), ...ofWheels].find(Number.isFinite) ?? NaN;
    const tag = tagOf(this.#athlete);
    return Math.hypot(speed - yawRate * tag.y, yawRate * tag.x);
  }
}
