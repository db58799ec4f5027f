import { describe, expect, it } from 'vitest';
import { mean, rms } from '../../../src/math/statistics.js';
import { play } from './played.js';

const imus = ['frame', 'left', 'right'];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) =>
  [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const unit = (a) => a.map((value) => value / Math.hypot(...a));
const rateOf = ({ gx, gy, gz }) => [gx, gy, gz];
const forceOf = ({ ax, ay, az }) => [ax, ay, az];
const own = (match, sensor) => match.samples.filter((sample) => sample.sensor === sensor);

/** Strapdown integration from rest, in a level frame of unknown heading: the velocity at each sample. */
function strapdown(samples) {
  const up = unit(forceOf(samples[0]));
  const east = unit(cross(up, [0.6, 0.48, 0.64]));
  let world = [east, cross(up, east), up];
  let velocity = [0, 0, 0];
  return samples.slice(1).map((sample, i) => {
    const dt = sample.time - samples[i].time;
    const turn = rateOf(sample).map((rate, k) => (-dt * (rate + rateOf(samples[i])[k])) / 2);
    world = world.map((axis) => {
      const once = cross(turn, axis);
      const twice = cross(turn, once);
      return unit(axis.map((value, k) => value + once[k] + twice[k] / 2));
    });
    velocity = velocity.map(
      (value, k) => value + dt * (dot(world[k], forceOf(sample)) - (k === 2 ? 9.81 : 0)),
    );
    return { time: sample.time, velocity };
  });
}

describe('simulated IMUs', () => {
  it.each(imus)('on the %s integrate to the true motion, and to rest when the chair stops', (sensor) => {
    const match = play(
      { athletes: 1, seconds: 12, noise: 0, imus: [sensor], gyroRate: 2000, seed: 3 },
      {
        incidents: [
          { kind: 'shove', athlete: '4', time: 3 },
          { kind: 'hard-stop', athlete: '4', time: 5 },
          { kind: 'rest', athlete: '4', time: 9 },
        ],
      },
    );
    const velocities = strapdown(own(match, sensor));
    const track = match.trackOf('4');
    const travelled = [0, 1, 2].map((k) => 12 * mean(velocities.map(({ velocity }) => velocity[k])));
    const side = { frame: 0, left: 0.33, right: -0.33 }[sensor];
    const [start, end] = [track[0], track.at(-1)].map(({ x, y, heading }) => [
      x - side * Math.sin(heading),
      y + side * Math.cos(heading),
    ]);
    const moved = Math.hypot(end[0] - start[0], end[1] - start[1]);
    expect(moved).toBeGreaterThan(3);
    expect(Math.abs(Math.hypot(...travelled) - moved)).toBeLessThan(0.25);
    expect(Math.hypot(...velocities.at(-1).velocity)).toBeLessThan(0.05);
  });

  it('are strapped on with any face up, a little askew', () => {
    const { samples } = play({ seconds: 0.01, noise: 0, imus: ['frame'] });
    const ups = samples.filter(({ kind }) => kind === 'imu').map((sample) => unit(forceOf(sample)));
    const nearest = ups.map((up) => Math.max(...up.map(Math.abs)));
    expect(new Set(ups.map((up) => up.map((value) => Math.round(value)).join())).size).toBeGreaterThan(3);
    expect(Math.min(...nearest)).toBeGreaterThan(0.98);
    expect(Math.min(...nearest)).toBeLessThan(0.9995);
  });

  it('shake as real ones do in motion, and hardly at rest', () => {
    const samples = own(
      play({ athletes: 1, seconds: 60, imus }, { starts: [{ athlete: '4', hold: 5 }] }),
      'frame',
    );
    const shaking = (part) =>
      rms(part.slice(2).map(({ ax }, i) => (ax - 2 * part[i + 1].ax + part[i].ax) / 6 ** 0.5));
    expect(shaking(samples.slice(0, 400))).toBeLessThan(0.05);
    expect(shaking(samples.slice(600))).toBeGreaterThan(1);
    expect(shaking(samples.slice(600))).toBeLessThan(2.5);
  });

  it('take the place of the gyros, unless those are asked for too', () => {
    const kinds = (options) =>
      new Set(
        play({ seconds: 0.1, ...options }).samples.flatMap(({ kind, sensor }) =>
          sensor ? `${sensor} ${kind}` : [],
        ),
      );
    expect(kinds({ imus: ['right'] })).toEqual(new Set(['right imu']));
    expect(kinds({ imus: ['frame'], gyros: ['frame', 'left'] })).toEqual(new Set(['frame imu', 'left gyro']));
  });
});
