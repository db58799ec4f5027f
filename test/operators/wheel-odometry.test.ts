import fc from 'fast-check';
import { from, map } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { hubSpacing } from '../../src/math/chair.js';
import { Diagnostics } from '../../src/runtime/diagnostics.js';
import { InputError } from '../../src/model/errors.js';
import { Random } from '../../src/math/random.js';
import { toRadians } from '../../src/model/units.js';
import { wheelOdometry } from '../../src/operators/wheel-odometry.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { marbles } from '../../src/testing.js';
import { itBehavesLikeAnOperator } from '../support/operator-basics.js';

const chair = { wheelRadius: 0.31, trackWidth: 0.8, camberDeg: 18 };
const athlete = { id: '4', chair };
const gyro = (sensor, time, rate) => ({ kind: 'gyro', athlete: '4', sensor, time, rate });
const ALL = ['frame', 'left', 'right'];

/** What the gyros read, from the contact points' speeds and the tilt of the axles. Each has its own rate and phase. */
function gyrosOf({ speed, yawRate, slip = () => 0, sensors = ALL, seconds = 4, shape = chair }) {
  const { wheelRadius, trackWidth, camberDeg } = shape;
  const reading = (sensor, time) => {
    if (sensor === 'frame') return yawRate(time);
    const side = sensor === 'left' ? -1 : 1;
    const spin = (speed(time) + (side * yawRate(time) * trackWidth) / 2 + slip(sensor, time)) / wheelRadius;
    return spin - side * yawRate(time) * Math.sin(toRadians(camberDeg));
  };
  return sensors
    .flatMap((sensor, i) => {
      const rate = 102 + 2.3 * i;
      return Array.from({ length: seconds * rate }, (_, k) => (k + i / 3) / rate).map((time) =>
        gyro(sensor, time, reading(sensor, time)),
      );
    })
    .sort((a, b) => a.time - b.time);
}

const odometryOf = (samples, options, who = athlete) =>
  collect(from(samples).pipe(wheelOdometry({ athlete: who })), options);
const integral = (odometry, field) =>
  odometry.slice(1).reduce((sum, now, i) => sum + now[field] * (now.time - odometry[i].time), 0);
const hump = (time, start, length) =>
  time > start && time < start + length ? Math.sin((Math.PI * (time - start)) / length) : 0;

describe('wheelOdometry', () => {
  itBehavesLikeAnOperator(wheelOdometry({ athlete }));

  it('emits with the gyro sample that ends a period, and passes other readings on', () => {
    // 2 m/s in a left turn of 180 deg/s.
    const [frame, left] = [toRadians(180), toRadians(193.02)];
    const tick = { kind: 'tick', time: 0.012 };
    const values = {
      f: gyro('frame', 0, frame),
      l: gyro('left', 0.01, left),
      t: tick,
      g: gyro('frame', 0.02, frame),
    };
    const odometry = {
      kind: 'odometry',
      athlete: '4',
      time: 0.02,
      speed: 2,
      yawRate: Math.PI,
      sensors: ['frame', 'left'],
      skid: 0,
    };
    marbles(
      ({ cold, expectObservable }) => {
        const source = cold('f-l-t-g-|', values);
        const expected = '   f---t-o-|';
        expectObservable(source.pipe(wheelOdometry({ athlete }))).toBe(expected, { ...values, o: odometry });
      },
      { decimals: 3 },
    );
    expect(hubSpacing(chair)).toBeCloseTo(0.6084, 4);
  });

  it('gives the true speed and yaw rate of any chair from any two gyros', async () => {
    const number = (min, max) => fc.double({ min, max, noNaN: true });
    const shapes = fc.record({
      wheelRadius: number(0.25, 0.36),
      trackWidth: number(0.65, 1),
      camberDeg: number(0, 24),
    });
    const sets = fc.constantFrom(ALL, ['frame', 'left'], ['frame', 'right'], ['left', 'right']);
    const property = fc.asyncProperty(
      shapes,
      sets,
      number(-2, 5),
      number(-6, 6),
      async (shape, sensors, speed, yawRate) => {
        const samples = gyrosOf({ speed: () => speed, yawRate: () => yawRate, sensors, shape, seconds: 1 });
        const last = (await odometryOf(samples, {}, { id: '4', chair: shape })).at(-1);
        expect(last.speed).toBeCloseTo(speed, 9);
        expect(last.yawRate).toBeCloseTo(yawRate, 9);
        expect(last.sensors).toEqual(sensors);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('adds up to the true distance and angle without delay', async () => {
    const odometry = await odometryOf(gyrosOf({ speed: (time) => time, yawRate: (time) => time }));
    const expected = (odometry.at(-1).time ** 2 - odometry[0].time ** 2) / 2;
    expect(integral(odometry, 'speed')).toBeCloseTo(expected, 2);
    expect(integral(odometry, 'yawRate')).toBeCloseTo(expected, 3);
  });

  it.each([
    ['left', -2.5],
    ['right', -2.5],
    ['left', 1],
  ])('follows the other wheel when the %s one slips by %f m/s', async (wheel, by) => {
    const slip = (sensor, time) => (sensor === wheel ? by * hump(time, 2, 0.4) : 0);
    const odometry = await odometryOf(gyrosOf({ speed: () => 3, yawRate: () => 0.5, slip }));
    // The plain mean would be off by a third of a metre, or an eighth.
    expect(
      Math.abs(integral(odometry, 'speed') - 3 * (odometry.at(-1).time - odometry[0].time)),
    ).toBeLessThan(0.02);
  });

  it('doubts a sharp change of speed that no second wheel can check, and no gentle one', async () => {
    const doubt = async (size) => {
      const slip = (_, time) => size * hump(time, 2, 0.4);
      return integral(
        await odometryOf(gyrosOf({ speed: () => 3, yawRate: () => 0, slip, sensors: ['frame', 'right'] })),
        'skid',
      );
    };
    // The slip loses 0.76 m.
    expect(await doubt(-3)).toBeGreaterThan(0.76);
    expect(await doubt(-3)).toBeLessThan(3 * 0.76);
    expect(await doubt(0.3)).toBe(0);
  });

  it('suggests the track width that fits the gyros', async () => {
    const diagnostics = new Diagnostics();
    await odometryOf(gyrosOf({ speed: () => 1, yawRate: () => 2, shape: { ...chair, trackWidth: 0.92 } }), {
      diagnostics,
    });
    expect(diagnostics.summary().diagnostics).toMatchObject([
      { code: 'chair-mismatch', count: 1, message: expect.stringContaining('0.92 m fits') },
    ]);
  });

  it('leaves a clipping gyro out, and warns of it', async () => {
    const random = new Random(1);
    const samples = gyrosOf({ speed: (time) => time, yawRate: () => 0 }).map((sample) => {
      const rate = sample.rate + random.normal(0, 0.02);
      return { ...sample, rate: sample.sensor === 'left' ? Math.min(rate, toRadians(500)) : rate };
    });
    const diagnostics = new Diagnostics();
    const last = (await odometryOf(samples, { diagnostics })).at(-1);
    expect(last.sensors).toEqual(['frame', 'right']);
    expect(last.speed).toBeCloseTo(last.time, 1);
    expect(diagnostics.summary().diagnostics).toMatchObject([
      { code: 'gyro-clipped', sensor: 'left', message: expect.stringContaining('500 deg/s') },
    ]);
  });

  it('leaves a gyro out while it is stuck at a rate below its highest', async () => {
    const random = new Random(1);
    const samples = gyrosOf({ speed: (time) => 4 - time / 2, yawRate: () => 0 }).map((sample) => {
      const stuck = sample.sensor === 'left' && sample.time > 2 && sample.time < 3;
      return { ...sample, rate: stuck ? 5 : sample.rate + random.normal(0, 0.02) };
    });
    const odometry = await odometryOf(samples);
    expect(odometry.find(({ time }) => time > 2.5)).toMatchObject({
      sensors: ['frame', 'right'],
      speed: expect.closeTo(2.75, 1),
    });
    expect(odometry.at(-1).sensors).toEqual(ALL);
  });

  it('goes on with the other two when a gyro falls silent, with what it learnt of a wrong track width', async () => {
    const samples = gyrosOf({
      speed: () => 1,
      yawRate: (time) => 2 * Math.sin(time),
      shape: { ...chair, trackWidth: 0.9 },
      seconds: 8,
    });
    const last = (await odometryOf(samples.filter(({ sensor, time }) => sensor !== 'frame' || time < 6))).at(
      -1,
    );
    expect(last.sensors).toEqual(['left', 'right']);
    expect(last.yawRate).toBeCloseTo(2 * Math.sin(last.time), 1);
  });

  it('counts an impossible rate, and refuses a wheel gyro without a chair', async () => {
    const summary = marbles(({ cold, expectObservable }) => {
      const values = { a: gyro('frame', 0, NaN), b: gyro('left', 0, 1e9) };
      expectObservable(
        cold('ab|', values).pipe(
          wheelOdometry({ athlete }),
          map(({ kind }) => kind),
        ),
      ).toBe('--|');
    });
    expect(summary.diagnostics.map(({ code }) => code)).toEqual(['impossible-rate', 'impossible-rate']);
    await expect(odometryOf([gyro('left', 0, 1)], {}, { id: '4' })).rejects.toThrow(InputError);
  });
});
