import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { findMount, findSensor } from '../../../src/math/gyro-mount/find-mount.js';
import { measureMotion } from '../../../src/math/gyro-mount/measure-motion.js';
import { Random } from '../../../src/math/random.js';
import { MOUNTS, chairImu, playing, toImuLog } from '../../support/chair-imu.js';

const motionOf = ({ accelerometer, ...options }) =>
  measureMotion(toImuLog(chairImu(options), { accelerometer }));

/** A turn about z, then about x, then about z again, which reaches every mounting. */
function anyMount([a, b, c]) {
  const turn = (angle, p, q) => [
    p * Math.cos(angle) - q * Math.sin(angle),
    p * Math.sin(angle) + q * Math.cos(angle),
  ];
  return ([x, y, z]) => {
    [x, y] = turn(a, x, y);
    [y, z] = turn(b, y, z);
    return [...turn(c, x, y), z];
  };
}

describe('findMount', () => {
  it('finds the place, axis and sign of a sensor however it is mounted', () => {
    const angles = fc.array(fc.double({ min: -3.2, max: 3.2, noNaN: true }), { minLength: 3, maxLength: 3 });
    const property = fc.property(fc.constantFrom('frame', 'left', 'right'), angles, (sensor, turns) => {
      const mount = anyMount(turns);
      const motion = motionOf({ sensor, mount, hertz: 25 });
      const [x, y, z] = mount(sensor === 'frame' ? [0, 0, 1] : [0, 1, 0]);
      const { axis } = findMount(motion, sensor);
      expect(axis.x * x + axis.y * y + axis.z * z).toBeGreaterThan(0.997);
      expect(findSensor(motion)).toBe(sensor);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it("gives the sensor's own axis exactly, with what told the sign", () => {
    expect(findMount(motionOf({ sensor: 'right', mount: MOUNTS.rightHub }), 'right')).toEqual({
      kind: 'found',
      axis: { x: 0, y: 0, z: -1 },
      evidence: ['rolling', 'camber'],
    });
  });

  it('is not misled by pivots, in which one wheel only rolls backward', () => {
    const motion = (time) => ({ speed: 0, yawRate: time < 2 ? 0 : 3 });
    expect(findMount(motionOf({ sensor: 'left', motion }), 'left')).toEqual({
      kind: 'found',
      axis: { x: 0, y: 1, z: 0 },
      evidence: ['camber'],
    });
    expect(findMount(motionOf({ sensor: 'left', motion, accelerometer: false }), 'left').kind).toBe(
      'unsigned',
    );
  });

  it('finds the axis of a frame that never turns from gravity', () => {
    const motion = (time) => ({ ...playing(time), yawRate: 0 });
    const { axis } = findMount(motionOf({ sensor: 'frame', mount: MOUNTS.upsideDown, motion }), 'frame');
    expect(axis).toEqual({ x: 0, y: 0, z: -1 });
  });

  it('leaves the sign open for a frame without accelerations, and for a wheel that shuttles without them', () => {
    const shuttle = (time) => ({ speed: 2 * Math.sin(time), yawRate: 0 });
    const frame = motionOf({ sensor: 'frame', accelerometer: false });
    expect(findMount(frame, 'frame').kind).toBe('unsigned');
    expect(findSensor(frame)).toBeUndefined();
    expect(findMount(motionOf({ sensor: 'left', motion: shuttle, accelerometer: false }), 'left').kind).toBe(
      'unsigned',
    );
  });

  it('notices a wheel that is given as the other one, or as the frame', () => {
    const motion = motionOf({ sensor: 'right' });
    expect(findMount(motion, 'left').kind).toBe('other-wheel');
    expect(findMount(motion, 'frame').kind).toBe('no-axis');
  });

  it('does not go by gravity for a frame that keeps turning about another axis', () => {
    const rows = chairImu({ sensor: 'frame' }).map((row) => ({ ...row, gyro: row.gyro.toReversed() }));
    expect(findMount(measureMotion(toImuLog(rows)), 'frame').kind).toBe('no-axis');
  });

  it('finds no axis in a sensor that tumbles, or in a wheel that stands still', () => {
    const random = new Random(3);
    const noise = (sd) => [0, 0, 0].map(() => random.normal(0, sd));
    const rows = chairImu({ sensor: 'frame' }).map(({ time }) => ({
      time,
      gyro: noise(200),
      acceleration: noise(1),
    }));
    const tumbling = measureMotion(toImuLog(rows));
    expect(['frame', 'left'].map((sensor) => findMount(tumbling, sensor).kind)).toEqual([
      'no-axis',
      'no-axis',
    ]);
    const still = motionOf({ sensor: 'left', motion: () => ({ speed: 0, yawRate: 0 }) });
    expect(findMount(still, 'left').kind).toBe('no-axis');
  });
});
