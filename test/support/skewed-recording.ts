import { toRecordingJson } from '../../src/model/recording-file.js';
import { toDegrees } from '../../src/model/units.js';
import { tempFolder } from './files.js';

const TABLES = {
  range: ['ranges', 'time_s,athlete,anchor,range_m', (row) => [row.athlete, row.anchor, row.range]],
  position: ['positions', 'time_s,athlete,x_m,y_m', (row) => [row.athlete, row.x, row.y]],
  gyro: [
    'gyros',
    'time_s,athlete,sensor,rate_deg_s',
    (row) => [row.athlete, row.sensor, toDegrees(row.rate)],
  ],
  imu: [
    'imus',
    'time_s,athlete,sensor,gx_deg_s,gy_deg_s,gz_deg_s,ax_m_s2,ay_m_s2,az_m_s2',
    (row) => [row.athlete, row.sensor, ...[row.gx, row.gy, row.gz].map(toDegrees), row.ax, row.ay, row.az],
  ],
  odometry: [
    'odometry',
    'time_s,athlete,speed_m_s,yaw_rate_deg_s',
    (row) => [row.athlete, row.speed, toDegrees(row.yawRate)],
  ],
  sync: ['sync', 'time_s,channel,level', (row) => [row.channel, row.level]],
  truth: [
    'truth',
    'time_s,athlete,x_m,y_m,heading_deg',
    (row) => [row.athlete, row.x, row.y, toDegrees(row.heading)],
  ],
};

/** The table that a sample, or a point of truth, belongs in. */
export const streamOf = (row) => TABLES[row.kind ?? 'truth'][0];

/** A recording folder in which each row has the time that `stamp` gives it. */
export function skewedRecording({ setup, rows, stamp = (row) => row.time, json = {} }) {
  const files = { 'recording.json': { ...toRecordingJson(setup), ...json } };
  for (const row of rows) {
    const [name, header, cells] = TABLES[row.kind ?? 'truth'];
    files[`${name}.csv`] ??= `${header}\n`;
    files[`${name}.csv`] += `${stamp(row).toFixed(4)},${cells(row).join()}\n`;
  }
  return tempFolder(files);
}
