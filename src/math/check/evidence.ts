/** A bounded sample of a recording, as short windows of evenly spaced values. */
import { LIMITS } from '../../model/limits.js';
import type { GyroSensor, ImuSample, Sample } from '../../model/samples.js';
import type { Setup } from '../../model/setup.js';
import { ImuSignal } from '../imu/imu-signal.js';
import { WheelImu } from '../imu/wheel-imu.js';

/** Seconds per value. */
export const BIN = 0.2;
/** Values per window. Dead reckoning holds for four seconds, and a chair can turn and move in them. */
export const BINS = 20;

/** Seconds between samples that are always bridged, and that never are. In between it depends on the usual gap. */
const BRIDGED = { always: 0.5, never: 3 };
/** The change that shows a chair to be in use: metres of a range or position, and rad/s or m/s of wheel data. */
const MOVED = { uwb: 0.3, wheels: 0.05 };

/** Seconds. A later stamp is garbled, and too large to count bins from. */
const LATEST = 1e12;

/**
 * An athlete's signals are numbered, and the anchors' ranges come last. Each sensor has four: a gyro's rate or a
 * lone wheel IMU's yaw rate, and then an IMU's three axes.
 */
export const CHANNEL = {
  speed: 0,
  yawRate: 1,
  frame: 2,
  left: 6,
  right: 10,
  x: 14,
  y: 15,
  ranges: 16,
} as const;

/** Much faster than a look-up by name. */
const channelOf = (sensor: GyroSensor): number =>
  sensor === 'frame' ? CHANNEL.frame : sensor === 'left' ? CHANNEL.left : CHANNEL.right;

/** One athlete's signals in one window, by channel. A value that is not known is NaN. */
export type Signals = (Float64Array | undefined)[];

/** The same few seconds of every athlete, in the set-up's order. */
export interface Window {
  readonly index: number;
  readonly athletes: (Signals | undefined)[];
}

/** The sum of an IMU's accelerations, which points up, and their number. */
export type Gravity = [x: number, y: number, z: number, count: number];

/** What a check looks at. */
export interface Evidence {
  readonly setup: Setup;
  readonly windows: readonly Window[];
  readonly gravity: readonly Readonly<Record<GyroSensor, Gravity>>[];
}

/** One signal, as straight lines between its samples. Times are in bins. */
class Signal {
  time = -Infinity;
  value = 0;
  usualGap = 0;
  /** The integral since the start of the current bin, and the share of the bin that it covers. */
  sum = 0;
  covered = 0;
}

/** Whether an athlete's UWB data, or wheel data, change by more than they do at rest. */
export function showsMotion(signals: Signals | undefined, part: keyof typeof MOVED): boolean {
  return (signals ?? []).some((values, channel) => {
    if (!values || channel >= CHANNEL.x !== (part === 'uwb')) return false;
    const first = values.find(Number.isFinite) ?? NaN;
    return values.some((value) => Math.abs(value - first) > MOVED[part]);
  });
}

export const isInUse = (signals: Signals | undefined): boolean =>
  showsMotion(signals, 'uwb') || showsMotion(signals, 'wheels');

/** Options of `EvidenceCollector`. */
export interface EvidenceOptions {
  readonly setup: Setup;
  /** The most windows that are kept. */
  readonly capacity: number;
  /** Which windows stay when there are more: the newest, or a spread over the whole time. Play goes before rest. */
  readonly keep: 'newest' | 'spread';
}

/** Gathers evidence from samples, for a few additions each. */
export class EvidenceCollector {
  readonly #options: EvidenceOptions;
  readonly #athletes: ReadonlyMap<string, number>;
  readonly #anchors: ReadonlyMap<string, number>;
  readonly #signals: (Signal | undefined)[][];
  readonly #gravity: Record<GyroSensor, Gravity>[];
  readonly #windows: (Window & { inUse?: number })[] = [];
  /** For each athlete with one wheel IMU and no other sensor: what finds the yaw rate from it. */
  readonly #loneWheels: ({ signal: ImuSignal; wheel: WheelImu } | undefined)[] = [];

  constructor(options: EvidenceOptions) {
    const { athletes, anchors } = options.setup;
    this.#options = options;
    this.#athletes = new Map(athletes.map(({ id }, index) => [id, index]));
    this.#anchors = new Map(anchors.map(({ id }, index) => [id, index]));
    this.#signals = athletes.map(() => []);
    this.#gravity = athletes.map(() => ({ frame: [0, 0, 0, 0], left: [0, 0, 0, 0], right: [0, 0, 0, 0] }));
  }

  /** The evidence so far. Later samples do not change it. */
  evidence(): Evidence {
    const windows = [...this.#windows.slice(0, -2), ...structuredClone(this.#windows.slice(-2))];
    return { setup: this.#options.setup, windows, gravity: structuredClone(this.#gravity) };
  }

  /** Takes samples in about the order of time. Those of unknown athletes or anchors are ignored. */
  add(sample: Sample): void {
    const athlete = sample.kind === 'sync' ? undefined : this.#athletes.get(sample.athlete);
    if (athlete === undefined || !(Math.abs(sample.time) < LATEST)) return;
    const time = sample.time / BIN;
    if (sample.kind === 'gyro') this.#take(athlete, channelOf(sample.sensor), time, sample.rate);
    else if (sample.kind === 'imu') this.#takeImu(athlete, time, sample);
    else if (sample.kind === 'range') {
      const anchor = this.#anchors.get(sample.anchor);
      if (anchor !== undefined && sample.range > 0 && sample.range <= 1000 * LIMITS.range)
        this.#take(athlete, CHANNEL.ranges + anchor, time, sample.range);
    } else if (sample.kind === 'odometry') {
      this.#take(athlete, CHANNEL.speed, time, sample.speed);
      this.#take(athlete, CHANNEL.yawRate, time, sample.yawRate);
    } else if (sample.kind === 'position') {
      this.#take(athlete, CHANNEL.x, time, sample.x);
      this.#take(athlete, CHANNEL.y, time, sample.y);
    }
  }

  #takeImu(athlete: number, time: number, sample: ImuSample): void {
    const { sensor, gx, gy, gz, ax, ay, az } = sample;
    if (!Number.isFinite(gx + gy + gz + ax + ay + az)) return;
    const channel = channelOf(sensor);
    this.#take(athlete, channel + 1, time, gx);
    this.#take(athlete, channel + 2, time, gy);
    this.#take(athlete, channel + 3, time, gz);
    const { frame, left, right } = this.#gravity[athlete]!;
    const gravity = sensor === 'frame' ? frame : sensor === 'left' ? left : right;
    gravity[0] += ax;
    gravity[1] += ay;
    gravity[2] += az;
    gravity[3]++;
    const { chair, mounts } = this.#options.setup.athletes[athlete]!;
    const signals = this.#signals[athlete]!;
    const has = (first: number): unknown => signals[first] ?? signals[first + 1];
    if (
      sensor === 'frame' ||
      !chair ||
      has(CHANNEL.frame) ||
      has(sensor === 'left' ? CHANNEL.right : CHANNEL.left)
    )
      return;
    const lone = (this.#loneWheels[athlete] ??= {
      signal: new ImuSignal(),
      wheel: new WheelImu(sensor, chair, mounts?.[sensor]),
    });
    lone.signal.take(sample);
    lone.wheel.take(lone.signal);
    this.#take(athlete, channel, time, lone.wheel.yawRate);
  }

  #take(athlete: number, channel: number, time: number, value: number): void {
    if (!Number.isFinite(value)) return;
    const signal = (this.#signals[athlete]![channel] ??= new Signal());
    const gap = time - signal.time;
    const isNear = gap >= 0 && gap <= BRIDGED.never / BIN;
    if (isNear && gap <= Math.max(BRIDGED.always / BIN, 2 * signal.usualGap)) {
      for (let edge = Math.floor(signal.time) + 1; edge <= time; edge++) {
        this.#extend(
          signal,
          edge,
          signal.value + ((value - signal.value) * (edge - signal.time)) / (time - signal.time),
        );
        if (signal.covered > 0.5) this.#store(athlete, channel, edge - 1, signal.sum / signal.covered);
        signal.sum = signal.covered = 0;
      }
      this.#extend(signal, time, value);
    } else {
      signal.time = time;
      signal.value = value;
      signal.sum = signal.covered = 0;
    }
    if (isNear) signal.usualGap += 0.1 * (gap - signal.usualGap);
  }

  #extend(signal: Signal, time: number, value: number): void {
    signal.sum += ((signal.value + value) / 2) * (time - signal.time);
    signal.covered += time - signal.time;
    signal.time = time;
    signal.value = value;
  }

  #store(athlete: number, channel: number, bin: number, value: number): void {
    const index = Math.floor(bin / BINS);
    const window = this.#windows.findLast((each) => each.index === index) ?? this.#open(index);
    const values = ((window.athletes[athlete] ??= [])[channel] ??= new Float64Array(BINS).fill(NaN));
    values[bin - index * BINS] = value;
  }

  /** Makes room by dropping the window that adds least. The two newest may still be filling, so they stay. */
  #open(index: number): Window {
    const windows = this.#windows;
    if (windows.length >= this.#options.capacity) {
      const worth = windows.slice(0, -2).map((window, i) => {
        window.inUse ??= window.athletes.filter(isInUse).length;
        const between = Math.abs(windows[i + 1]!.index - (windows[i - 1] ?? window).index);
        return this.#options.keep === 'newest'
          ? Math.min(window.inUse, 1)
          : (window.inUse + 0.01) * (between + +(i === 0));
      });
      windows.splice(worth.indexOf(Math.min(...worth)), 1);
    }
    const window = { index, athletes: [] };
    windows.push(window);
    return window;
  }
}

/** At most `count` of the items, evenly spread. */
export function spreadOf<T>(items: readonly T[], count: number): readonly T[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.floor((i * items.length) / count)]!);
}
