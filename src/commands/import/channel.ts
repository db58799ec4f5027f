import type { ClockOwner } from '../../model/clocks.js';
import type { Series } from '../../model/imu-log.js';
import type { GyroSensor } from '../../model/samples.js';
import type { StreamName } from '../../model/setup.js';
import { tableOf, type RecordingRow } from '../../sinks/recording/rows.js';

function numbersOf(row: RecordingRow): number[] {
  if (!('kind' in row)) return [row.x, row.y, row.heading ?? NaN];
  switch (row.kind) {
    case 'range':
      return [row.range];
    case 'position':
      return [row.x, row.y];
    case 'gyro':
      return [row.rate];
    case 'imu':
      return [row.gx, row.gy, row.gz, row.ax, row.ay, row.az];
    case 'odometry':
      return [row.speed, row.yawRate];
    case 'sync':
      return [row.level];
  }
}

/**
 * The rows of one table that share a clock: one athlete's, or one gyro's. They are kept as columns, as a match
 * has tens of millions. In the table `sync`, the channel's name stands in for the athlete.
 */
export class Channel implements ClockOwner {
  readonly stream: StreamName;
  readonly sensor: GyroSensor | undefined;
  /** Starts as the log's own name for its tag or body. */
  athlete: string;
  /** Seconds, on its own clock. */
  start = Infinity;
  end = -Infinity;
  readonly anchors = new Set<string>();
  readonly #time: number[] = [];
  readonly #numbers: [number[], number[], number[]] = [[], [], []];
  readonly #anchor: string[] = [];

  constructor({ stream, athlete, sensor }: ClockOwner & { readonly athlete: string }) {
    this.stream = stream;
    this.athlete = athlete;
    this.sensor = sensor;
  }

  get length(): number {
    return this.#time.length;
  }

  /** The first number of each row: a gyro's rates. */
  get series(): Series {
    return { time: this.#time, value: this.#numbers[0] };
  }

  add(row: RecordingRow): void {
    this.#time.push(row.time);
    this.start = Math.min(this.start, row.time);
    this.end = Math.max(this.end, row.time);
    numbersOf(row).forEach((number, i) => this.#numbers[i]?.push(number));
    if (!('anchor' in row)) return;
    this.#anchor.push(row.anchor);
    this.anchors.add(row.anchor);
  }

  *rows(): Generator<RecordingRow> {
    const { stream, athlete, sensor = 'frame' } = this;
    const [first, second, third] = this.#numbers;
    for (let i = 0; i < this.length; i++) {
      const time = this.#time[i] ?? NaN;
      const a = first[i] ?? NaN;
      const b = second[i] ?? NaN;
      if (stream === 'gyros') yield { kind: 'gyro', time, athlete, sensor, rate: a };
      else if (stream === 'ranges')
        yield { kind: 'range', time, athlete, anchor: this.#anchor[i] ?? '', range: a };
      else if (stream === 'positions') yield { kind: 'position', time, athlete, x: a, y: b };
      else if (stream === 'odometry') yield { kind: 'odometry', time, athlete, speed: a, yawRate: b };
      else if (stream === 'sync') yield { kind: 'sync', time, channel: athlete, level: a };
      else yield { time, athlete, x: a, y: b, heading: Number.isNaN(third[i]) ? undefined : third[i] };
    }
  }

  /** Whether every row of another is also one of these, but for rounding and whoever the athlete is. */
  holds(other: Channel): boolean {
    if (other.stream !== this.stream || other.sensor !== this.sensor || other.length > this.length)
      return false;
    const near = (a = NaN, b = NaN): boolean =>
      !(Math.abs(a - b) > 1e-3) && Number.isNaN(a) === Number.isNaN(b);
    let found = 0;
    this.#time.forEach((time, i) => {
      const same =
        time === other.#time[found] &&
        this.#anchor[i] === other.#anchor[found] &&
        this.#numbers.every((column, k) => near(column[i], other.#numbers[k]?.[found]));
      if (same) found++;
    });
    return found === other.length;
  }
}

/** Whether two belong to the same athlete's same device. */
export const sameOwner = (a: ClockOwner, b: ClockOwner): boolean =>
  a.stream === b.stream && a.athlete === b.athlete && a.sensor === b.sensor;

/** Whether a channel places its athlete on the court. */
export const isUwb = ({ stream }: ClockOwner): boolean => stream === 'ranges' || stream === 'positions';

/** Sorts rows into channels. */
export class Channels {
  readonly #byOwner = new Map<string, Channel>();

  get all(): Channel[] {
    return [...this.#byOwner.values()];
  }

  add(row: RecordingRow): void {
    const stream = tableOf(row);
    const [athlete, sensor] = [
      'channel' in row ? row.channel : row.athlete,
      'sensor' in row ? row.sensor : undefined,
    ];
    const key = `${stream} ${sensor ?? ''} ${athlete}`;
    let channel = this.#byOwner.get(key);
    if (!channel) this.#byOwner.set(key, (channel = new Channel({ stream, athlete, sensor })));
    channel.add(row);
  }
}

/** Such as `the left gyro of athlete 4`. */
export function describeOwner({ stream, athlete = '', sensor }: ClockOwner): string {
  return `the ${sensor ? `${sensor} gyro` : stream} of athlete ${athlete}`;
}

/** Such as `athlete 4` or `athletes 4, 7`. */
export const listAthletes = (ids: readonly string[]): string =>
  ids.length === 0 ? 'no athletes' : `athlete${ids.length > 1 ? 's' : ''} ${ids.join(', ')}`;
