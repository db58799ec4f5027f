/** The one table of the kinds of sample. The reader, the recorder, wire messages and validation all follow it. */
import { LIMITS } from './limits.js';
import type { GyroSensor, Sample } from './samples.js';

export type SampleKind = Sample['kind'];

/** The sample of a kind. */
export type SampleOf<Kind extends SampleKind> = Extract<Sample, { kind: Kind }>;

/** One of a sample's numbers. */
export interface ValueSpec<Field extends string = string> {
  /** Its property in the sample, where it is in SI units and radians. */
  readonly field: Field;
  /** Its name in files and on the wire. The name ends in the unit, and angles are in degrees. */
  readonly column: string;
  /** The names, without a unit, under which it is looked for in a user's file. */
  readonly names: readonly string[];
  readonly quantity: 'length' | 'speed' | 'acceleration' | 'angularRate' | 'number';
  /** What a sensor can measure. A sample with a value outside of this is dropped. */
  readonly min: number;
  readonly max: number;
}

type NumberField<S> = { [Field in keyof S]-?: S[Field] extends number ? Field : never }[keyof S] & string;

/** What is known of one kind of sample. Its columns are `time_s`, the owner, the part and the values. */
export interface KindSpec<S extends Sample = Sample, Field extends string = string> {
  /** Its table in a recording is `<stream>.csv`. */
  readonly stream: string;
  /** The id of whom it is about. */
  readonly owner: 'athlete' | 'channel';
  /** The id that tells one owner's series apart, if there are several. */
  readonly part?: 'anchor' | 'sensor';
  readonly values: readonly ValueSpec<Field>[];
  /** Builds a sample from its values, which start at `v[at]`. A literal keeps samples small and fast to read. */
  readonly make: (time: number, owner: string, part: string, v: ArrayLike<number>, at: number) => S;
}

const within = (max: number): Pick<ValueSpec, 'min' | 'max'> => ({ min: -max, max });
const RATE = { quantity: 'angularRate', ...within(LIMITS.gyroRate) } as const;

type AxisName = 'x' | 'y' | 'z';

const coordinate = <A extends AxisName>(axis: A) =>
  ({
    field: axis,
    column: `${axis}_m`,
    names: [axis, `pos ${axis}`, `position ${axis}`],
    quantity: 'length',
    ...within(LIMITS.coordinate),
  }) as const;

const gyroAxis = <A extends AxisName>(axis: A) =>
  ({
    field: `g${axis}`,
    column: `g${axis}_deg_s`,
    names: [`g${axis}`, `gyro ${axis}`, `gyr ${axis}`, `gyroscope ${axis}`],
    ...RATE,
  }) as const;

const accelerometerAxis = <A extends AxisName>(axis: A) =>
  ({
    field: `a${axis}`,
    column: `a${axis}_m_s2`,
    names: [`a${axis}`, `acc ${axis}`, `accel ${axis}`, `accelerometer ${axis}`, `acceleration ${axis}`],
    quantity: 'acceleration',
    ...within(LIMITS.acceleration),
  }) as const;

/** Samples of one moment are ordered as the kinds are here. */
export const SAMPLE_KINDS = {
  sync: {
    stream: 'sync',
    owner: 'channel',
    values: [
      {
        field: 'level',
        column: 'level',
        names: ['level', 'value'],
        quantity: 'number',
        ...within(Number.MAX_VALUE),
      },
    ],
    make: (time, channel, _, v, at) => ({ kind: 'sync', time, channel, level: v[at] ?? NaN }),
  },
  gyro: {
    stream: 'gyros',
    owner: 'athlete',
    part: 'sensor',
    values: [
      {
        field: 'rate',
        column: 'rate_deg_s',
        names: ['rate', 'angular rate', 'angular velocity', 'gyro rate', 'gyro'],
        ...RATE,
      },
    ],
    make: (time, athlete, sensor, v, at) => ({
      kind: 'gyro',
      time,
      athlete,
      sensor: sensor as GyroSensor,
      rate: v[at] ?? NaN,
    }),
  },
  imu: {
    stream: 'imus',
    owner: 'athlete',
    part: 'sensor',
    values: [
      gyroAxis('x'),
      gyroAxis('y'),
      gyroAxis('z'),
      accelerometerAxis('x'),
      accelerometerAxis('y'),
      accelerometerAxis('z'),
    ],
    make: (time, athlete, sensor, v, at) => ({
      kind: 'imu',
      time,
      athlete,
      sensor: sensor as GyroSensor,
      gx: v[at] ?? NaN,
      gy: v[at + 1] ?? NaN,
      gz: v[at + 2] ?? NaN,
      ax: v[at + 3] ?? NaN,
      ay: v[at + 4] ?? NaN,
      az: v[at + 5] ?? NaN,
    }),
  },
  odometry: {
    stream: 'odometry',
    owner: 'athlete',
    values: [
      {
        field: 'speed',
        column: 'speed_m_s',
        names: ['speed', 'velocity'],
        quantity: 'speed',
        ...within(LIMITS.speed),
      },
      {
        field: 'yawRate',
        column: 'yaw_rate_deg_s',
        names: ['yaw rate', 'turn rate', 'angular velocity'],
        ...RATE,
      },
    ],
    make: (time, athlete, _, v, at) => ({
      kind: 'odometry',
      time,
      athlete,
      speed: v[at] ?? NaN,
      yawRate: v[at + 1] ?? NaN,
    }),
  },
  range: {
    stream: 'ranges',
    owner: 'athlete',
    part: 'anchor',
    values: [
      {
        field: 'range',
        column: 'range_m',
        names: ['range', 'distance', 'dist'],
        quantity: 'length',
        min: Number.MIN_VALUE,
        max: LIMITS.range,
      },
    ],
    make: (time, athlete, anchor, v, at) => ({ kind: 'range', time, athlete, anchor, range: v[at] ?? NaN }),
  },
  position: {
    stream: 'positions',
    owner: 'athlete',
    values: [coordinate('x'), coordinate('y')],
    make: (time, athlete, _, v, at) => ({
      kind: 'position',
      time,
      athlete,
      x: v[at] ?? NaN,
      y: v[at + 1] ?? NaN,
    }),
  },
} as const satisfies { readonly [Kind in SampleKind]: KindSpec<SampleOf<Kind>, NumberField<SampleOf<Kind>>> };

/** The table's exact type, from which other types derive. */
export type KindTable = typeof SAMPLE_KINDS;

/** The kinds, in the table's order. */
export const KIND_NAMES = Object.keys(SAMPLE_KINDS) as readonly SampleKind[];

/** A kind's row of the table, for code that treats all kinds alike. */
export const specOf = (kind: SampleKind): KindSpec => SAMPLE_KINDS[kind];

/** A sample's athlete or channel. */
export const ownerOf = (sample: Sample): string => ('athlete' in sample ? sample.athlete : sample.channel);

/** A sample's anchor or sensor, or an empty text. */
export const partOf = (sample: Sample): string =>
  'sensor' in sample ? sample.sensor : 'anchor' in sample ? sample.anchor : '';

/** One of a sample's numbers. */
export const valueOf = (sample: Sample, { field }: ValueSpec): number =>
  (sample as unknown as Record<string, number>)[field] ?? NaN;

/** A sample's numbers, in the order of its columns. */
export const valuesOf = (sample: Sample): number[] =>
  specOf(sample.kind).values.map((spec) => valueOf(sample, spec));

/** Whether a sensor can have measured a value. NaN is not possible. */
export const isPossible = (value: number, { min, max }: ValueSpec): boolean => value >= min && value <= max;

/** The first of a sample's numbers that no sensor can have measured, if there is one. */
export function impossibleValue(sample: Sample): ValueSpec | undefined {
  for (const spec of specOf(sample.kind).values) if (!isPossible(valueOf(sample, spec), spec)) return spec;
  return undefined;
}

/** Seconds between one sensor's samples that mean a wrong unit: no gyro runs at 1 Hz, and nothing else at 0.2 Hz. */
export const slowestStep = (kind: SampleKind): number => (specOf(kind).part === 'sensor' ? 0.9 : 5);

/** The header of a kind's table. */
export function columnsOf(kind: SampleKind): string[] {
  const { owner, part, values } = specOf(kind);
  return ['time_s', owner, ...(part ? [part] : []), ...values.map(({ column }) => column)];
}

const RANKS = Object.fromEntries(KIND_NAMES.map((kind, rank) => [kind, rank])) as Record<SampleKind, number>;

/** Orders texts the same in every locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** By time, and then by content, so that the order in which samples were read or received makes no difference. */
export function compareSamples(a: Sample, b: Sample): number {
  if (a.time !== b.time) return a.time < b.time ? -1 : 1;
  if (a.kind !== b.kind) return RANKS[a.kind] - RANKS[b.kind];
  const order = compareText(ownerOf(a), ownerOf(b)) || compareText(partOf(a), partOf(b));
  if (order !== 0) return order;
  for (const spec of specOf(a.kind).values) {
    const difference = valueOf(a, spec) - valueOf(b, spec);
    if (difference) return difference;
  }
  return 0;
}
