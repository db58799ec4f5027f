/** Each sensor's one rate that matters, window by window. */

import type { GyroSensor } from '../../model/samples.js';
import type { Chair } from '../../model/setup.js';
import { toRadians } from '../../model/units.js';
import { GRAVITY } from '../imu/imu-signal.js';
import { sum } from '../statistics.js';
import { BINS, CHANNEL, type Evidence } from './evidence.js';

/** Values of a window that may be missing, and are then taken from a neighbour. */
const MAX_MISSING = 2;
/** An axle that leans less than this could be level. */
const MIN_LEAN = Math.sin(toRadians(5));

/** A signal's values in each window, where it has them all. */
export type Rates = readonly (ArrayLike<number> | undefined)[];

/** One sensor's rates. Those of an IMU are about the axis that it mostly turns about, in either sense. */
export interface SensorRates {
  readonly rates: Rates;
  readonly imu?: {
    /** The chair's yaw rate, from a wheel IMU that is its only sensor. */
    readonly yawRates: Rates | undefined;
    /** The sine of the angle by which the axis points above the horizon. */
    readonly lean: number;
    /** The sum of its rates. */
    readonly turned: number;
  };
}

const dot = (a: readonly number[], b: readonly number[]): number =>
  a[0]! * b[0]! + a[1]! * b[1]! + a[2]! * b[2]!;
const unit = (vector: readonly number[]): number[] =>
  vector.map((part) => part / (Math.hypot(...vector) || 1));

function complete(values: Float64Array | undefined): Float64Array | undefined {
  if (!values?.includes(NaN)) return values;
  if (values.filter(Number.isNaN).length > MAX_MISSING) return undefined;
  let held = values.find(Number.isFinite)!;
  return values.map((value) => (held = Number.isNaN(value) ? held : value));
}

/** One channel of one athlete, or undefined if no window has it. */
export function ratesOf({ windows }: Evidence, athlete: number, channel: number): Rates | undefined {
  const rates = windows.map(({ athletes }) => complete(athletes[athlete]?.[channel]));
  return rates.some(Boolean) ? rates : undefined;
}

/** The first principal axis of three signals, by power iteration. It does not depend on their unit. */
function mainAxis(axes: readonly Rates[]): number[] {
  const product = (a: Rates, b: Rates): number => {
    let total = 0;
    a.forEach((values, window) => {
      for (let k = 0; values && k < BINS; k++) total += values[k]! * (b[window]?.[k] ?? 0);
    });
    return total;
  };
  const scatter = axes.map((a) => axes.map((b) => product(a, b)));
  let axis = scatter.reduce((a, b) => (dot(b, b) > dot(a, a) ? b : a));
  for (let i = 0; i < 12; i++) axis = unit(scatter.map((row) => dot(row, axis)));
  return axis;
}

/** A sensor's rates, from its IMU where it has one. */
export function sensorRates(
  evidence: Evidence,
  athlete: number,
  sensor: GyroSensor,
): SensorRates | undefined {
  const [x, y, z] = [1, 2, 3].map((axis) => ratesOf(evidence, athlete, CHANNEL[sensor] + axis));
  const single = ratesOf(evidence, athlete, CHANNEL[sensor]);
  if (!x || !y || !z) return single && { rates: single };
  const gravity = evidence.gravity[athlete]![sensor];
  const up = gravity.slice(0, 3).map((part) => part / gravity[3] / GRAVITY);
  const axis = sensor === 'frame' ? unit(up) : mainAxis([x, y, z]);
  const rates = x.map((gx, window) => {
    const [gy, gz] = [y[window], z[window]];
    return (
      gx && gy && gz && Array.from(gx, (value, k) => axis[0]! * value + axis[1]! * gy[k]! + axis[2]! * gz[k]!)
    );
  });
  return {
    rates,
    imu: { yawRates: single, lean: dot(axis, up), turned: sum(rates.map((values) => sum(values ?? []))) },
  };
}

/**
 * What multiplies a sensor's rates when it is taken to sit at `place`, and its samples are multiplied by `factor`.
 * A wheel IMU gets its sense as in tracking: from the camber and its side, or else from rolling mostly forward.
 */
export function gainOf(
  { imu }: SensorRates,
  place: GyroSensor,
  factor: number,
  chair: Chair | undefined,
): number {
  if (!imu || place === 'frame') return factor;
  const leans = Math.min(Math.abs(imu.lean), Math.sin(toRadians(chair?.camberDeg ?? 0))) > MIN_LEAN;
  return leans
    ? factor * (place === 'left' ? 1 : -1) * Math.sign(imu.lean)
    : Math.abs(factor) * Math.sign(imu.turned);
}
