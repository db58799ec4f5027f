import { describe, expect, it } from 'vitest';
import { frameSign } from '../../../src/math/gyro-mount/frame-sign.js';
import { chairImu, playing } from '../../support/chair-imu.js';

function rates(sensor, { sign = 1, clock = 0, ...options } = {}) {
  const rows = chairImu({ sensor, seconds: 120, hertz: 26, ...options });
  return { time: rows.map(({ time }) => time + clock), value: rows.map(({ rate }) => sign * rate) };
}

describe('frameSign', () => {
  const left = rates('left', { from: 7.3, clock: 5000 });
  const right = rates('right', { from: -11.1, clock: 80 });

  it.each([1, -1])('finds sign %d from either wheel or both, each on its own clock', (sign) => {
    const frame = rates('frame', { sign });
    expect([
      frameSign({ frame, left, right }),
      frameSign({ frame, left }),
      frameSign({ frame, right }),
    ]).toEqual([sign, sign, sign]);
  });

  it('does not guess without wheels, without turns, or when the wheels contradict each other', () => {
    const motion = (time) => ({ ...playing(time), yawRate: 0 });
    expect(frameSign({ frame: rates('frame') })).toBe(0);
    expect(frameSign({ frame: rates('frame', { motion }), left })).toBe(0);
    expect(frameSign({ frame: rates('frame'), left, right: left })).toBe(0);
  });
});
