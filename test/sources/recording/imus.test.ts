import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { toRecordingJson } from '../../../src/model/recording-file.js';
import { collect } from '../../../src/pipelines/run-pipeline.js';
import { Diagnostics } from '../../../src/runtime/diagnostics.js';
import {
  openRecording,
  openUnsurveyed,
  readSetup,
  recordingSource,
} from '../../../src/sources/recording/index.js';
import { ROOT } from '../../support/cli.js';
import { tempFolder } from '../../support/files.js';

const chair = { wheelRadius: 0.31, trackWidth: 0.8, camberDeg: 18 };
const IMUS = 'time_s,athlete,sensor,gx_deg_s,gy_deg_s,gz_deg_s,ax_m_s2,ay_m_s2,az_m_s2';
const GYROS = 'time_s,athlete,sensor,rate_deg_s';
const table = (header, ...rows) => `${[header, ...rows].join('\n')}\n`;
const rows = (count, row) => Array.from({ length: count }, (_, i) => row(i / 2));

async function read(files, json = {}) {
  const athletes = [
    { id: '4', chair },
    { id: '5', chair },
  ];
  const folder = tempFolder({ 'recording.json': { version: 1, athletes, ...json }, ...files });
  const diagnostics = new Diagnostics();
  const samples = await collect(recordingSource({ recording: await openRecording({ folder }) }), {
    diagnostics,
  });
  const whose = samples.map(({ time, kind, athlete, sensor }) => `${time} ${kind} ${athlete} ${sensor}`);
  return { samples, whose, codes: diagnostics.summary().diagnostics.map(({ code }) => code) };
}

describe('imus.csv', () => {
  const both = {
    'imus.csv': table(IMUS, '1,4,left,0,0,90,0,0,9.8'),
    'gyros.csv': table(GYROS, '1,4,left,90', '1,4,right,90', '1,5,left,90'),
  };

  it('stands alone, without anchors, in other units and under other names', async () => {
    const header =
      'Time (ms);Player;Sensor;Gyro X (rad/s);Gyro Y (rad/s);Gyro Z (rad/s);Acc X (g);Acc Y (g);Acc Z (g)';
    const { samples, codes } = await read({ 'imus.csv': table(header, '500;4;Frame;1;2;3;0;0;1') });
    const axes = { gx: 1, gy: 2, gz: 3, ax: 0, ay: 0, az: 9.80665 };
    expect({ samples, codes }).toEqual({
      samples: [{ kind: 'imu', time: 0.5, athlete: '4', sensor: 'frame', ...axes }],
      codes: [],
    });
  });

  it('prevails over gyros.csv for the same athlete and sensor only', async () => {
    expect(await read(both)).toMatchObject({
      whose: ['1 gyro 4 right', '1 gyro 5 left', '1 imu 4 left'],
      codes: [],
    });
  });

  it.each([
    [2, []],
    [20, ['shorter-imu']],
  ])('that replaces all %d rows of gyros.csv warns only if those lasted longer', async (count, codes) => {
    const gyros = table(GYROS, ...rows(count, (time) => `${time},4,left,90`));
    expect(await read({ ...both, 'gyros.csv': gyros })).toMatchObject({ whose: ['1 imu 4 left'], codes });
  });

  it.each([
    [[{ stream: 'gyros', offset_s: 2 }], 3, 3],
    [[{ stream: 'imus', sensor: 'left', offset_s: 2 }], 3, 1],
    [
      [
        { stream: 'imus', offset_s: 0 },
        { stream: 'gyros', athlete: '4', offset_s: 2 },
      ],
      1,
      3,
    ],
  ])('follows its own clock, or else that of the gyros: %j', async (clocks, imu, gyro) => {
    expect((await read(both, { clocks })).whose).toEqual(
      expect.arrayContaining([`${imu} imu 4 left`, `${gyro} gyro 4 right`]),
    );
  });

  it('is corrected before its clock is chosen', async () => {
    const corrections = [{ stream: 'gyros', athlete: '4', swapWith: '5', swapSides: true, factor: -2 }];
    const clocks = [{ stream: 'imus', athlete: '5', sensor: 'right', offset_s: 1 }];
    const { samples } = await read({ 'imus.csv': both['imus.csv'] }, { corrections, clocks });
    expect(samples).toMatchObject([{ time: 2, athlete: '5', sensor: 'right', gz: -Math.PI, az: 9.8 }]);
  });

  it.each([1, 1000])('is refused when gravity reads %d', async (g) => {
    const imus = table(IMUS, ...rows(20, (time) => `${time},4,frame,0,0,0,0,0,${g}`));
    await expect(read({ 'imus.csv': imus })).rejects.toThrow(/imus.csv:2: .*ax_g, ax_mg/);
  });

  it.each([
    [
      { athletes: [{ id: '4', mounts: { frame: { up: 'north' } } }] },
      /mounts.frame.up must be one of x, y, z/,
    ],
    [{ athletes: [{ id: '4', mounts: { left: { outward: [1, 0] } } }] }, /outward must have three numbers/],
    [{ athletes: [{ id: '4', mounts: { frame: { up: 'z', forward: '-z' } } }] }, /right angles/],
    [{ corrections: [{ stream: 'ranges', factor: 0 }] }, /factor must not be 0/],
    [{ corrections: [{ stream: 'gyros', swapWith: '5' }] }, /swapWith needs "athlete"/],
    [{ anchors: [{ id: 'A1', x: 1, z: 2 }] }, /anchors\[0\].y is missing/],
  ])('is refused with %j', async (json, message) => {
    await expect(read(both, json)).rejects.toThrow(message);
  });
});

// What users stored opens whole in every later release. These files must never be changed.
describe('a stored recording with IMUs, corrections and an anchor without a place', () => {
  const folder = join(ROOT, 'test/fixtures/v1-imus');

  it('is refused for tracking, with the command to run', async () => {
    const message = /no x and y: "A2". Run `wheeltrack survey --from .*v1-imus`/;
    await expect(openRecording({ folder })).rejects.toThrow(message);
    await expect(readSetup({ path: folder })).rejects.toThrow(message);
  });

  it('opens whole for a survey', async () => {
    const diagnostics = new Diagnostics();
    const recording = await openUnsurveyed({ folder, diagnostics });
    expect(recording.unplacedAnchors).toEqual([{ id: 'A2', z: 2.4 }]);
    expect(await collect(recordingSource({ recording }), { diagnostics })).toMatchObject([
      { time: 100, sensor: 'frame', gy: -Math.PI / 2, gz: -Math.PI, ax: 0.5, ay: -0.25, az: 9.75 },
      { time: 100.25, sensor: 'right', gz: -2 * Math.PI },
      { time: 100.5, anchor: 'A2', range: 12.5 },
    ]);
    expect(diagnostics.summary().diagnostics).toEqual([]);
    const { default: stored } = await import(join(folder, 'recording.json'));
    const { date, video_offset_s, athletes, periods, clocks } = stored;
    expect(toRecordingJson(recording.setup, recording.clocks)).toMatchObject({
      date,
      video_offset_s,
      athletes,
      periods,
      clocks,
    });
  });
});
