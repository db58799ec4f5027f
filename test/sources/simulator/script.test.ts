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

  it('slides a chair to a hard stop while its wheels turn backward', () => {
    const { at, odometry } = scripted(3, { kind: 'hard-stop' });
    expect(at(1.9).x - at(1).x).toBeCloseTo(1.35, 0);
    expect(mean(during(odometry, 1.1, 1.8, 'speed'))).toBeCloseTo(-1, 2);
  });

  it('makes that stop as hard as real ones: backward within 0.1 s, and 1.8 m unseen within a second', () => {
    const { at, odometry } = scripted(3, { kind: 'hard-stop' });
    expect(mean(during(odometry, 0.95, 0.99, 'speed'))).toBeGreaterThan(2.7);
    expect(mean(during(odometry, 1.08, 1.1, 'speed'))).toBeLessThan(0);
    expect(at(2).x - at(1).x - sum(during(odometry, 1, 2, 'speed')) / 100).toBeGreaterThan(1.8);
  });

  it('makes the same stop on wheels that grip', () => {
    const { at, track, odometry } = scripted(3, { kind: 'hard-stop', wheels: 'gripping' });
    expect(track).toEqual(scripted(3, { kind: 'hard-stop' }).track);
    expect(sum(during(odometry, 1, 2, 'speed')) / 100).toBeCloseTo(at(2).x - at(1).x, 1);
  });

  it('keeps an athlete still for minutes, and then lets them play on', () => {
    const incidents = [{ kind: 'rest', athlete: '4', time: 5, duration: 180 }];
    const motion = motionOf(play({ athletes: 1, seconds: 195, gyros: [] }, { incidents }).trackOf('4'));
    expect(largest(during(motion, 10, 184.9, 'speed'))).toBeLessThan(1e-6);
    expect(largest(during(motion, 185, 195, 'speed'))).toBeGreaterThan(1);
  });

  it('sends an athlete to a bench behind the only anchors that are heard there, and back into play', () => {
    const bench = { x: 14, y: -3.5 };
    const match = play(
      { athletes: 1, seconds: 60, gyros: [] },
      {
        incidents: [{ kind: 'rest', athlete: '4', time: 5, duration: 35, at: bench }],
        radio: { heardOffCourt: ['A1', 'A2'] },
      },
    );
    const heard = (from, to) => new Set(during(match.samples, from, to, 'anchor'));
    const track = match.trackOf('4');
    expect(
      largest(track.slice(500, 800).map(({ x, y }) => Math.hypot(x - bench.x, y - bench.y))),
    ).toBeLessThan(0.35);
    expect(largest(during(motionOf(track), 25, 39, 'speed'))).toBeLessThan(1e-6);
    expect(heard(25, 40)).toEqual(new Set(['A1', 'A2']));
    expect(heard(55, 60).size).toBe(4);
  });

  const errorsWith = (radio) =>
    rangeErrors(play({ athletes: 1, seconds: 34, noise: 0, gyros: [] }, { radio }), '4');

  it('makes a share of the ranges grossly short', () => {
    const errors = errorsWith({ shortShare: 0.1 });
    expect(errors.filter(({ error }) => error < -0.5).length / errors.length).toBeCloseTo(0.1, 1);
  });

  it('raises and lowers a tag', () => {
    const errors = errorsWith({ tagRise: 1 });
    expect(mean(during(errors, 8, 9, 'error'))).toBeLessThan(-0.05);
    expect(largest(during(errors, 16.7, 17.3, 'error'))).toBeLessThan(0.01);
  });

  it('has an anchor copy the range before its own', () => {
    const errors = errorsWith({ copyingAnchor: 'A3' });
    const copies = errors.filter(({ range }, i) => range === errors[i - 1]?.range);
    expect(copies).toEqual(errors.filter(({ anchor }) => anchor === 'A3'));
  });
});
