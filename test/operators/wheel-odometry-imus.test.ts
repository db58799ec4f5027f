import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { from } from 'rxjs';
import { beforeAll, describe, expect, it } from 'vitest';
import { Vector } from '../../src/math/imu/vector.js';
import { Random } from '../../src/math/random.js';
import { mean, rms } from '../../src/math/statistics.js';
import { toDegrees, toRadians } from '../../src/model/units.js';
import { wheelOdometry } from '../../src/operators/wheel-odometry.js';
import { collect } from '../../src/pipelines/run-pipeline.js';
import { Diagnostics } from '../../src/runtime/diagnostics.js';
import { openRecording, recordingSource } from '../../src/sources/recording/index.js';
import { MOUNTS, chairImu, playing } from '../support/chair-imu.js';
import { dataPath, describeWith } from '../support/needs.js';

const chair = { wheelRadius: 0.31, trackWidth: 0.8, camberDeg: 18 };
const athlete = { id: '4', chair };

function toSample(sensor, { time, gyro, acceleration }) {
  const [[gx, gy, gz], [ax, ay, az]] = [gyro.map(toRadians), acceleration.map((g) => 9.81 * g)];
  return { kind: 'imu', time, athlete: '4', sensor, gx, gy, gz, ax, ay, az };
}

const imu = (sensor, options) =>
  chairImu({ sensor, seconds: 20, hertz: 200, ...options }).map((row) => toSample(sensor, row));
const inOrder = (...streams) => streams.flat().sort((a, b) => a.time - b.time);

/** The samples of a sensor that is turned on its mount, by a seeded rotation or the given one. */
function turned(samples, seed, { axis, angle } = {}) {
  const random = new Random(seed);
  axis ??= new Vector().set(random.normal(0, 1), random.normal(0, 1), random.normal(0, 1)).normalize();
  angle ??= random.uniform(1, Math.PI);
  const turn = (...parts) => new Vector().set(...parts).rotate(axis, Math.cos(angle), Math.sin(angle));
  return samples.map((s) => {
    const [g, a] = [turn(s.gx, s.gy, s.gz), turn(s.ax, s.ay, s.az)];
    return { ...s, gx: g.x, gy: g.y, gz: g.z, ax: a.x, ay: a.y, az: a.z };
  });
}

async function run(samples, who = athlete) {
  const diagnostics = new Diagnostics();
  const all = await collect(from(samples).pipe(wheelOdometry({ athlete: who })), { diagnostics });
  const [odometry, gyro, acceleration] = ['odometry', 'gyro', 'acceleration'].map((kind) =>
    all.filter((reading) => reading.kind === kind),
  );
  return {
    all,
    odometry,
    gyro,
    acceleration,
    codes: diagnostics.summary().diagnostics.map(({ code }) => code),
  };
}

/** The largest error of one field against the motion at the middle of each period. */
const worst = (readings, field, motion = playing, truth = field) =>
  Math.max(...readings.map((reading) => Math.abs(reading[field] - motion(reading.time - 0.01)[truth])));
const after = (time) => (reading) => reading.time > time;

/** At rest for a second, and then speeding up to `speed` while it weaves. */
const settingOff = (speed) => (time) => {
  const share = 1 - Math.exp(-(Math.max(0, time - 1) ** 2));
  return { speed: speed * share, yawRate: share * Math.sin(2 * time) };
};

describe('wheelOdometry with one IMU on a wheel', () => {
  it.each([1, 2, 3, 4, 5, 6])(
    'gives speed and yaw rate from a start in motion, however it is mounted (%d)',
    async (seed) => {
      const sensor = seed % 2 ? 'left' : 'right';
      const { odometry, codes } = await run(turned(imu(sensor, { from: 3 * seed, seed }), seed));
      expect(odometry[0].time - 3 * seed).toBeLessThan(2);
      expect(odometry.at(-1).sensors).toEqual([sensor]);
      expect(worst(odometry, 'speed')).toBeLessThan(0.15);
      expect(worst(odometry.filter(after(3 * seed + 8)), 'yawRate')).toBeLessThan(0.1);
      expect(codes).toEqual([]);
    },
  );

  it.each([2, -2])(
    'knows of rest at once, and of the direction within 0.4 m when it sets off at %d m/s',
    async (speed) => {
      const motion = settingOff(speed);
      const { odometry } = await run(turned(imu('right', { motion, seconds: 5 }), 1));
      expect(odometry[0]).toMatchObject({ time: 0, speed: expect.closeTo(0, 2) });
      expect(worst(odometry, 'speed', motion)).toBeLessThan(0.1);
      expect(odometry.find((reading) => Math.abs(reading.speed) > 0.1).time).toBeLessThan(1.9);
    },
  );

  it('waits longer without camber, and is not misled by a short reverse', async () => {
    const flat = { ...chair, camberDeg: 0 };
    const motion = (time) => ({ speed: 1.5 * Math.tanh(time - 1.5), yawRate: 0 });
    const { odometry } = await run(turned(imu('left', { motion, chair: flat }), 2), { id: '4', chair: flat });
    expect(odometry.length).toBeGreaterThan(650);
    expect(worst(odometry, 'speed', motion)).toBeLessThan(0.1);
  });

  it('starts at once with a given mount', async () => {
    const mounts = { right: { outward: 'z' } };
    const { odometry, codes } = await run(imu('right', { mount: MOUNTS.rightHub, motion: settingOff(2) }), {
      ...athlete,
      mounts,
    });
    expect([odometry.length, codes]).toEqual([1000, []]);
    expect(worst(odometry, 'speed', settingOff(2))).toBeLessThan(0.05);
  });

  it.each(['-z', 'x'])('overrules a mount that is wrongly given as %s', async (outward) => {
    const samples = imu('right', { mount: MOUNTS.rightHub, motion: settingOff(2) });
    const { odometry, codes } = await run(samples, { ...athlete, mounts: { right: { outward } } });
    expect(codes).toEqual(['imu-not-as-given']);
    expect(odometry.length).toBeGreaterThan(900);
    expect(worst(odometry, 'speed', settingOff(2))).toBeLessThan(0.15);
  });

  it.each([Math.PI, Math.PI / 2, 0.6])('notices that it was turned by %f rad in a pause', async (angle) => {
    const motion = (time) => settingOff(2)(time < 25 ? time : time - 30);
    const second = turned(imu('left', { from: 30, motion }), 0, { axis: new Vector().set(1, 0, 0), angle });
    const { odometry, codes } = await run([...imu('left', { motion }), ...second]);
    expect(codes).toEqual(['imu-remounted']);
    expect(odometry.filter(after(33)).length).toBeGreaterThan(845);
    expect(worst(odometry, 'speed', motion)).toBeLessThan(0.15);
  });

  it('warns when it is labelled as the other wheel', async () => {
    const samples = imu('left', { motion: settingOff(3), hertz: 50 }).map((s) => ({ ...s, sensor: 'right' }));
    expect((await run(samples)).codes).toEqual(['imu-backwards']);
  });

  it('needs a chair', async () => {
    await expect(run(imu('left', { seconds: 1 }), { id: '4' })).rejects.toThrow(/left IMU.*needs a "chair"/);
  });
});

describe('wheelOdometry with an IMU on the frame', () => {
  const motion = settingOff(2);
  const level = (time) => {
    const { speed, yawRate } = motion(time);
    return { x: (motion(time + 0.01).speed - speed) / 0.01, y: speed * yawRate };
  };

  it('gives the acceleration just before the yaw rate, with x forward if that was given', async () => {
    const mounts = { frame: { up: '-z', forward: 'x' } };
    const { all, gyro, acceleration } = await run(imu('frame', { motion, mount: MOUNTS.upsideDown }), {
      id: '4',
      mounts,
    });
    expect(acceleration[0].time).toBeLessThan(1.5);
    for (const reading of acceleration) {
      expect(reading.aligned).toBe(true);
      expect(all[all.indexOf(reading) + 1]).toMatchObject({
        kind: 'gyro',
        sensor: 'frame',
        time: reading.time,
      });
    }
    expect(worst(gyro, 'rate', motion, 'yawRate')).toBeLessThan(0.02);
    for (const axis of ['x', 'y'])
      expect(rms(acceleration.map((a) => a[axis] - level(a.time - 0.01)[axis]))).toBeLessThan(0.1);
  });

  it.each([1, 2, 3, 4])(
    'keeps to one right-handed pair of level axes, however it is mounted (%d)',
    async (seed) => {
      const { acceleration } = await run(turned(imu('frame', { motion, seed }), seed));
      const pairs = acceleration.map((a) => [a, level(a.time - 0.01)]);
      const angle = Math.atan2(
        mean(pairs.map(([a, b]) => b.x * a.y - b.y * a.x)),
        mean(pairs.map(([a, b]) => b.x * a.x + b.y * a.y)),
      );
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      expect(acceleration.some(({ aligned }) => aligned)).toBe(false);
      expect(
        rms(pairs.map(([a, b]) => Math.hypot(a.x - cos * b.x + sin * b.y, a.y - sin * b.x - cos * b.y))),
      ).toBeLessThan(0.15);
    },
  );

  it('does not take a steady push on a smooth floor for a tilt', async () => {
    const samples = Array.from({ length: 250 }, (_, i) =>
      toSample('frame', { time: i / 50, gyro: [0, 0, 0], acceleration: [i < 50 ? 0 : 0.1, 0, 1] }),
    );
    expect((await run(samples)).acceleration.at(-1).x).toBeCloseTo(0.981, 1);
  });

  it('does not take a brief tilt for a push', async () => {
    const pitch = (time) => 0.07 * Math.exp(-(((time - 3) / 0.15) ** 2));
    const samples = Array.from({ length: 500 }, (_, i) => {
      const [time, angle] = [i / 100, pitch(i / 100)];
      const rate = toDegrees(pitch(time + 0.001) - pitch(time - 0.001)) / 0.002;
      return toSample('frame', {
        time,
        gyro: [0, rate, 0],
        acceleration: [-Math.sin(angle), 0, Math.cos(angle)],
      });
    });
    expect(Math.max(...(await run(samples)).acceleration.map(({ x }) => Math.abs(x)))).toBeLessThan(0.12);
  });

  it('has the same axes, and no warning, after the chair has lain on its side', async () => {
    const again = (time) => motion(time % 30);
    const lying = imu('frame', {
      from: 22,
      seconds: 6,
      motion: () => ({ speed: 0, yawRate: 0 }),
      mount: ([x, y, z]) => [z, y, -x],
    });
    const { acceleration, codes } = await run([
      ...imu('frame', { motion }),
      ...lying,
      ...imu('frame', { from: 30, motion: again }),
    ]);
    expect(codes).toEqual([]);
    expect(rms(acceleration.filter(after(33)).map(({ time, y }) => y - level(time - 30.01).y))).toBeLessThan(
      0.15,
    );
  });

  it('never gives the wrong sign when it is turned upside down in a pause', async () => {
    const samples = [...imu('frame'), ...imu('frame', { from: 30, mount: MOUNTS.upsideDown })];
    const { gyro, codes } = await run(samples);
    expect(codes).toEqual(['imu-remounted']);
    expect(gyro.filter(after(33)).length).toBeGreaterThan(845);
    expect(worst(gyro, 'rate', playing, 'yawRate')).toBeLessThan(0.15);
  });

  it('warns, and gives no acceleration, if the accelerations are in g', async () => {
    const samples = imu('frame', { seconds: 40, hertz: 50 }).map((s) => ({
      ...s,
      ax: s.ax / 9.81,
      ay: s.ay / 9.81,
      az: s.az / 9.81,
    }));
    expect(await run(samples)).toMatchObject({ acceleration: [], codes: ['imu-unusable'] });
  });

  it('refuses an impossible mount', () => {
    const mounts = { frame: { up: 'z', forward: '-z' } };
    expect(() => wheelOdometry({ athlete: { id: '4', mounts } })).toThrow(/right angles/);
  });
});

describe('wheelOdometry with several sensors', () => {
  it("takes the yaw rate from the wheels' IMUs while the frame's is silent, also in a skid", async () => {
    const skidding = (time) => ({
      ...playing(time),
      speed: playing(time).speed * (1 - Math.exp(-(((time - 12) / 0.3) ** 2))),
    });
    const frame = imu('frame').filter(({ time }) => time < 10 || time > 15);
    const { odometry, acceleration } = await run(
      inOrder(frame, imu('left'), imu('right', { motion: skidding })),
    );
    const sensorsAt = (time) => odometry.find(after(time)).sensors.join();
    expect([9, 12, 16].map(sensorsAt)).toEqual(['frame,left,right', 'left,right', 'frame,left,right']);
    expect(worst(odometry.filter(after(8)), 'yawRate')).toBeLessThan(0.15);
    expect(acceleration.filter(({ time }) => time > 10.05 && time < 15)).toEqual([]);
  });

  it('ignores the gyro stream of a sensor until its IMU stops', async () => {
    const frame = imu('frame', { seconds: 5 });
    const gyros = imu('frame', { seconds: 8 }).map(({ time }) => ({
      kind: 'gyro',
      time,
      athlete: '4',
      sensor: 'frame',
      rate: 7,
    }));
    const [both, alone] = [await run(inOrder(frame, gyros)), await run(frame)];
    expect(both.all.slice(0, alone.all.length)).toEqual(alone.all);
    expect(both.all.at(-1).rate).toBeCloseTo(7);
  });

  it('leaves out a wheel while an axis of its gyro clips', async () => {
    const right = imu('right').map((s) => ({ ...s, gy: Math.min(s.gy, toRadians(450)) }));
    const { odometry, codes } = await run(inOrder(imu('frame'), right));
    expect(codes).toEqual(['gyro-clipped']);
    expect(worst(odometry.filter(after(6)), 'speed')).toBeLessThan(0.15);
  });

  it('drops samples that no IMU can give, and is none the worse', async () => {
    const samples = imu('left', { seconds: 5 });
    const spoilt = samples.flatMap((s, i) =>
      i % 300 === 9 ? [s, { ...s, gx: NaN }, { ...s, az: 1e30 }] : [s],
    );
    expect(await run(spoilt)).toEqual({ ...(await run(samples)), codes: ['impossible-imu'] });
  });
});

describeWith(['data'], 'wheelOdometry on real wheelchairs', () => {
  /** The mean and RMS error, in deg/s, of one wheel's yaw rate against the frame's. */
  async function yawErrors(samples, sensor, who) {
    const own = (name) =>
      turned(
        samples.filter((sample) => sample.sensor === name),
        7,
      );
    const [wheel, frame] = [await run(own(sensor), who), await run(own('frame'), who)];
    expect([wheel.codes, frame.codes]).toEqual([[], []]);
    expect(wheel.odometry.length / frame.gyro.length).toBeGreaterThan(0.95);
    let at = 0;
    const errors = wheel.odometry.map(({ time, yawRate }) => {
      while (frame.gyro[at + 1]?.time < time + 0.01) at++;
      return toDegrees(yawRate - frame.gyro[at].rate);
    });
    return { bias: Math.abs(mean(errors)), rms: rms(errors) };
  }

  let drills, drillSamples;
  beforeAll(async () => {
    drills = await openRecording({ folder: dataPath('recordings', 'drills') });
    drillSamples = await collect(recordingSource({ recording: drills }));
  });

  it.each([0, 1, 2])(
    "gives the frame's yaw rate from one wheel in the drills of player %d",
    async (index) => {
      const who = drills.setup.athletes[index];
      const errors = await yawErrors(
        drillSamples.filter((s) => s.athlete === who.id),
        'right',
        who,
      );
      expect(errors.bias).toBeLessThan(0.2);
      expect(errors.rms).toBeLessThan(12);
    },
  );

  it.each(['left', 'right'])('gives it from an NGIMU on the %s wheel', async (side) => {
    const folder = dataPath('devices', 'ngimu-wheelchair');
    const samples = ['frame', side].flatMap((sensor) => {
      const name = readdirSync(folder).find((each) => each.toLowerCase().includes(sensor));
      const lines = readFileSync(join(folder, name, 'sensors.csv'), 'utf8')
        .trim()
        .split('\n')
        .slice(1);
      return lines.map((line) => {
        const [time, ...values] = line.split(',').map(Number);
        return toSample(sensor, { time, gyro: values.slice(0, 3), acceleration: values.slice(3, 6) });
      });
    });
    const errors = await yawErrors(samples, side, {
      id: '4',
      chair: { ...chair, wheelRadius: 0.32, trackWidth: 0.93 },
    });
    expect(errors.bias).toBeLessThan(0.1);
    expect(errors.rms).toBeLessThan(2);
  });
});
