/** What the sources of inertial sensors share. */
import type { GyroSample, ImuSample } from '../../model/samples.js';
import type { Point3 } from '../../model/setup.js';
import { toRadians } from '../../model/units.js';
import type { GyroMount, SensorPlace } from './options.js';

/** One reading along a sensor's own axes. */
export interface InertialReading {
  /** Seconds. */
  readonly time: number;
  /** Deg/s. */
  readonly gyro: Point3;
  /** M/s², with gravity. */
  readonly acceleration: Point3;
}

/** The sample for one of a sensor's three rates in deg/s. */
export function gyroSample({ athlete, sensor, axis }: GyroMount, time: number, rates: Point3): GyroSample {
  const rate = axis.endsWith('x') ? rates.x : axis.endsWith('y') ? rates.y : rates.z;
  return { kind: 'gyro', time, athlete, sensor, rate: toRadians(axis.startsWith('-') ? -rate : rate) };
}

/** All six axes of a reading, or only its rate about the axis that the place gives. */
export function inertialSample(
  { athlete, sensor, axis }: SensorPlace,
  { time, gyro, acceleration }: InertialReading,
): GyroSample | ImuSample {
  if (axis !== undefined) return gyroSample({ athlete, sensor, axis }, time, gyro);
  const rates = { gx: toRadians(gyro.x), gy: toRadians(gyro.y), gz: toRadians(gyro.z) };
  return {
    kind: 'imu',
    time,
    athlete,
    sensor,
    ...rates,
    ax: acceleration.x,
    ay: acceleration.y,
    az: acceleration.z,
  };
}

/** How diagnostics name a source that is one sensor of some model. */
export function sensorNames(
  { athlete, sensor }: SensorPlace,
  model: string,
): Omit<SensorPlace, 'axis'> & { readonly name: string } {
  return { name: `Athlete ${athlete}'s ${sensor} gyro (${model})`, athlete, sensor };
}
