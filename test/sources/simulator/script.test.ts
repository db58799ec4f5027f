import { describe, expect, it } from 'vitest';
import { mean, sum } from '../../../src/math/statistics.js';
import { wrapAngle } from '../../../src/model/units.js';
import { largest, motionOf, odometryOf, play, rangeErrors } from './played.js';

/** One athlete with perfect sensors, who starts along the court at a speed and meets an incident at 1 s. */
function scripted(speed, incident?) {
  const match = play(
    { athletes: 1, seconds: 16, noise: 0 },
    {
      starts: [{ athlete: '4', x: 10, y: 4, heading: 0, speed, hold: 3 }],
      incidents: incident ? [{ athlete: '4', time: 1, ...incident }] : [],
    },
  );
  const track = match.trackOf('4');
  return { match, track, at: (time) => track[time * 20], odometry: odometryOf(match, '4') };
}

const during = (rows, from, to, field) =>
  rows.filter(({ time }) => time >= from && time < to).map((row) => row[field]);

describe('a script', () => {
  it.each([0, 3, -1.2])('starts an athlete at a place and at %d m/s', (speed) => {
    const { at } = scripted(speed);
    expect(at(0)).toMatchObject({ x: 10, y: 4, heading: 0 });
    expect(at(2)).toMatchObject({ x: expect.closeTo(10 + 2 * speed, 0), y: 4, heading: 0 });
  });

  it('locks one wheel while the chair goes on', () => {
    const { track, odometry } = scripted(3, { kind: 'skid', wheels: 'left' });
    expect(track).toEqual(scripted(3).track);
    expect(largest(during(odometry, 1.2, 1.4, 'leftRim'))).toBeLessThan(0.01);
    expect(mean(during(odometry, 1.2, 1.4, 'rightRim'))).toBeCloseTo(3, 0);
    expect(largest(during(odometry, 1.65, 16, 'disagreement'))).toBeLessThan(0.15);
  });

  it('spins both wheels of a standing chair alike', () => {
    const { at, odometry } = scripted(0, { kind: 'skid', wheels: 'both' });
    expect(at(2).x).toBe(10);
    expect(sum(during(odometry, 0, 2, 'speed')) / 100).toBeGreaterThan(0.5);
    expect(largest(during(odometry, 0, 2, 'disagreement'))).toBeLessThan(0.15);
  });

  it.each([
    [undefined, 4.6],
    [-1, 3],
  ])('shoves a chair sideways by %s, unseen by its gyros', (distance, y) => {
    const { at, odometry } = scripted(2, { kind: 'shove', distance });
    expect(at(2).y).toBeCloseTo(y, 9);
    expect(odometry.slice(0, 250)).toEqual(scripted(2).odometry.slice(0, 250));
  });

  it('tips a chair over with spinning wheels and a low tag, and rights it at another heading', () => {
    const { match, at, track, odometry } = scripted(3, { kind: 'fall', turn: -2.5 });
    expect(Math.hypot(at(9).x - at(1.5).x, at(9).y - at(1.5).y)).toBe(0);
    expect(mean(during(odometry, 2, 6, 'leftRim'))).toBeGreaterThan(1);
    expect(mean(during(rangeErrors(match, '4'), 2, 6, 'error'))).toBeGreaterThan(0.03);
    expect(at(9).heading).toBeCloseTo(-2.5, 6);
    expect(largest(during(odometry, 0, 9, 'yawRate'))).toBe(0);
    expect(largest(during(motionOf(track), 9, 16, 'speed'))).toBeGreaterThan(1);
  });

  it.each([
    ['still', 0],
    ['spinning', 0.55],
  ])('carries a chair elsewhere with %s wheels, after which it plays on', (wheels, speed) => {
    const to = { x: 20, y: 12, heading: 2 };
    const { at, track, odometry } = scripted(2, { kind: 'carry', to, wheels });
    expect(
      Math.hypot(at(11).x - to.x, at(11).y - to.y) + Math.abs(wrapAngle(at(11).heading - 2)),
    ).toBeCloseTo(0);
    expect(mean(during(odometry, 2, 10, 'speed'))).toBeCloseTo(speed, 1);
    expect(sum(during(odometry, 0, 11, 'yawRate')) / 100).toBeCloseTo(2, 2);
    expect(largest(during(motionOf(track), 11, 16, 'speed'))).toBeGreaterThan(1);
    expect(largest(during(motionOf(track), 11, 16, 'sideways'))).toBeLessThan(0.03);
  });
});
