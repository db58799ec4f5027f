/** Samples and poses as plain numbers, which pass between threads without being copied. */
import { POSE_STATUSES, type Pose } from '../../model/pose.js';
import { partOf, specOf, valueOf, type KindSpec, type SampleKind } from '../../model/sample-kinds.js';
import type { Sample } from '../../model/samples.js';
import type { Athlete } from '../../model/setup.js';
import type { Lanes } from '../../operators/parts/route-to-lanes.js';

export type Numbers = Float64Array<ArrayBuffer>;

/** Numbers that a list has room for once it was taken. */
const MAX_SPARE = 65_536;

/** A list of numbers that grows. */
class NumberList {
  values = new Float64Array(1024);
  length = 0;

  /** Makes room for so many more, and returns the place of the first. */
  extend(count: number): number {
    if (this.length + count > this.values.length) {
      const larger = new Float64Array(2 * this.values.length);
      larger.set(this.values);
      this.values = larger;
    }
    return (this.length += count) - count;
  }

  take(): Numbers {
    const taken = this.values.subarray(0, this.length);
    this.values = new Float64Array(Math.min(this.values.length, MAX_SPARE));
    this.length = 0;
    return taken;
  }
}

/** Whose samples of which kind, and from which anchor or sensor. */
interface SeriesKey {
  readonly lane: number;
  readonly kind: SampleKind;
  readonly part: string;
}

/** Each row of `numbers` is the number of a series, or -1 for a tick; the time; and the sample's values. */
export interface PackedSamples {
  /** The series that are new in this batch. They are numbered on from the earlier ones. */
  readonly series: readonly SeriesKey[];
  readonly numbers: Numbers;
}

const TICK = -1;

export class SamplePacker {
  readonly #list = new NumberList();
  readonly #known: Partial<Record<SampleKind, Map<string, number>>>[] = [];
  #fresh: SeriesKey[] = [];
  #count = 0;

  add(lane: number, sample: Sample): void {
    const { values } = specOf(sample.kind);
    let at = this.#list.extend(2 + values.length);
    const numbers = this.#list.values;
    numbers[at++] = this.#seriesOf(lane, sample);
    numbers[at++] = sample.time;
    for (const spec of values) numbers[at++] = valueOf(sample, spec);
  }

  tick(time: number): void {
    const at = this.#list.extend(2);
    this.#list.values[at] = TICK;
    this.#list.values[at + 1] = time;
  }

  take(): PackedSamples {
    const series = this.#fresh;
    this.#fresh = [];
    return { series, numbers: this.#list.take() };
  }

  #seriesOf(lane: number, sample: Sample): number {
    const { kind } = sample;
    const part = partOf(sample);
    const parts = ((this.#known[lane] ??= {})[kind] ??= new Map<string, number>());
    let series = parts.get(part);
    if (series === undefined) {
      parts.set(part, (series = this.#count++));
      this.#fresh.push({ lane, kind, part });
    }
    return series;
  }
}

/** Makes the function that plays one `SamplePacker`'s batches, in order, into lanes. */
export function sampleUnpacker(
  athletes: readonly Athlete[],
  lanes: Pick<Lanes, 'send' | 'tick'>,
): (batch: PackedSamples) => void {
  const known: (SeriesKey & Omit<KindSpec, 'part'> & { readonly athlete: string })[] = [];
  return ({ series, numbers }) => {
    for (const key of series) {
      known.push({ ...specOf(key.kind), ...key, athlete: athletes[key.lane]?.id ?? '' });
    }
    for (let at = 0; at < numbers.length; at += 2) {
      const index = numbers[at] ?? TICK;
      const time = numbers[at + 1] ?? NaN;
      const of = index === TICK ? undefined : known[index];
      if (!of) lanes.tick(time);
      else {
        lanes.send(of.lane, of.make(time, of.athlete, of.part, numbers, at + 2));
        at += of.values.length;
      }
    }
  };
}

/** Numbers in a pose's row: the tick at which it leaves, its status, its time, and nine more. NaN is unknown. */
const WIDTH = 12;

/** Collects one athlete's smoothed poses. */
export class PosePacker {
  readonly #list = new NumberList();

  add(tick: number, pose: Pose): void {
    const at = this.#list.extend(WIDTH);
    const row = this.#list.values;
    row[at] = tick;
    row[at + 1] = POSE_STATUSES.indexOf(pose.status);
    row[at + 2] = pose.time;
    row[at + 3] = pose.x;
    row[at + 4] = pose.y;
    row[at + 5] = pose.heading ?? NaN;
    row[at + 6] = pose.speed ?? NaN;
    row[at + 7] = pose.yawRate ?? NaN;
    row[at + 8] = pose.sdX ?? NaN;
    row[at + 9] = pose.sdY ?? NaN;
    row[at + 10] = pose.correlation ?? NaN;
    row[at + 11] = pose.sdHeading ?? NaN;
  }

  take(): Numbers {
    return this.#list.take();
  }
}

const known = (value = NaN): number | undefined => (Number.isNaN(value) ? undefined : value);

function poseAt(row: Numbers, at: number, athlete: string): Pose {
  return {
    time: row[at + 2] ?? NaN,
    athlete,
    stage: 'smoothed' as const,
    status: POSE_STATUSES[row[at + 1] ?? 0] ?? 'predicted',
    x: row[at + 3] ?? NaN,
    y: row[at + 4] ?? NaN,
    heading: known(row[at + 5]),
    speed: known(row[at + 6]),
    yawRate: known(row[at + 7]),
    sdX: known(row[at + 8]),
    sdY: known(row[at + 9]),
    correlation: known(row[at + 10]),
    sdHeading: known(row[at + 11]),
  } satisfies Record<keyof Pose, unknown>;
}

/** All athletes' packed poses in the order that `perAthlete` gives them: by tick, then by time, then by athlete. */
export function* unpackPoses(
  packed: readonly Numbers[],
  athletes: readonly Athlete[],
): Generator<Pose, void> {
  const lanes = packed.map((rows, lane) => ({ rows, at: 0, athlete: athletes[lane]?.id ?? '' }));
  for (;;) {
    let [tick, time] = [Infinity, Infinity];
    for (const { rows, at } of lanes) {
      if (at === rows.length) continue;
      const ownTick = rows[at] ?? NaN;
      const ownTime = rows[at + 2] ?? NaN;
      if (ownTick > tick || (ownTick === tick && ownTime >= time)) continue;
      tick = ownTick;
      time = ownTime;
    }
    if (tick === Infinity) return;
    for (const lane of lanes) {
      const { rows, athlete } = lane;
      for (
        ;
        lane.at < rows.length && rows[lane.at] === tick && Object.is(rows[lane.at + 2], time);
        lane.at += WIDTH
      ) {
        yield poseAt(rows, lane.at, athlete);
      }
    }
  }
}
