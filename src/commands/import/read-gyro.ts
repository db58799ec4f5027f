import { findSensor } from '../../math/gyro-mount/find-mount.js';
import { frameSign } from '../../math/gyro-mount/frame-sign.js';
import { scaled } from '../../math/gyro-mount/vectors.js';
import type { Series } from '../../model/imu-log.js';
import { GYRO_SENSORS, type GyroSensor } from '../../model/samples.js';
import { roundTo, toDegrees, toRadians } from '../../model/units.js';
import type { Channel, Entry } from '../../sources/logs/channel.js';
import { describeAxis, mountGyro, ratesAbout, sixAxes, type Inertial } from '../../sources/logs/inertial.js';
import type { Log } from '../../sources/logs/log.js';
import { ask } from '../../sources/logs/questions.js';
import { binned, first, mapped } from '../../sources/logs/sequences.js';
import type { Flags, ReadLog } from './logs.js';
import { sensorInName } from './names.js';

/** The share of a sensor's rates that need an acceleration. `imus.csv` prevails, so it must not have fewer. */
const MIN_COVERED = 0.9;
/** An accelerometer with other axes than its gyro turns less than this share as far as a wheel. */
const MIN_TURNING = 0.3;
/** The means that `frameSign` compares: seconds for each, and how many. */
const BINS = { width: 0.25, count: 14_400 };

/** Rounds to a millionth of a second, deg/s and m/s², which halves the file and is finer than any sensor. */
const rounded = (rows: Iterable<Entry>): Iterable<Entry> =>
  mapped(rows, ({ time, line, values }) => ({
    time: roundTo(time, 6),
    line,
    values: values.map(
      (value, i) => (i < 3 ? toRadians(roundTo(toDegrees(value), 6)) : roundTo(value, 6)) + 0,
    ),
  }));

/** Works out where a sensor sat and about which axis it turns, and gives it its channels. */
export function placeSensor(read: ReadLog, inertial: Inertial, log: Log, flags: Flags): ReadLog {
  const { path, findings } = read;
  const named = flags.sensors.forLog(read) ?? sensorInName(read.name);
  const [sensor, given] = [named ?? findSensor(inertial.motion), flags.axes.forLog(read)];
  const doubt = log.doubt?.(given);
  if (doubt) return { ...read, problem: doubt };
  const seen = 'Neither its name nor its motion tells where on the chair it sat.';
  const cure = 'Put the place in its name, or give it with --sensor';
  if (sensor === undefined) return { ...read, problem: ask(path, seen, '--sensor', GYRO_SENSORS, cure) };
  const mounting = mountGyro(log, inertial, sensor, given, path);
  const { axis, problem } = mounting;
  if (!axis || (problem && sensor !== 'frame')) return { ...read, problem };
  const channels = [inertial.readings.with(rounded(ratesAbout(inertial, axis)), { stream: 'gyros', sensor })];
  if (mounting.problem) return { ...read, channels, problem, unsignedAxis: axis };

  findings.push(`${sensor} gyro${named ? '' : ', by its motion'}: ${mounting.finding}`);
  if (inertial.scale === undefined) return { ...read, channels };
  const imu = inertial.readings.with(rounded(sixAxes(inertial)), { sensor });
  const faults = {
    // An axis that is given against gravity is the cure for an accelerometer with the opposite sign.
    'point against that axis': mounting.isReversed,
    'never change': inertial.isStuck,
    'do not turn with the wheel': sensor !== 'frame' && inertial.turning < MIN_TURNING,
    'cover too little of it': imu.length < MIN_COVERED * inertial.readings.length,
  };
  const fault = Object.entries(faults).find(([, holds]) => holds)?.[0];
  if (fault === undefined) return { ...read, channels, imu, mount: { axis, isGiven: given !== undefined } };
  findings.push(`its accelerations ${fault}, and are left out`);
  return { ...read, channels };
}

/** Settles the sign of a frame gyro that logged no gravity, if the same chair's wheels tell it. */
export function signByWheels(log: ReadLog, others: readonly Channel[]): void {
  const [frame] = log.channels;
  if (!frame || !log.unsignedAxis) return;
  const seriesOf = (channel: Channel): Series => {
    const means = first(binned(channel.rows(), BINS.width), BINS.count);
    return { time: means.map(({ time }) => time), value: means.map(({ values }) => values[0] ?? NaN) };
  };
  const wheel = (side: GyroSensor): Series | undefined =>
    others
      .filter(
        ({ stream, athlete, sensor }) => stream === 'gyros' && athlete === frame.athlete && sensor === side,
      )
      .map(seriesOf)[0];
  const sign = frameSign({ frame: seriesOf(frame), left: wheel('left'), right: wheel('right') });
  if (sign === 0) return;
  log.channels = [frame.times(sign)];
  log.findings.push(
    `frame gyro: axis ${describeAxis(scaled(log.unsignedAxis, sign))}, as the wheels show which turns are to the left`,
  );
  log.problem = undefined;
}
