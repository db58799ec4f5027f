import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { ImuLog, VectorSeries } from '../../model/imu-log.js';
import type { Point3 } from '../../model/setup.js';
import { dot, lengthOf, scaled, vectorAt } from './vectors.js';

/** Rad/s above which a reading is motion, not bias or noise. */
const MOVING = 0.3;
/** Rad/s across the main axis below which the chair goes straight, so that no sideways force tilts gravity. */
const STRAIGHT = 0.2;
/** Seconds that one reading may stand for: longer steps are gaps. */
const MAX_STEP = 0.2;
/** Rad/s. A knock is faster than any wheel, and must not outweigh the rolling. */
const MAX_RATE = 20;

/** What a sensor's log shows about how it was mounted. Directions are in the sensor's own axes. */
export interface Motion {
  /** The unit vector that it mostly turned about. Its sign is arbitrary. */
  readonly mainAxis: Point3;
  /** The mean square rate about the main axis over that about the next. 1 if it lay still. */
  readonly dominance: number;
  /** Radians about the main axis, each way, outside sharp turns. There a wheel rolls the way the chair goes. */
  readonly rolled: { readonly positive: number; readonly negative: number };
  /** The mean acceleration in g: up, for a sensor that keeps its tilt. Undefined without accelerations. */
  readonly gravity: Point3 | undefined;
  /** The sine of the main axis's angle above the floor. Undefined without accelerations. */
  readonly lean: number | undefined;
}

function principalAxis(gyro: VectorSeries): Pick<Motion, 'mainAxis' | 'dominance'> {
  let [xx, xy, xz, yy, yz, zz] = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < gyro.time.length; i++) {
    const rate = vectorAt(gyro, i);
    const size = lengthOf(rate);
    if (!(size > MOVING && size < Infinity)) continue;
    const { x, y, z } = scaled(rate, Math.min(1, MAX_RATE / size));
    xx += x * x;
    xy += x * y;
    xz += x * z;
    yy += y * y;
    yz += y * z;
    zz += z * z;
  }
  const moments = new Matrix([
    [xx, xy, xz],
    [xy, yy, yz],
    [xz, yz, zz],
  ]);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(moments, {
    assumeSymmetric: true,
  });
  const [largest = 0, next = 0] = realEigenvalues.toSorted((a, b) => b - a);
  const [x, y, z] = eigenvectorMatrix.getColumn(realEigenvalues.indexOf(largest));
  return { mainAxis: { x: x!, y: y!, z: z! }, dominance: largest / Math.abs(next) || 1 };
}

/** A rate's part along an axis, and the size of the rest. */
function split(rate: Point3, axis: Point3): { spin: number; across: number } {
  const spin = dot(rate, axis);
  return { spin, across: Math.sqrt(Math.max(0, dot(rate, rate) - spin * spin)) };
}

function rolling(gyro: VectorSeries, axis: Point3): Motion['rolled'] {
  const rolled = { positive: 0, negative: 0 };
  for (let i = 1; i < gyro.time.length; i++) {
    const { spin, across } = split(vectorAt(gyro, i), axis);
    if (Math.abs(spin) < MOVING || across > Math.abs(spin) / 2) continue;
    const step = Math.min(MAX_STEP, gyro.time[i]! - gyro.time[i - 1]!);
    rolled[spin > 0 ? 'positive' : 'negative'] += Math.min(MAX_RATE, Math.abs(spin)) * step;
  }
  return rolled;
}

function leanOf({ gyro, acceleration }: ImuLog, axis: Point3): number | undefined {
  let [sum, count, nearest] = [0, 0, 0];
  acceleration.time.forEach((time, i) => {
    while (nearest < gyro.time.length - 1 && gyro.time[nearest]! < time) nearest++;
    if (split(vectorAt(gyro, nearest), axis).across > STRAIGHT) return;
    sum += dot(vectorAt(acceleration, i), axis);
    count++;
  });
  return count > 0 ? sum / count : undefined;
}

function meanOf({ time, x, y, z }: VectorSeries): Point3 | undefined {
  const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0) / time.length;
  return time.length > 0 ? { x: mean(x), y: mean(y), z: mean(z) } : undefined;
}

/** Sums up a log that holds at least one gyro reading. */
export function measureMotion(log: ImuLog): Motion {
  const main = principalAxis(log.gyro);
  const mean = meanOf(log.acceleration);
  // Columns of zeros stand for an accelerometer that was off.
  const gravity = mean && lengthOf(mean) > 0 ? mean : undefined;
  return {
    ...main,
    rolled: rolling(log.gyro, main.mainAxis),
    gravity,
    lean: gravity && leanOf(log, main.mainAxis),
  };
}
