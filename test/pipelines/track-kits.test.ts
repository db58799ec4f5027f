/** One tracker for every kit: it uses the sensors that are there, and its status says which. */
import { describe, expect, it } from 'vitest';
import { mean } from '../../src/math/statistics.js';
import { toDegrees } from '../../src/model/units.js';
import { motionOf } from '../sources/simulator/played.js';
import { expectHonest } from '../support/accuracy.js';
import { simulate, track } from '../support/scenarios.js';
import {
  between,
  commonestStatus,
  errorsAgainst,
  errorsBetween,
  ofAthlete,
  sdOf,
} from '../support/tracked.js';

const MATCHES = {
  gyros: simulate({ seconds: 50, seed: 2 }),
  IMUs: simulate({ seconds: 50, seed: 2, imus: ['frame', 'right'] }),
};
const WHEELS = ['left', 'right'];
const isFrom = (sensors) => (sample) => sensors.includes(sample.sensor ?? 'tag');

describe('with a tag', () => {
  it.each([
    ['gyros', ['frame', 'right'], 'ranges+wheels'],
    ['gyros', ['frame'], 'ranges+gyro'],
    ['IMUs', ['frame', 'right'], 'ranges+imu+wheels'],
    ['IMUs', ['frame'], 'ranges+imu'],
    ['IMUs', ['right'], 'ranges+wheels'],
  ])('and %s on %j, poses have a heading and the status %s', (kind, sensors, status) => {
    const { setup, samples, truth } = MATCHES[kind];
    const poses = track(samples.filter(isFrom(['tag', ...sensors])), { setup });
    const errors = errorsAgainst(poses, truth);
    expect(commonestStatus(poses)).toBe(status);
    expect(poses.filter(({ heading }) => heading !== undefined).length / poses.length).toBeGreaterThan(0.9);
    expect(toDegrees(errors.headingRmse)).toBeLessThan(3);
    expect(errors.rmse).toBeLessThan(0.12);
    expectHonest(errors);
  });

  it('each athlete is tracked with the kit that they have', () => {
    const { setup, samples } = simulate({ athletes: 3, seconds: 15, seed: 2, imus: ['frame', 'right'] });
    const kits = { 4: ['tag', 'frame', 'right'], 5: ['tag', 'frame'], 6: ['tag'] };
    const poses = track(
      samples.filter((sample) => isFrom(kits[sample.athlete])(sample)),
      { setup },
    );
    expect(['4', '5', '6'].map((id) => commonestStatus(ofAthlete(poses, id)))).toEqual([
      'ranges+imu+wheels',
      'ranges+imu',
      'ranges',
    ]);
  });
});

describe.each([0, Infinity])('at lag %f, the tracker steps down and up again', (lag) => {
  it.each([
    ['gyros', WHEELS, 'ranges+wheels', 'ranges+gyro'],
    ['gyros', ['frame', ...WHEELS], 'ranges+wheels', 'ranges'],
    ['IMUs', WHEELS, 'ranges+imu+wheels', 'ranges+imu'],
    ['IMUs', ['frame'], 'ranges+imu+wheels', 'ranges+wheels'],
    ['IMUs', ['frame', ...WHEELS], 'ranges+imu+wheels', 'ranges'],
    ['IMUs', ['tag'], 'ranges+imu+wheels', 'imu+wheels'],
  ])('with %s, when %j fall silent for 12 s: from %s to %s', (kind, silent, usual, reduced) => {
    const { setup, samples, truth } = MATCHES[kind];
    const isLost = (sample) => isFrom(silent)(sample) && sample.time >= 22 && sample.time < 34;
    const poses = track(
      samples.filter((sample) => !isLost(sample)),
      { setup, lag },
    );
    expect(commonestStatus(between(poses, 17, 22))).toBe(usual);
    expect(commonestStatus(between(poses, 23, 34))).toBe(reduced);
    expect(between(poses, 23, 34).map(({ status }) => status)).not.toContain(usual);
    expect(commonestStatus(between(poses, 35, 40))).toBe(usual);
    expect(errorsBetween(poses, truth, 40, 50).rmse).toBeLessThan(0.15);
    expectHonest(errorsAgainst(poses, truth));
  });
});

describe.each([
  ['gyros', ['frame', ...WHEELS], 0],
  ['gyros', ['frame', ...WHEELS], Infinity],
  ['IMUs', ['frame', 'right'], 0],
  ['IMUs', ['frame', 'right'], Infinity],
  ['IMUs', ['right'], Infinity],
])('without UWB, with %s on %j at lag %f', (kind, sensors, lag) => {
  const { setup, samples, truth } = MATCHES[kind];
  const reckon = () => track(samples.filter(isFrom(sensors)), { setup: { ...setup, anchors: [] }, lag });

  it('poses are dead-reckoned from the origin, with the right speed and a growing sd', () => {
    const poses = reckon();
    expect.soft(new Set(poses.map(({ status }) => status))).toEqual(new Set(['dead-reckoned']));
    expect(poses.length).toBeGreaterThan(0.9 * truth.length);
    expect(Math.hypot(poses[0].x, poses[0].y)).toBeLessThan(0.2);

    // An error of the heading matters less near the start, so the sd also falls for a while as the chair comes back.
    const meanSd = (start, end) => mean(between(poses, start, end).map(sdOf));
    expect(meanSd(5, 15)).toBeGreaterThan(meanSd(0, 5));
    expect(meanSd(25, 50)).toBeGreaterThan(2 * meanSd(0, 5));

    // How far the chair is from its start does not depend on which way it faced there.
    const start = truth.find(({ time }) => time >= poses[0].time);
    const [end, last] = [truth.find(({ time }) => time >= poses.at(-1).time), poses.at(-1)];
    expect(Math.abs(Math.hypot(last.x, last.y) - Math.hypot(end.x - start.x, end.y - start.y))).toBeLessThan(
      3 * sdOf(last),
    );

    const travelled = (moves) => moves.reduce((sum, { speed }) => sum + Math.abs(speed) / 20, 0);
    expect(
      Math.abs(travelled(poses) / travelled(motionOf(between(truth, start.time, Infinity))) - 1),
    ).toBeLessThan(0.05);
    expect(errorsAgainst(poses, truth).speedRmse).toBeLessThan(0.18);
  });
});
