import { describe, expect, it } from 'vitest';
import { findClipping } from '../../../src/math/gyro-mount/find-clipping.js';
import { clamp, toRadians } from '../../../src/model/units.js';
import { MOUNTS, chairImu, toImuLog } from '../../support/chair-imu.js';

describe('findClipping', () => {
  it.each([245, 286.7, 500])('finds the readings that stuck at %d deg/s', (limit) => {
    const rows = chairImu({ sensor: 'right', mount: MOUNTS.rightHub, hertz: 104 });
    const stuck = rows.filter(({ gyro }) => gyro[2] <= -limit).length;
    const clipped = rows.map((row) => ({ ...row, gyro: row.gyro.map((rate) => clamp(rate, -limit, limit)) }));
    const found = findClipping(toImuLog(clipped).gyro);
    expect(found.limit).toBeCloseTo(toRadians(limit), 6);
    expect(found.readings / stuck).toBeGreaterThanOrEqual(1);
    expect(found.readings / stuck).toBeLessThan(1.2);
  });

  it("finds a plateau that a device's calibration has made uneven", () => {
    const rows = chairImu({ sensor: 'left' }).map((row) => {
      const [x, y, z] = row.gyro;
      return { ...row, gyro: [x, Math.min(y, 500) + 0.005 * z, z] };
    });
    expect(findClipping(toImuLog(rows).gyro).limit / toRadians(500)).toBeCloseTo(1, 2);
  });

  it('does not take a steady pivot for clipping', () => {
    const motion = (time) => ({ speed: 0, yawRate: Math.min(5, 8 * Math.sin(time)) });
    expect(findClipping(toImuLog(chairImu({ sensor: 'frame', motion })).gyro)).toBeUndefined();
  });

  it.each([13, 104, 833])('takes no smooth peak at %d Hz for clipping', (hertz) => {
    for (const sensor of ['frame', 'left', 'right']) {
      expect(findClipping(toImuLog(chairImu({ sensor, hertz })).gyro)).toBeUndefined();
    }
  });
});
