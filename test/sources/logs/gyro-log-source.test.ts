import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { toDegrees } from '../../../src/model/units.js';
import { mergeByTime } from '../../../src/operators/merge-by-time.js';
import { wheelOdometry } from '../../../src/operators/wheel-odometry.js';
import { gyroLogSource } from '../../../src/sources/logs/gyro-log-source.js';
import { collect } from '../../../src/pipelines/run-pipeline.js';
import { MOUNTS, chairImu } from '../../support/chair-imu.js';
import { tempFolder } from '../../support/files.js';
import { ngimuCsv, showcaseCsv } from '../../support/log-files.js';
import { dataPath, describeWith } from '../../support/needs.js';

const FRAME = { athlete: '4', sensor: 'frame' };
const ROWS = chairImu({ sensor: 'frame', mount: MOUNTS.tilted, seconds: 10 });

describe('gyroLogSource', () => {
  it("gives a tilted sensor's yaw rate from its folder, with the levels of its sync column in time order", async () => {
    const rows = ROWS.map((row) => ({ ...row, sync: Number(row.time >= 4) }));
    const path = tempFolder({ 'sensors.csv': ngimuCsv(rows), 'Settings.txt': '/rate/sensors, 400' });
    const samples = await collect(gyroLogSource({ path, ...FRAME }));
    const rates = samples.filter(({ kind }) => kind === 'gyro').map(({ rate }) => toDegrees(rate));
    expect(Math.max(...ROWS.map(({ rate }, i) => Math.abs(rate - rates[i])))).toBeLessThan(1);
    expect(samples.find(({ level }) => level === 1)).toEqual({
      kind: 'sync',
      channel: 'gyros/4/frame',
      time: 4,
      level: 1,
    });
    expect(samples).toEqual(samples.toSorted((a, b) => a.time - b.time));
  });

  it('asks for an axis that the data cannot tell, and takes one that is given', async () => {
    const path = join(tempFolder({ 'gyro.csv': showcaseCsv(ROWS) }), 'gyro.csv');
    await expect(collect(gyroLogSource({ path, ...FRAME }))).rejects.toThrow(
      /do not tell the sign.*the option axis/,
    );
    const samples = await collect(gyroLogSource({ path, ...FRAME, axis: '-z' }));
    expect(toDegrees(samples[40].rate)).toBeCloseTo(-ROWS[40].gyro[2], 3);
  });

  it('refuses a folder of several gyros, a file of none, and a place that a chair does not have', async () => {
    const path = tempFolder({
      'a.csv': ngimuCsv(ROWS),
      'b.csv': ngimuCsv(ROWS),
      'c.csv': 'time,A1,A2\n0,1,2\n',
    });
    await expect(collect(gyroLogSource({ path, ...FRAME }))).rejects.toThrow(/several gyros/);
    await expect(collect(gyroLogSource({ path: join(path, 'c.csv'), ...FRAME }))).rejects.toThrow(
      /no gyro readings/,
    );
    expect(() => gyroLogSource({ path, athlete: '4', sensor: 'seat' })).toThrow(/sensor must be one of/);
  });
});

describeWith(['data'], 'the real wheelchair recording', () => {
  it('gives odometry of about 39 m and a 2.7 m/s peak', async () => {
    const folder = dataPath('devices/ngimu-wheelchair');
    const sources = ['frame', 'left', 'right'].map((sensor) => {
      const name = readdirSync(folder).find((each) => each.toLowerCase().includes(sensor));
      return gyroLogSource({ path: join(folder, name), athlete: '4', sensor });
    });
    const athlete = { id: '4', chair: { wheelRadius: 0.32, trackWidth: 0.8, camberDeg: 18 } };
    const readings = await collect(mergeByTime(sources).pipe(wheelOdometry({ athlete })));
    const odometry = readings.filter(({ kind }) => kind === 'odometry');
    const distance = odometry.reduce(
      (sum, { time, speed }, i) => sum + Math.abs(speed) * (time - (odometry[i - 1]?.time ?? time)),
      0,
    );
    expect(Math.abs(distance - 39)).toBeLessThan(1);
    expect(Math.max(...odometry.map(({ speed }) => speed))).toBeCloseTo(2.7, 1);
  });
});
