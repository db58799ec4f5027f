/** From what an inertial sensor logged to its rate about the one axis that matters, and its six axes. */
import { findClipping } from '../../math/gyro-mount/find-clipping.js';
import { findMount, type Evidence } from '../../math/gyro-mount/find-mount.js';
import { measureMotion, type Motion } from '../../math/gyro-mount/measure-motion.js';
import { dot } from '../../math/gyro-mount/vectors.js';
import { GRAVITY, type VectorSeries } from '../../model/imu-log.js';
import { LIMITS } from '../../model/limits.js';
import { unitVectorOf } from '../../model/mounts.js';
import type { GyroSensor } from '../../model/samples.js';
import type { Point3 } from '../../model/setup.js';
import { toDegrees } from '../../model/units.js';
import type { GyroAxis } from '../live/options.js';
import { AXIS_NAMES, axisVector } from './axis-name.js';
import type { Channel, Entry } from './channel.js';
import type { Log } from './log.js';
import { ask, type ImportQuestions } from './questions.js';
import { first, follow, mapped } from './sequences.js';

/** Readings that show how a sensor sat as well as all would. They are taken in runs, from all over the log. */
const EXCERPT = { readings: 8192, run: 32 };
/** In g. At the calmest tenth of its readings, a sensor with gravity mostly feels between these. */
const AT_REST = { min: 0.75, max: 1.35 };
/** Rad/s up to which a hub feels little but gravity, and the seconds between two readings that are neighbours. */
const SLOW = { min: 1, max: 5, step: 0.11, readings: 25 };
/** An axis that is given is doubted when it lies more than 45 degrees from the one that the data show. */
const DOUBTFUL = Math.SQRT1_2;

const EVIDENCE: Readonly<Record<Evidence, string>> = {
  gravity: 'gravity shows which way is up',
  rolling: 'it mostly rolls that way',
  camber: 'the camber shows which way is left',
};

/** One sensor's log. */
export interface Inertial {
  /** Three rates, then three accelerations that are NaN where there were none. */
  readonly readings: Channel;
  /** What turns the accelerations into m/s². Undefined unless they hold gravity. */
  readonly scale: number | undefined;
  readonly motion: Motion;
  /** How far its acceleration turns, as a share of what its rates say: near 1 on a wheel. NaN without slow rolling. */
  readonly turning: number;
  /** Whether it moved, and yet all its accelerations are the same. */
  readonly isStuck: boolean;
}

const sizeOf = (values: readonly number[], at: number): number =>
  Math.sqrt((values[at] ?? NaN) ** 2 + (values[at + 1] ?? NaN) ** 2 + (values[at + 2] ?? NaN) ** 2);

/** A sensor whose accelerometer is off, or not yet awake, logs zeros. */
const hasForce = ({ values }: Entry): boolean =>
  sizeOf(values, 3) > 0 && sizeOf(values, 3) < LIMITS.acceleration;

function seriesOf(rows: readonly Entry[], at: number, factor = 1): VectorSeries {
  const column = (i: number): number[] => rows.map(({ values }) => (values[at + i] ?? NaN) * factor);
  return { time: rows.map(({ time }) => time), x: column(0), y: column(1), z: column(2) };
}

/** The possible rates, each with the acceleration at its time. */
function* withForces(logged: Channel, log: Log): Generator<Entry> {
  const own = mapped(logged.rows(), (row) =>
    hasForce(row) ? { ...row, values: row.values.slice(3) } : undefined,
  );
  const sources =
    log.accelerations.length > 0 ? log.accelerations.map((channel) => follow(channel.rows())) : [follow(own)];
  for (const row of logged.rows()) {
    if (sizeOf(row.values, 0) > LIMITS.gyroRate)
      log.drop('impossible-rate', 'A rate is more than any gyro can measure.', row.line);
    else if (Number.isNaN(sizeOf(row.values, 0))) continue;
    else if (hasForce(row)) yield row;
    else {
      const parts = sources.map((at) => at(row.time));
      const force = [0, 1, 2].map((axis) => parts.reduce((sum, part) => sum + (part[axis] ?? NaN), 0));
      yield { ...row, values: [...row.values.slice(0, 3), ...force] };
    }
  }
}

/** The least-squares slope of the acceleration's change against the change that the rates predict. */
function turningOf(rows: readonly Entry[]): number {
  let [product, square, count] = [0, 0, 0];
  rows.forEach(({ time, values }, i) => {
    const [before = [], step] = [rows[i - 1]?.values, time - (rows[i - 1]?.time ?? NaN)];
    if (!(step < SLOW.step && sizeOf(values, 0) > SLOW.min && sizeOf(values, 0) < SLOW.max)) return;
    const mean = (at: number): number => ((values[at] ?? NaN) + (before[at] ?? NaN)) / 2;
    for (const [axis, a, b] of [
      [3, 1, 2],
      [4, 2, 0],
      [5, 0, 1],
    ] as const) {
      const predicted = step * (mean(3 + a) * mean(b) - mean(3 + b) * mean(a));
      product += predicted * ((values[axis] ?? NaN) - (before[axis] ?? NaN));
      square += predicted ** 2;
    }
    count++;
  });
  return count < SLOW.readings ? NaN : product / square;
}

function warnOfClipping(readings: Channel, log: Log): void {
  const peaks = [0, 0, 0, 0, 0, 0];
  const side = (rate: number, axis: number): number => axis + (rate < 0 ? 3 : 0);
  for (const { values } of readings.rows())
    for (let axis = 0; axis < 3; axis++) {
      const rate = values[axis] ?? 0;
      peaks[side(rate, axis)] = Math.max(peaks[side(rate, axis)] ?? 0, Math.abs(rate));
    }
  // Only the readings near a peak can show it, and the one after them that shows where they end.
  let wasNear = true;
  const nearPeaks = mapped(readings.rows(), (row) => {
    const isKept = wasNear;
    wasNear = row.values.some(
      (rate, axis) => axis < 3 && Math.abs(rate) > Math.max(1, 0.9 * (peaks[side(rate, axis)] ?? 0)),
    );
    return isKept || wasNear ? row : undefined;
  });
  const clipping = findClipping(seriesOf(first(nearPeaks, EXCERPT.readings), 0));
  if (!clipping) return;
  const where = `at ${Math.round(toDegrees(clipping.limit))} deg/s, in at least ${clipping.readings} readings`;
  log.warn(
    'gyro-clipped',
    `The gyro clips ${where}, which read too low. Set a wider range next time: a wheel needs 2000 deg/s.`,
  );
}

/** Joins a sensor's rates and accelerations, and sums up its motion. Undefined if it has no rates. */
export function studySensor(logged: Channel, log: Log): Inertial | undefined {
  const readings = logged.with(withForces(logged, log));
  if (readings.length === 0) return undefined;
  warnOfClipping(readings, log);
  const stride = Math.ceil(readings.length / EXCERPT.readings);
  const excerpt = [
    ...mapped(readings.rows(), (row, i) => (Math.floor(i / EXCERPT.run) % stride === 0 ? row : undefined)),
  ];
  const felt = excerpt.filter(hasForce);
  const calm = felt
    .toSorted((a, b) => sizeOf(a.values, 0) - sizeOf(b.values, 0))
    .slice(0, Math.ceil(felt.length / 10));
  const scale = (
    log.accelerationScale === undefined ? [1, GRAVITY, GRAVITY / 1000] : [log.accelerationScale]
  ).find((factor) => {
    const sizes = calm.map(({ values }) => (sizeOf(values, 3) * factor) / GRAVITY);
    return sizes.filter((size) => size > AT_REST.min && size < AT_REST.max).length > sizes.length / 2;
  });
  if (scale === undefined && felt.length > 0)
    log.findings.push('its accelerations hold no gravity, and are left out');
  const acceleration = seriesOf(scale === undefined ? [] : felt, 3, (scale ?? 1) / GRAVITY);
  const isStuck =
    felt.length > SLOW.readings &&
    new Set(felt.map(({ values }) => values.slice(3).join())).size === 1 &&
    felt.some(({ values }) => sizeOf(values, 0) > SLOW.min);
  return {
    readings,
    scale,
    isStuck,
    turning: turningOf(felt),
    motion: measureMotion({ gyro: seriesOf(excerpt, 0), acceleration }),
  };
}

/** A sensor's rates about an axis. */
export const ratesAbout = ({ readings }: Inertial, { x, y, z }: Point3): Generator<Entry> =>
  mapped(readings.rows(), ({ time, line, values: [a = NaN, b = NaN, c = NaN] }) => ({
    time,
    line,
    values: [a * x + b * y + c * z],
  }));

/** A sensor's six axes in SI units, where it has them all. */
export const sixAxes = ({ readings, scale = NaN }: Inertial): Generator<Entry> =>
  mapped(readings.rows(), (row) =>
    hasForce(row) && scale > 0
      ? { ...row, values: row.values.map((value, i) => (i < 3 ? value : value * scale)) }
      : undefined,
  );

/** Such as `-z`, or `z (tilted by 12 degrees)`. */
export function describeAxis(axis: Point3): string {
  const cosine = (name: GyroAxis): number => dot(axis, unitVectorOf(name));
  const name = AXIS_NAMES.reduce((best, other) => (cosine(other) > cosine(best) ? other : best));
  return cosine(name) < 1
    ? `${name} (tilted by ${Math.round(toDegrees(Math.acos(cosine(name))))} degrees)`
    : name;
}

/** The axis to read a gyro about, with how it is known; or why it is not, with the likely axis if there is one. */
export type Mounting =
  | {
      readonly axis: Point3;
      readonly finding: string;
      /** Whether it was given, and the data point the opposite way. */
      readonly isReversed?: boolean;
      readonly problem?: undefined;
    }
  | { readonly axis?: Point3; readonly problem: ImportQuestions };

/** Settles the axis of a gyro: the one that is given, or else the one that its data show beyond doubt. */
export function mountGyro(
  log: Log,
  { motion }: Inertial,
  sensor: GyroSensor,
  given?: GyroAxis,
  file = log.path,
): Mounting {
  const mount = findMount(motion, sensor);
  if (given !== undefined) {
    const axis = axisVector(given);
    const cosine = mount.kind === 'found' ? dot(mount.axis, axis) : 1;
    if (mount.kind === 'found' && cosine < DOUBTFUL)
      log.warn(
        'doubtful-axis',
        `Axis ${given} is used as given, but the data point to ${describeAxis(mount.axis)}.`,
      );
    return { axis, finding: `axis ${given}, as given`, isReversed: cosine < -DOUBTFUL };
  }
  const points = sensor === 'frame' ? 'up' : "along the axle to the athlete's left";
  const askAxis = (seen: string): ImportQuestions =>
    ask(file, `${seen} Which of its axes points ${points}?`, '--axis', AXIS_NAMES, 'Give it with --axis');
  const other = sensor === 'left' ? 'right' : 'left';
  switch (mount.kind) {
    case 'found':
      return {
        axis: mount.axis,
        finding: `axis ${describeAxis(mount.axis)}, as ${mount.evidence.map((each) => EVIDENCE[each]).join(' and ')}`,
      };
    case 'unsigned':
      return {
        axis: mount.axis,
        problem: askAxis(
          `It turns about ${describeAxis(mount.axis).replace('-', '')}, but the data do not tell the sign.`,
        ),
      };
    case 'other-wheel': {
      const seen = `It rolls and leans like a ${other} wheel, not a ${sensor} one.`;
      const cure = 'If the athlete mostly reversed, give --axis. Otherwise give --sensor';
      return { problem: ask(file, seen, '--sensor', [other], cure) };
    }
    case 'no-axis':
      return {
        problem: askAxis(`It does not move like a chair's ${sensor === 'frame' ? 'frame' : 'wheel'}.`),
      };
  }
}
