import { take } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { mean, median, rms } from '../../../src/math/statistics.js';
import { distanceOutside, playingArea } from '../../../src/model/area.js';
import { InputError } from '../../../src/model/errors.js';
import { toDegrees } from '../../../src/model/units.js';
import { collect } from '../../../src/pipelines/run-pipeline.js';
import { simulateMatch } from '../../../src/sources/simulator/index.js';
import { largest, motionOf, odometryOf, play, rangeErrors } from './played.js';

describe('the game', () => {
  const game = play({ seconds: 400, gyros: [] });
  const motion = game.setup.athletes.flatMap(({ id }) => motionOf(game.trackOf(id)));
  const share = (test) => motion.filter(test).length / motion.length;

  it('has the speeds and turns of wheelchair basketball', () => {
    const forward = motion.map(({ speed }) => speed).filter((speed) => speed > 0.02);
    expect(mean(forward)).toBeCloseTo(1.7, 0);
    expect(largest(forward)).toBeCloseTo(4.9, 0);
    expect(toDegrees(largest(motion.map(({ yawRate }) => yawRate))) / 100).toBeCloseTo(3.8, 0);
    expect(share(({ speed }) => speed < -0.1)).toBeGreaterThan(0.05);
    expect(share(({ speed }) => speed > 2.5)).toBeGreaterThan(0.1);
    expect(share(({ speed, yawRate }) => Math.abs(speed) + Math.abs(yawRate) < 0.02)).toBeGreaterThan(0.03);
    expect(share(({ speed, yawRate }) => Math.abs(speed) < 0.3 && Math.abs(yawRate) > 2)).toBeGreaterThan(
      0.02,
    );
  });

  it('takes every athlete to both ends, again and again', () => {
    for (const { id } of game.setup.athletes) {
      const ends = game.trackOf(id).flatMap(({ x }) => (Math.abs(x - 14) > 6 ? [x > 14] : []));
      expect(ends.filter((end, i) => end !== ends[i - 1]).length).toBeGreaterThan(12);
    }
  });

  it('pushes in strokes, one to three a second', () => {
    const isFastPeak = ({ speed }, i) =>
      speed > 2 && speed > motion[i - 1].speed && speed >= motion[i + 1]?.speed;
    const perSecond = (20 * share(isFastPeak)) / share(({ speed }) => speed > 2);
    expect(perSecond).toBeGreaterThan(1);
    expect(perSecond).toBeLessThan(3);
  });

  const room = [
    { id: 'a', x: -5, y: 100, z: 2 },
    { id: 'b', x: 4, y: 100, z: 2 },
    { id: 'c', x: 0, y: 106, z: 1 },
  ];
  it.each([
    ['basketball', { seed: 2 }],
    ['rugby', { court: 'rugby', athletes: 8 }],
    ['tennis', { court: 'tennis', athletes: 4 }],
    ['a small room', { anchors: room }],
  ])('keeps the chairs inside the lines and out of each other in %s', (_, options) => {
    const { setup, truth } = play({ ...options, seconds: 200, gyros: [] });
    const count = setup.athletes.length;
    const gaps = truth.map((a, i) =>
      Math.min(...truth.slice(i - (i % count), i).map((b) => Math.hypot(a.x - b.x, a.y - b.y))),
    );
    expect(largest(truth.map((point) => distanceOutside(playingArea(setup), point)))).toBe(0);
    expect(gaps.filter((gap) => gap < 0.65)).toEqual([]);
  });

  it('keeps tennis players on their own side of the net', () => {
    const { trackOf } = play({ court: 'tennis', athletes: 2, gyros: [] });
    expect(trackOf('4').every(({ x }) => x < 23.77 / 2)).toBe(true);
    expect(trackOf('5').every(({ x }) => x > 23.77 / 2)).toBe(true);
  });
});

describe('perfect sensors', () => {
  const match = play({ athletes: 4, seconds: 40, noise: 0, rangeRate: 5, gyroRate: 200 });

  it.each(['4', '7'])('give gyro rates that integrate to the truth of athlete %s', (id) => {
    const track = match.trackOf(id);
    let { x, y, heading } = track[0];
    for (const { speed, yawRate, time } of odometryOf(match, id)) {
      if (time > track.at(-1).time) break;
      x += (speed * Math.cos(heading + yawRate / 400)) / 200;
      y += (speed * Math.sin(heading + yawRate / 400)) / 200;
      heading += yawRate / 200;
    }
    expect(Math.hypot(x - track.at(-1).x, y - track.at(-1).y)).toBeLessThan(0.15);
    expect(Math.cos(heading - track.at(-1).heading)).toBeGreaterThan(Math.cos(0.02));
  });

  it('give wheel rates that differ by the yaw rate times the hub spacing', () => {
    expect(rms(odometryOf(match, '4').map(({ disagreement }) => disagreement))).toBeLessThan(0.02);
  });

  it('range from the tag to one anchor after another, at the given rate', () => {
    const errors = rangeErrors(match, '5');
    expect(largest(errors.map(({ error }) => error))).toBeLessThan(0.006);
    expect(errors.slice(0, 5).map(({ anchor }) => anchor)).toEqual(['A1', 'A2', 'A3', 'A4', 'A1']);
    expect(largest(errors.slice(1).map(({ time }, i) => time - errors[i].time - 0.05))).toBeLessThan(2e-4);
  });
});

describe('real sensors', () => {
  const match = play({ athletes: 1, seconds: 600 });
  const errors = rangeErrors(match, '4');
  const errorsWhere = (test) => errors.filter(test).map(({ error }) => error);

  it('read long where the athlete hides the anchor', () => {
    const ahead = mean(errorsWhere(({ bearing }) => Math.abs(bearing) < 0.5));
    expect(ahead - mean(errorsWhere(({ bearing }) => Math.abs(bearing) > 2))).toBeCloseTo(0.23, 1);
  });

  it('scatter with the logarithm of the distance on clear paths', () => {
    const clear = errors.filter(({ bearing, anchor }) => Math.abs(bearing) > 1.5 && anchor === 'A1');
    const spread = (test) => {
      const sorted = clear.filter(test).toSorted((a, b) => a.error - b.error);
      return sorted[Math.floor(sorted.length * 0.5)].error - sorted[Math.floor(sorted.length * 0.16)].error;
    };
    expect(spread(({ range }) => range > 25) / Math.log(30)).toBeCloseTo(0.03, 2);
    expect(spread(({ range }) => range < 12)).toBeLessThan(spread(({ range }) => range > 25));
  });

  it('lose single ranges, and fall silent now and then', () => {
    const steps = errors.slice(1).map(({ time }, i) => time - errors[i].time);
    expect(steps.filter((step) => step > 0.05 && step < 0.1).length).toBeGreaterThan(200);
    expect(steps.filter((step) => step > 0.3).length).toBeGreaterThan(4);
    expect(largest(steps)).toBeLessThan(3);
  });

  it('read metres short now and then', () => {
    expect(errorsWhere(({ error }) => error < -1).length / errors.length).toBeCloseTo(0.001, 3);
  });

  it('skid so far that a second of dead reckoning can be 1.8 m off, as in real drills', () => {
    const game = play({ seconds: 61 });
    const speedIn = (rows, second, rate) =>
      mean(rows.slice(rate * second, rate * (second + 1)).map(({ speed }) => speed));
    const drifts = game.setup.athletes.flatMap(({ id }) => {
      const [odometry, motion] = [odometryOf(game, id), motionOf(game.trackOf(id))];
      return Array.from(
        { length: 60 },
        (_, second) => speedIn(odometry, second, 100) - speedIn(motion, second, 20),
      );
    });
    expect(largest(drifts)).toBeGreaterThan(1.8);
    expect(rms(drifts)).toBeGreaterThan(0.1);
    expect(rms(drifts)).toBeLessThan(0.3);
  });

  it('have gyro biases and wheel scales that differ from chair to chair', () => {
    const [real, perfect] = [1, 0].map((noise) => play({ seconds: 30, noise }));
    const totals = (played, field) =>
      played.setup.athletes.map(({ id }) => mean(odometryOf(played, id).map((row) => row[field])));
    const biases = totals(real, 'yawRate').map((rate, i) => rate - totals(perfect, 'yawRate')[i]);
    const scales = real.setup.athletes.map(({ id }) => {
      const exact = odometryOf(perfect, id);
      return median(
        odometryOf(real, id).flatMap(({ speed }, i) =>
          exact[i].speed > 1 ? speed / exact[i].speed - 1 : [],
        ),
      );
    });
    expect(toDegrees(rms(biases))).toBeGreaterThan(0.2);
    expect(toDegrees(rms(biases))).toBeLessThan(1);
    expect(rms(scales) * 100).toBeCloseTo(1.2, 0);
  });
});

describe('simulateMatch', () => {
  it('gives every subscription the same samples, in time order and up to the last second', async () => {
    const { samples } = simulateMatch({ athletes: 3, seconds: 2.13, gyroRate: 52 });
    const first = await collect(samples);
    expect(await collect(samples)).toEqual(first);
    expect(first).toEqual(first.toSorted((a, b) => a.time - b.time));
    expect(first.at(-1).time).toBeCloseTo(2.12, 1);
    expect(first.at(-1).time).toBeLessThan(2.13);
  });

  it('plays the same game whatever the sensors, and another with another seed', async () => {
    const { truth } = play({ athletes: 4, seconds: 30, noise: 3, gyros: ['left'], rangeRate: 2 });
    expect(await collect(simulateMatch({ athletes: 4, seconds: 30 }).truth)).toEqual(truth);
    expect(play({ athletes: 4, seconds: 1, seed: 2 }).truth[0]).not.toEqual(truth[0]);
  });

  it('has only the gyros that are asked for', () => {
    const { samples } = play({ seconds: 1, gyros: ['right', 'frame'] });
    expect(new Set(samples.map(({ sensor }) => sensor))).toEqual(new Set(['frame', 'right', undefined]));
  });

  it('lets a given squad play, and makes up what is missing', () => {
    const tag = { x: 0.1, y: 0, z: 1 };
    const { setup, samples } = play({ seconds: 1, squad: [{ id: 'ann', tag }, { id: 'bo' }] });
    expect(setup.athletes).toMatchObject([{ id: 'ann', tag, chair: {} }, { id: 'bo' }]);
    expect(new Set(samples.map(({ athlete }) => athlete))).toEqual(new Set(['ann', 'bo']));
  });

  it('makes an endless match as it is read', async () => {
    expect(await collect(simulateMatch({ seconds: Infinity }).samples.pipe(take(5000)))).toHaveLength(5000);
  });

  it.each([
    [{ athletes: 11 }, 'from 1 to 10, not 11'],
    [{ seconds: NaN }, 'seconds'],
    [{ seed: 0.5 }, 'seed'],
    [{ gyroRate: 0 }, 'gyroRate'],
    [{ rangeRate: 1e9 }, 'at most 2000'],
    [{ noise: -1 }, 'noise'],
    [{ court: 'squash' }, 'basketball, rugby, tennis'],
    [{ gyros: ['rear'] }, 'frame, left, right'],
    [{ anchors: [] }, 'too little room'],
  ])('refuses %o', (options, message) => {
    expect(() => simulateMatch(options)).toThrow(InputError);
    expect(() => simulateMatch(options)).toThrow(message);
  });
});
