import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Odometer } from '../../../src/math/distance/odometer.js';
import { Random } from '../../../src/math/random.js';
import { drive, positionsOnly, steps } from '../../support/drives.js';

function measure(poses, options) {
  const odometer = new Odometer(options);
  for (const pose of poses) odometer.add(pose);
  odometer.flush();
  return odometer;
}

/** Adds the error of fixes at 7.5 Hz, which is interpolated between them as on the pose grid. */
function jittered(poses, sd, seed = 1) {
  const random = new Random(seed);
  const errors = poses.map(() => ({ x: random.normal(0, sd), y: random.normal(0, sd) }));
  return positionsOnly(poses).map((pose) => {
    const [i, part] = [Math.floor(pose.time * 7.5), (pose.time * 7.5) % 1];
    const error = (axis) => errors[i][axis] * (1 - part) + errors[i + 1][axis] * part;
    return { ...pose, x: pose.x + error('x'), y: pose.y + error('y') };
  });
}

describe.each([
  ['with wheel data', (poses) => poses],
  ['from positions alone', positionsOnly],
])('Odometer %s', (_, as) => {
  it.each([1, 5, 20, 100])('measures a straight run at %d poses a second', (rate) => {
    const { distance, topSpeed } = measure(as(drive({ seconds: 10, speed: 2, rate })));
    expect(distance).toBeCloseTo(20, 6);
    expect(topSpeed).toBeCloseTo(2, 6);
  });

  it('measures a circle, in Unix time', () => {
    const { distance, topSpeed } = measure(as(drive({ seconds: 60, speed: 2, yawRate: 0.4, start: 1.8e9 })));
    expect(distance / 120).toBeCloseTo(1, 1.7);
    expect(topSpeed / 2).toBeCloseTo(1, 1.7);
  });

  it('counts reversing as distance', () => {
    const poses = drive({ seconds: 20, speed: (t) => 2 * Math.sin((Math.PI * t) / 10) });
    expect(measure(as(poses)).distance / (80 / Math.PI)).toBeCloseTo(1, 1.2);
  });

  it('adds up a crawl', () => {
    expect(measure(as(drive({ seconds: 100, speed: 0.1 }))).distance).toBeGreaterThan(9.6);
  });

  it('adds nothing for a gap, and bridges a pause within maxGap', () => {
    const poses = as(drive({ seconds: 20, speed: 2 })).filter(({ time }) => time <= 5 || time >= 8);
    expect(measure(poses).distance).toBeCloseTo(34, 6);
    expect(measure(poses, { maxGap: 3 }).distance).toBeCloseTo(40, 6);
  });

  it('counts predicted poses between measured ones, but not those that lead into a gap', () => {
    const poses = as(drive({ seconds: 20, speed: 2 }));
    const guessed = poses.map((pose) =>
      pose.time > 5 && pose.time < 8 ? { ...pose, status: 'predicted' } : pose,
    );
    expect(measure(guessed).distance).toBeCloseTo(40, 6);
    expect(measure(guessed.filter(({ time }) => time <= 6 || time >= 8)).distance).toBeCloseTo(34, 6);
  });

  it('does not travel along a jump of the position', () => {
    const poses = as(drive({ seconds: 20, speed: 2 })).map((pose) => ({
      ...pose,
      y: pose.time > 10 ? 8 : 0,
    }));
    expect(measure(poses).distance).toBeCloseTo(39.9, 6);
    expect(measure(poses).topSpeed).toBeCloseTo(2, 6);
  });

  it('carries on when time starts again', () => {
    const poses = as(drive({ seconds: 5, speed: 2 }));
    expect(measure([...poses, ...poses]).distance).toBeCloseTo(20, 6);
  });
});

describe('Odometer', () => {
  it('adds nothing for noise on the wheels at rest, however the position wanders', () => {
    const random = new Random(1);
    const poses = drive({ seconds: 600 }).map((pose) => ({
      ...pose,
      x: random.normal(0, 0.1),
      speed: random.normal(0, 0.04),
    }));
    expect(measure(poses)).toMatchObject({ distance: 0, topSpeed: 0 });
  });

  it.each([0.02, 0.1, 0.3, 0.5])('adds nothing for %d m of noise on positions at rest', (sd) => {
    for (let seed = 1; seed <= 5; seed++)
      expect(measure(jittered(drive({ seconds: 300 }), sd, seed))).toMatchObject({
        distance: 0,
        topSpeed: 0,
      });
  });

  it('adds nothing for a stray fix at rest', () => {
    const poses = jittered(drive({ seconds: 30 }), 0.1);
    for (const [i, off] of [1, 2, 1].entries()) poses[300 + i].x += off;
    expect(measure(poses).distance).toBe(0);
  });

  it('takes no speed from two fixes between gaps', () => {
    expect(measure(positionsOnly(drive({ seconds: 0.05, speed: 9 })))).toMatchObject({
      distance: 0,
      topSpeed: 0,
    });
  });

  it('finds the distance under noisy positions', () => {
    const poses = drive({ seconds: 120, speed: steps([30, 0], [60, 3]), yawRate: 0.3 });
    const { distance, topSpeed } = measure(jittered(poses, 0.15));
    expect(distance / 180).toBeCloseTo(1, 1.3);
    expect(topSpeed).toBeLessThan(3.7);
  });

  it('takes neither distance nor top speed from a spinning wheel', () => {
    const spin = (time) => Math.max(0, 1 - Math.abs(time - 5) / 0.3);
    const poses = drive({ seconds: 10, speed: 4 }).map((pose) => ({
      ...pose,
      speed: 4 + 0.6 * spin(pose.time),
    }));
    expect(measure(poses).distance).toBeCloseTo(40, 6);
    expect(measure(poses).topSpeed).toBeLessThan(4.3);
  });

  describe('with a burst from 4 to 5 m/s for half a second', () => {
    const burst = steps([5, 4], [0.5, 5], [5, 4]);
    /** The track follows the wheel, and is then drawn back by `metres` within 0.2 s. */
    const drawnBack = (metres, sd) =>
      drive({ seconds: 10, speed: burst }).map((pose) => ({
        ...pose,
        x: pose.x - metres * Math.min(1, Math.max(0, (pose.time - 5.5) / 0.2)),
        sdX: sd,
        sdY: sd,
      }));

    it('takes it for a spin when the track is drawn back afterwards', () => {
      expect(measure(drawnBack(0.5, 0.05)).topSpeed).toBeCloseTo(4, 1);
    });

    it('keeps the distance current while the speed waits for its check', () => {
      const odometer = new Odometer();
      for (const pose of drawnBack(0, 0.05)) odometer.add(pose);
      expect(odometer.distance).toBeCloseTo(40.5, 1);
    });

    it('believes it when the track bears it out', () => {
      expect(measure(drawnBack(0, 0.05)).topSpeed).toBeCloseTo(5, 1);
    });

    it('believes it when the positions are too uncertain to tell', () => {
      expect(measure(drawnBack(0.5, 0.4)).topSpeed).toBeCloseTo(5, 1);
    });
  });

  it('takes no top speed from a glitch that no chair could follow', () => {
    expect(measure(drive({ seconds: 10, speed: steps([5, 1], [0.1, 9], [5, 1]) })).topSpeed).toBeLessThan(2);
  });

  it('goes by the wheels in a live track, which zigzags', () => {
    const poses = drive({ seconds: 10, speed: 1 }).map((pose, i) => ({
      ...pose,
      stage: 'live',
      y: (i % 2) / 20,
    }));
    expect(measure(poses).distance).toBeCloseTo(10, 6);
  });

  it('keeps the distance when the wheels drop out for a while', () => {
    const poses = drive({ seconds: 30, speed: 2 });
    const mixed = [...poses.slice(0, 200), ...positionsOnly(poses.slice(200, 400)), ...poses.slice(400)];
    expect(measure(mixed).distance).toBeCloseTo(60, 6);
  });

  it('gives every measured pose back once and in order, with strides that add up to its distance', () => {
    const place = fc.double({ min: -3, max: 3, noNaN: true });
    const status = fc.constantFrom('ranges', 'ranges+wheels');
    const move = fc.record({ wait: fc.constantFrom(0, 0.05, 0.05, 0.4, 1, 3), x: place, y: place, status });
    const property = fc.property(fc.array(move, { maxLength: 60 }), (moves) => {
      let time = 0;
      const poses = moves.map(({ wait, ...pose }) => ({ ...pose, speed: pose.x, time: (time += wait) }));
      const strides = [];
      const odometer = new Odometer({}, (stride) => strides.push(stride));
      for (const pose of poses) odometer.add(pose);
      odometer.flush();
      expect(strides.map(({ pose }) => pose)).toEqual(poses);
      expect(strides.reduce((sum, { distance }) => sum + distance, 0)).toBeCloseTo(odometer.distance, 9);
      expect(odometer.topSpeed).toBeLessThan(100);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('refuses a threshold that is not above zero', () => {
    expect(() => new Odometer({ restRadius: 0 })).toThrow('restRadius must be a number above zero, not 0.');
  });
});
