import { quote } from '../../model/quote.js';
import { GYRO_SENSORS, type GyroSensor, type Sample } from '../../model/samples.js';
import type { TimedFile } from './scan.js';

/** The first and last stamp of one sensor in one table. */
class Extent {
  first = Infinity;
  last = -Infinity;

  add(time: number): void {
    if (time < this.first) this.first = time;
    if (time > this.last) this.last = time;
  }

  get seconds(): number {
    return Math.max(0, this.last - this.first);
  }
}

type Extents = Partial<Record<GyroSensor, { readonly imu: Extent; readonly gyro: Extent }>>;

/** Seconds by which `gyros.csv` may outlast `imus.csv` without a warning. */
const SLACK = 5;

/**
 * Makes `imus.csv` prevail over `gyros.csv` for each sensor that both have. Pass both tables through the returned
 * function, and scan `imus.csv` first.
 */
export function imuPrecedence(): (table: TimedFile<Sample>) => TimedFile<Sample> {
  const athletes = new Map<string, Extents>();

  function keeps(sample: Sample): boolean {
    if (sample.kind !== 'imu' && sample.kind !== 'gyro') return true;
    let sensors = athletes.get(sample.athlete);
    if (!sensors) athletes.set(sample.athlete, (sensors = {}));
    if (sample.kind === 'imu') sensors[sample.sensor] ??= { imu: new Extent(), gyro: new Extent() };
    const extents = sensors[sample.sensor];
    extents?.[sample.kind].add(sample.time);
    return sample.kind === 'imu' || !extents;
  }

  const shared = () =>
    [...athletes].flatMap(([athlete, sensors]) =>
      GYRO_SENSORS.flatMap((sensor) => {
        const extents = sensors[sensor];
        return extents && extents.gyro.first < Infinity ? [{ athlete, sensor, ...extents }] : [];
      }),
    );

  return (table) => ({
    ...table,
    read: (block, diagnostics, visit) =>
      table.read(block, diagnostics, (sample, line) => {
        if (keeps(sample)) visit(sample, line);
      }),
    isSuperseded: () => shared().length > 0,
    finish(diagnostics) {
      table.finish?.(diagnostics);
      for (const { athlete, sensor, imu, gyro } of shared()) {
        if (gyro.seconds <= imu.seconds + SLACK) continue;
        const message =
          `The ${sensor} sensor of athlete ${quote(athlete)} has ${gyro.seconds.toFixed(0)} s in gyros.csv but only ` +
          `${imu.seconds.toFixed(0)} s in imus.csv, and only imus.csv is used. Remove its rows there to use gyros.csv.`;
        diagnostics.warn({ code: 'shorter-imu', source: table.file.path, athlete, sensor, message });
      }
    },
  });
}
