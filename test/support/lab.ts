import { toDegrees } from '../../src/model/units.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { simulateMatch } from '../../src/sources/simulator/index.js';
import { MOUNTS } from './chair-imu.js';
import { motiveCsv, movesenseLogbook, ximu3Csv } from './log-files.js';

const MOUNTED = { frame: MOUNTS.upsideDown, left: MOUNTS.leftHub, right: MOUNTS.rightHub };

/** Each sensor's clock at the simulator's time 0, how much it gains per second, and when it began to log. */
const CLOCKS = {
  frame: { at: 431.2, drift: 40e-6, from: 0 },
  left: { at: 17.5, drift: -30e-6, from: 2.1 },
  right: { at: 1250.9, drift: 10e-6, from: 1.3 },
};

/** 14:30 in Amsterdam, at which the UWB logger stamps the simulator's time 0. */
export const LAB_START = Date.UTC(2026, 2, 5, 13, 30) / 1000;

function imuRows(samples, sensor, camberDeg, { at, drift = 0, from = 0 }) {
  const lean = ({ frame: 0, left: 1, right: -1 }[sensor] * camberDeg * Math.PI) / 180;
  return samples
    .filter((sample) => sample.sensor === sensor && sample.time >= from)
    .map(({ kind, rate, gx, gy, gz, ax, ay, az, ...sample }) => {
      const [time, degrees] = [at + sample.time * (1 + drift), toDegrees(rate)];
      if (kind === 'imu')
        return {
          time,
          gyro: [gx, gy, gz].map(toDegrees),
          acceleration: [ax, ay, az].map((force) => force / 9.81),
        };
      return {
        time,
        gyro: MOUNTED[sensor](sensor === 'frame' ? [0, 0, degrees] : [0, degrees, 0]),
        acceleration: MOUNTED[sensor]([0, Math.sin(lean), Math.cos(lean)]),
      };
    });
}

/**
 * A simulated session as a lab's devices would leave it, each log on its own clock and in its own units and axes:
 * `{ files, setup, truth }`. The UWB logger has a column per anchor, and the Motive take begins 7.25 s late.
 * `ximu3(sensor)` gives a further log, on the UWB logger's clock. Without `imus`, the accelerometers are stuck.
 */
export async function labSession({ seconds = 60, imus = [] } = {}) {
  const match = simulateMatch({ athletes: 1, seconds, seed: 5, gyroRate: 52, imus });
  const [samples, truth] = await Promise.all([collect(match.samples), collect(match.truth)]);
  const { anchors, athletes } = match.setup;
  const ranges = samples
    .filter(({ kind }) => kind === 'range')
    .map(({ time, anchor, range }) =>
      [
        new Date((LAB_START + time) * 1000).toISOString(),
        ...anchors.map(({ id }) => (id === anchor ? Math.round(range * 1000) : '')),
      ].join(';'),
    );
  const filmed = truth.filter(({ time }) => time >= 7.25);
  const rowsOf = (sensor, clock) => imuRows(samples, sensor, athletes[0].chair.camberDeg, clock);
  const files = {
    'anchors.csv': [
      'anchor,x_m,y_m,height_m',
      ...anchors.map(({ id, x, y, z }) => [id, x, y, z].join()),
      '',
    ].join('\n'),
    'uwb.csv': [['Time', ...anchors.map(({ id }) => `${id} (mm)`)].join(';'), ...ranges, ''].join('\r\n'),
    'take.csv': motiveCsv({
      start: '2026-03-05 02.30.09.000 PM',
      unit: 'Millimeters',
      times: filmed.map(({ time }) => time - 7.25),
      objects: [
        { type: 'Rigid Body', name: 'Chair', at: (_, frame) => (frame % 50 < 4 ? undefined : filmed[frame]) },
      ],
    }),
    ...Object.fromEntries(
      Object.keys(CLOCKS).map((sensor) => [
        `${sensor}.json`,
        movesenseLogbook(rowsOf(sensor, CLOCKS[sensor])),
      ]),
    ),
  };
  return { files, setup: match.setup, truth, ximu3: (sensor) => ximu3Csv(rowsOf(sensor, { at: LAB_START })) };
}
