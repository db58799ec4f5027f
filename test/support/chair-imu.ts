import { Random } from '../../src/math/random.js';

const CHAIR = { wheelRadius: 0.31, trackWidth: 0.8, camberDeg: 18 };

/** Mounts: each takes a vector from the nominal axes (x forward, y along the axle to the left, z up) to the sensor's. */
export const MOUNTS = {
  straight: ([x, y, z]) => [x, y, z],
  upsideDown: ([x, y, z]) => [x, -y, -z],
  /** Flat on a hub, with z along the axle to the left. */
  leftHub: ([x, y, z]) => [z, x, y],
  /** Flat on a hub, with z along the axle to the right. */
  rightHub: ([x, y, z]) => [x, z, -y],
  tilted: ([x, y, z]) => [x * Math.cos(0.5) + z * Math.sin(0.5), y, z * Math.cos(0.5) - x * Math.sin(0.5)],
};

/** Pushes, coasts, turns both ways and reverses now and then. It does not repeat. */
export const playing = (time) => ({
  speed: 1.3 + 1.5 * Math.sin(0.4 * time) * Math.cos(0.13 * time) + 0.15 * Math.sin(7 * time),
  yawRate: 2.2 * Math.sin(0.9 * time + 0.01 * time ** 2 + 3 * Math.sin(0.37 * time)) ** 3,
});

/**
 * What a three-axis sensor on a chair's frame or hub reads: rows of `{ time, gyro, acceleration }` in deg/s and g,
 * with `rate`, the deg/s that the tracker should be given.
 */
export function chairImu({ sensor, mount = MOUNTS.straight, motion = playing, chair = CHAIR, ...options }) {
  const { from = 0, seconds = 40, hertz = 50, seed = 1 } = options;
  const random = new Random(seed);
  const side = { frame: 0, left: 1, right: -1 }[sensor];
  const camber = (side * chair.camberDeg * Math.PI) / 180;
  let angle = 0;
  /** From the chair's axes to those of the leaning, turning wheel. */
  const toWheel = ([x, y, z]) => {
    const [axle, up] = [
      y * Math.cos(camber) + z * Math.sin(camber),
      z * Math.cos(camber) - y * Math.sin(camber),
    ];
    return [x * Math.cos(angle) - up * Math.sin(angle), axle, x * Math.sin(angle) + up * Math.cos(angle)];
  };
  return Array.from({ length: Math.round(seconds * hertz) }, (_, i) => {
    const time = from + i / hertz;
    const { speed, yawRate } = motion(time);
    const spin = side === 0 ? 0 : (speed - (side * yawRate * chair.trackWidth) / 2) / chair.wheelRadius;
    const turning = toWheel([0, 0, yawRate]);
    const gyro = [turning[0], turning[1] + spin, turning[2]].map((rate) => (rate * 180) / Math.PI);
    const push = (motion(time + 0.01).speed - speed) / 0.01;
    const acceleration = toWheel([push / 9.81, (speed * yawRate) / 9.81, 1]);
    angle += spin / hertz;
    return {
      time,
      rate: gyro[side === 0 ? 2 : 1],
      gyro: mount(gyro).map((rate) => rate + random.normal(0, 0.2)),
      acceleration: mount(acceleration).map((part) => part + random.normal(0, 0.01)),
    };
  });
}

/** Those rows as the readers give them. */
export function toImuLog(rows, { accelerometer = true } = {}) {
  const series = (used, key, scale) => ({
    time: used.map(({ time }) => time),
    ...Object.fromEntries(['x', 'y', 'z'].map((axis, i) => [axis, used.map((row) => row[key][i] * scale)])),
  });
  return {
    gyro: series(rows, 'gyro', Math.PI / 180),
    acceleration: series(accelerometer ? rows : [], 'acceleration', 1),
  };
}
