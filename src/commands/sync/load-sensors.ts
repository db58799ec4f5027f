/** The rates of each chair's gyros and IMUs, each on its own clock. */
import type { Observable } from 'rxjs';
import { TimeSeries } from '../../math/clock/series.js';
import type { ChairRates } from '../../math/clock/sensor-links.js';
import { MAX_STEP } from '../../math/imu/imu-signal.js';
import { ChairSensors } from '../../math/odometry/chair-sensors.js';
import { GYRO_SENSORS, type GyroSensor, type ImuSample, type Timed } from '../../model/samples.js';
import type { Athlete } from '../../model/setup.js';
import { stateful } from '../../operators/stateful.js';
import type { RunOptions } from '../../pipelines/run-pipeline.js';
import type { Recording } from '../../sources/recording/index.js';
import { SAMPLE_TABLES, compareSamples } from '../../sources/recording/sample-tables.js';
import { tableSource } from '../../sources/recording/table-source.js';
import { loadGroups, seriesOf, type Group } from './load.js';

/** A sensor's rows in one table. */
export interface SensorClock {
  readonly stream: 'gyros' | 'imus';
  readonly sensor: GyroSensor;
}

/** One athlete's sensors. */
export interface LoadedSensors extends Pick<ChairRates, 'gyros' | 'wheelYawRates'> {
  /** The clocks that these rates speak for. */
  readonly clocks: readonly SensorClock[];
}

/** Seconds within which two tables of one sensor must start and end to have come from one log. */
const SAME_LOG = 0.1;

const keyOf = ({ athlete, sensor }: Pick<ImuSample, 'athlete' | 'sensor'>): string => `${athlete}/${sensor}`;

/** What an IMU gives over a short period, stamped at its middle. NaN where unknown. */
interface ImuRates extends Timed {
  readonly key: string;
  readonly rate: number;
  readonly wheelYawRate: number;
}

/** Each IMU has a front end of its own, since their clocks may be far apart. */
function ratesOf(samples: Observable<ImuSample>, athletes: readonly Athlete[]): Observable<ImuRates> {
  return samples.pipe(
    stateful((emit) => {
      const chairs = new Map(
        athletes.flatMap((athlete) =>
          GYRO_SENSORS.map(
            (sensor) => [keyOf({ athlete: athlete.id, sensor }), new ChairSensors(athlete)] as const,
          ),
        ),
      );
      return {
        next(sample) {
          const key = keyOf(sample);
          const chair = chairs.get(key);
          if (!chair?.push(sample)) return;
          const { rate } = chair[sample.sensor];
          const wheelYawRate = sample.sensor === 'frame' ? NaN : chair[sample.sensor].yawRate.value;
          const time = sample.time - (chair.period <= MAX_STEP ? chair.period / 2 : 0);
          emit({ time, key, rate: rate.value, wheelYawRate });
        },
      };
    }),
  );
}

function knownOf({ times, values }: Group<ImuRates>, name: 'rate' | 'wheelYawRate'): TimeSeries {
  const isKnown = (_: unknown, i: number): boolean => Number.isFinite(values[i]?.[name]);
  return new TimeSeries(
    times.filter(isKnown),
    values.filter(isKnown).map((rates) => rates[name]),
  );
}

const isSameLog = (a: Group<unknown>, b: Group<unknown>): boolean =>
  [0, -1].every((end) => Math.abs((a.times.at(end) ?? NaN) - (b.times.at(end) ?? NaN)) <= SAME_LOG);

/**
 * Reads `gyros.csv` and `imus.csv`. An IMU prevails over the same sensor's gyro rows, and speaks for their clock too
 * if both came from one log.
 */
export async function loadSensors(
  recording: Recording,
  run: RunOptions,
): Promise<(athlete: Athlete) => LoadedSensors> {
  const { gyros: gyroFile, imus: imuFile } = recording.streams;
  const gyroGroups =
    gyroFile === undefined
      ? undefined
      : await loadGroups(tableSource(SAMPLE_TABLES.gyros(gyroFile, recording), compareSamples), {
          ...run,
          file: gyroFile,
          keyOf,
          keep: ({ rate }) => rate,
        });
  const imuGroups =
    imuFile === undefined
      ? undefined
      : await loadGroups(
          ratesOf(
            tableSource(SAMPLE_TABLES.imus(imuFile, recording), compareSamples),
            recording.setup.athletes,
          ),
          { ...run, file: imuFile, keyOf: ({ key }) => key, keep: (rates) => rates },
        );
  return ({ id }) => {
    const gyros: Partial<Record<GyroSensor, TimeSeries>> = {};
    const wheelYawRates: typeof gyros = {};
    const clocks: SensorClock[] = [];
    for (const sensor of GYRO_SENSORS) {
      const key = keyOf({ athlete: id, sensor });
      const [gyro, imu] = [gyroGroups?.get(key), imuGroups?.get(key)];
      if (gyro && (!imu || isSameLog(gyro, imu))) clocks.push({ stream: 'gyros', sensor });
      if (imu) {
        clocks.push({ stream: 'imus', sensor });
        gyros[sensor] = knownOf(imu, 'rate');
        if (sensor !== 'frame') wheelYawRates[sensor] = knownOf(imu, 'wheelYawRate');
      } else if (gyro) {
        gyros[sensor] = seriesOf(gyro);
      }
    }
    return { gyros, wheelYawRates, clocks };
  };
}
