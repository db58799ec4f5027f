import { describe, expect, it } from 'vitest';
import { correctSample } from '../../src/model/corrections.js';

const gyro = (athlete, sensor, rate) => ({ kind: 'gyro', time: 1, athlete, sensor, rate });

describe('correctSample', () => {
  it('applies corrections in order, each to the labels that the one before has left', () => {
    const corrections = [
      { stream: 'gyros', athlete: '4', swapWith: '5' },
      { stream: 'gyros', athlete: '4', swapSides: true },
      { stream: 'gyros', athlete: '4', sensor: 'left', factor: -1 },
    ];
    expect(correctSample(gyro('5', 'right', 2), corrections)).toEqual(gyro('4', 'left', -2));
    expect(correctSample(gyro('5', 'frame', 2), corrections)).toEqual(gyro('4', 'frame', 2));
    expect(correctSample(gyro('4', 'left', 2), corrections)).toEqual(gyro('5', 'left', 2));
    expect(correctSample(gyro('6', 'left', 2), corrections)).toEqual(gyro('6', 'left', 2));
  });

  it("scales an IMU's rates and odometry's yaw rate, and nothing else of them or of other streams", () => {
    const corrections = [
      { stream: 'gyros', factor: 2 },
      { stream: 'odometry', factor: -1 },
    ];
    const imu = {
      kind: 'imu',
      time: 1,
      athlete: '4',
      sensor: 'left',
      gx: 1,
      gy: 2,
      gz: 3,
      ax: 4,
      ay: 5,
      az: 6,
    };
    const odometry = { kind: 'odometry', time: 1, athlete: '4', speed: 2, yawRate: 3 };
    const range = { kind: 'range', time: 1, athlete: '4', anchor: 'A1', range: 7 };
    expect([imu, odometry, range].map((sample) => correctSample(sample, corrections))).toEqual([
      { ...imu, gx: 2, gy: 4, gz: 6 },
      { ...odometry, yawRate: -3 },
      range,
    ]);
  });
});
