import type { Observable } from 'rxjs';
import { syncChannel } from '../../model/clocks.js';
import { InputError, requireOneOf } from '../../model/errors.js';
import { GYRO_SENSORS, type GyroSample, type GyroSensor, type SyncSample } from '../../model/samples.js';
import { requireText, type GyroAxis } from '../live/options.js';
import { filesIn, isFolder, mayBeLog } from './find-logs.js';
import { mountGyro, ratesAbout, studySensor } from './inertial.js';
import { logSource, type TableMapping } from './log-source.js';
import type { Log } from './log.js';
import { recognise } from './recognise.js';

/** Options of `gyroLogSource`. */
export interface GyroLogSourceOptions extends TableMapping {
  /** Any log of one inertial sensor that `import` reads, or its folder. */
  readonly path: string;
  readonly athlete: string;
  readonly sensor: GyroSensor;
  /** The axis that points up (frame) or along the axle to the left (wheels). Default: the one that the data show. */
  readonly axis?: GyroAxis | undefined;
}

function* samplesOf(given: Log, options: GyroLogSourceOptions): Generator<GyroSample | SyncSample> {
  const { path, athlete, sensor, axis } = options;
  const readers = isFolder(path)
    ? filesIn(path)
        .filter(mayBeLog)
        .map((file) => [file, recognise(file, { ...options, shared: new Set() })] as const)
    : [[path, recognise(path, { ...options, holds: 'gyro' })] as const];
  const [found, rival] = readers.flatMap(([file, reader]) => {
    if (typeof reader === 'string' || reader.holds !== 'gyro') return [];
    const log = given.beside(file);
    reader.read(log);
    return (log.doubt?.(axis) ? [] : log.parts).map(({ channel }) => ({
      log,
      inertial: studySensor(channel, log),
    }));
  });
  if (!found?.inertial || rival) {
    const cause = rival
      ? 'It holds the logs of several gyros. Name one, or use `wheeltrack import`'
      : 'It holds no gyro readings';
    throw new InputError(`${cause}.`, { file: path });
  }
  const { log, inertial } = found;
  const mounting = mountGyro(log, inertial, sensor, axis);
  if (mounting.problem) throw new InputError(mounting.problem.message.replaceAll(' --', ' the option '));
  if (axis === undefined)
    log.diagnostics.note({ code: 'gyro-axis', message: `${log.path}: ${mounting.finding}.` });
  const channel = syncChannel({ stream: 'gyros', athlete, sensor });
  const levels = log.levels()?.rows();
  let next = levels?.next();
  for (const { time, values } of ratesAbout(inertial, mounting.axis)) {
    for (; next?.done === false && next.value.time <= time; next = levels?.next())
      yield { kind: 'sync', channel, time: next.value.time, level: next.value.values[0] ?? NaN };
    yield { kind: 'gyro', time, athlete, sensor, rate: values[0] ?? NaN };
  }
}

/**
 * The rates in one gyro's log, in time order on the sensor's own clock, with the levels of a sync column if it has
 * one. The format is recognised. The whole log is read before the first sample, as its axis and real sample rate
 * follow from all of it; an axis that the data leave in doubt is an `InputError`.
 *
 * @example
 * gyroLogSource({ path: 'NGIMU - Left - 00338C0E', athlete: '4', sensor: 'left' });
 */
export function gyroLogSource(options: GyroLogSourceOptions): Observable<GyroSample | SyncSample> {
  requireText('athlete', options.athlete, '4');
  requireOneOf('sensor', options.sensor, GYRO_SENSORS);
  return logSource(options.path, (log) => samplesOf(log, options));
}
