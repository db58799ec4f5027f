import { findSensor } from '../../math/gyro-mount/find-mount.js';
import { frameSign } from '../../math/gyro-mount/frame-sign.js';
import { measureMotion } from '../../math/gyro-mount/measure-motion.js';
import { along, scaled } from '../../math/gyro-mount/vectors.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import type { Series } from '../../model/imu-log.js';
import type { GyroSensor } from '../../model/samples.js';
import { roundTo, toDegrees, toRadians } from '../../model/units.js';
import { axisVector, nearestAxis } from '../../sources/logs/axis-name.js';
import { readGyroLog } from '../../sources/logs/gyro-log.js';
import { UNNAMED } from '../../sources/logs/log.js';
import type { GyroFormat } from '../../sources/logs/recognise.js';
import { Channel } from './channel.js';
import { describeCount, describeRate, type FoundLog, type ReadLog, type ReadOptions } from './logs.js';
import { mountGyro, warnOfClipping } from '../../sources/logs/mount-gyro.js';
import { sensorInName } from './names.js';

/** Rounds to a microsecond and a millionth of a deg/s, which halves the file and is finer than any gyro. */
function gyroChannel(athlete: string, sensor: GyroSensor, { time, value }: Series): Channel {
  const channel = new Channel({ stream: 'gyros', athlete, sensor });
  time.forEach((moment, i) => {
    const rate = toRadians(roundTo(toDegrees(value[i] ?? NaN), 6));
    channel.add({ kind: 'gyro', time: roundTo(moment, 6), athlete, sensor, rate });
  });
  return channel;
}

/** Reads a gyro's log, and works out where it sat and about which axis it turns. */
export function readGyro(
  file: FoundLog & { format: GyroFormat },
  options: ReadOptions,
  diagnostics: Diagnostics,
): ReadLog {
  const { path, name } = file;
  const { startedAt, levels, ...imu } = readGyroLog({ ...options, ...file }, diagnostics);
  const [start = 0] = imu.gyro.time;
  const findings = [describeCount(imu.gyro.time, 'readings') + describeRate(imu.gyro.time)];
  const wallClock = startedAt === undefined ? undefined : { text: startedAt, time: start };
  const log = { ...file, channels: [], levels, anchors: [], wallClock, findings };
  warnOfClipping(path, imu.gyro, diagnostics);

  const motion = measureMotion(imu);
  const named = options.sensors.forPath(name) ?? options.sensors.general ?? sensorInName(name);
  const sensor = named ?? findSensor(motion);
  const axis = options.axes.forPath(name) ?? options.axes.general;
  if (sensor === undefined) {
    const cure = 'Put frame, left or right in its name, or give one with --sensor.';
    return { ...log, problem: `Neither its name nor its motion tells where on the chair it sat. ${cure}` };
  }
  const mounting = mountGyro({ path, sensor, axis }, motion, diagnostics);
  if (mounting.problem === undefined)
    findings.push(`${sensor} gyro${named ? '' : ', by its motion'}: ${mounting.finding}`);
  if (!mounting.axis || (mounting.problem !== undefined && sensor !== 'frame'))
    return { ...log, problem: mounting.problem };

  return {
    ...log,
    channels: [gyroChannel(UNNAMED, sensor, along(imu.gyro, mounting.axis))],
    problem: mounting.problem,
    unsignedAxis: mounting.problem === undefined ? undefined : nearestAxis(mounting.axis).name,
  };
}

/** Settles the sign of a frame gyro that logged no gravity, if the same chair's wheels tell it. */
export function signByWheels(log: ReadLog, others: readonly Channel[]): void {
  const [frame] = log.channels;
  if (!frame || log.unsignedAxis === undefined) return;
  const wheel = (sensor: GyroSensor): Series | undefined =>
    others.find((other) => other.athlete === frame.athlete && other.sensor === sensor)?.series;
  const sign = frameSign({ frame: frame.series, left: wheel('left'), right: wheel('right') });
  if (sign === 0) return;
  const { time, value } = frame.series;
  const axis = nearestAxis(scaled(axisVector(log.unsignedAxis), sign)).name;
  log.channels = [gyroChannel(frame.athlete, 'frame', { time, value: value.map((rate) => sign * rate + 0) })];
  log.findings.push(`frame gyro: axis ${axis}, as the wheels show which turns are to the left`);
  log.problem = undefined;
}
