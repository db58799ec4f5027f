import type { Observable } from 'rxjs';
import { measureMotion } from '../../math/gyro-mount/measure-motion.js';
import { along } from '../../math/gyro-mount/vectors.js';
import { syncChannel } from '../../model/clocks.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError, requireOneOf } from '../../model/errors.js';
import { GYRO_SENSORS, type GyroSample, type GyroSensor, type SyncSample } from '../../model/samples.js';
import { fromBatches } from '../../runtime/from-batches.js';
import { requireText, type GyroAxis } from '../live/options.js';
import type { TableMapping } from './columns.js';
import { filesIn, isFolder, logIn } from './find-logs.js';
import { readGyroLog } from './gyro-log.js';
import { inBatches } from './in-batches.js';
import { isGyroFormat, recognise, type GyroFormat } from './recognise.js';
import { mountGyro, warnOfClipping } from './mount-gyro.js';

/** Options of `gyroLogSource`. */
export interface GyroLogSourceOptions extends TableMapping {
  /** A Movesense log, an NGIMU's or x-IMU3's CSV file, or the folder of one such device. */
  readonly path: string;
  readonly athlete: string;
  readonly sensor: GyroSensor;
  /** The axis that points up (frame) or along the axle to the left (wheels). Default: the one that the data show. */
  readonly axis?: GyroAxis | undefined;
}

function findGyroLog(given: string): { path: string; format: GyroFormat } {
  const files = isFolder(given)
    ? filesIn(given).map((path) => logIn(path))
    : [{ path: given, format: recognise(given) }];
  const [log, rival] = files.flatMap((file) =>
    file && isGyroFormat(file.format) ? [{ ...file, format: file.format }] : [],
  );
  if (log && !rival) return log;
  const cause = log
    ? 'It holds the logs of several gyros. Name one'
    : 'This is not a log of a Movesense, NGIMU or x-IMU3';
  throw new InputError(`${cause}.`, { file: given });
}

function* samplesOf(
  options: GyroLogSourceOptions,
  diagnostics: Diagnostics,
): Generator<GyroSample | SyncSample> {
  const { athlete, sensor } = options;
  const file = { ...options, ...findGyroLog(options.path) };
  const log = readGyroLog(file, diagnostics);
  const mounting = mountGyro(file, measureMotion(log), diagnostics);
  if (mounting.problem !== undefined)
    throw new InputError(mounting.problem.replaceAll('--', 'the option '), { file: file.path });
  if (options.axis === undefined)
    diagnostics.note({ code: 'gyro-axis', message: `${file.path}: ${mounting.finding}.` });
  warnOfClipping(file.path, log.gyro, diagnostics);
  const { time, value } = along(log.gyro, mounting.axis);
  const channel = syncChannel({ stream: 'gyros', athlete, sensor });
  let next = 0;
  for (const [i, moment] of time.entries()) {
    for (let level = log.levels[next]; level && level.time <= moment; level = log.levels[++next]) {
      yield { kind: 'sync', channel, ...level };
    }
    yield { kind: 'gyro', time: moment, athlete, sensor, rate: value[i] ?? NaN };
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
  return fromBatches(({ diagnostics }) => inBatches(samplesOf(options, diagnostics)));
}
