import { readFileSync, readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/math/random.js';
import { toRadians } from '../../../src/model/units.js';
import { Body, STEP_RATE } from '../../../src/sources/simulator/body.js';
import { drive, metricsOf } from '../../support/drives.js';
import { dataPath, describeWith } from '../../support/needs.js';

const ripple = (hertz) => (t) => 2 - 0.25 * Math.cos(2 * Math.PI * hertz * t);

describe('pushes', () => {
  it.each([0.8, 1.5, 2.5])('counts a steady rhythm of %d a second', (hertz) => {
    const { pushes, pushFrequency } = metricsOf(drive({ seconds: 20, speed: ripple(hertz) }));
    expect(pushes).toBe(20 * hertz);
    expect(pushFrequency).toBeCloseTo(hertz, 1.7);
  });

  it('counts the strokes of a sprint, in which the speed never falls', () => {
    const speed = (t) => t - Math.sin(4 * Math.PI * t) / (4 * Math.PI);
    expect(metricsOf(drive({ seconds: 4, speed })).pushes).toBe(8);
  });

  it('leaves a pause out of the frequency', () => {
    const speed = (t) => ripple(1)(t > 5 && t < 15 ? 0 : t);
    expect(metricsOf(drive({ seconds: 20, speed }))).toMatchObject({
      pushes: 10,
      pushFrequency: expect.closeTo(1, 1),
    });
  });

  it('finds none in a noisy coast, in braking or in reverse', () => {
    const random = new Random(1);
    const coast = drive({ seconds: 30, speed: (t) => 3 - 0.08 * t + random.normal(0, 0.015) });
    const braking = drive({ seconds: 3, speed: (t) => Math.max(0, Math.min(3, 6 - 3 * t)) });
    const reverse = drive({ seconds: 10, speed: (t) => -ripple(1.5)(t) });
    expect([coast, braking, reverse].map((poses) => metricsOf(poses).pushes)).toEqual([0, 0, 0]);
  });

  it.each([1, 2, 3, 4])("counts a simulated athlete's strokes at %d m/s to within one", (wantedSpeed) => {
    const body = Object.assign(new Body(new Random(wantedSpeed)), { wantedSpeed });
    const states = Array.from({ length: 30 * STEP_RATE + 1 }, () => {
      body.remember();
      body.roll();
      return { speed: body.now.speed, force: body.acceleration };
    });
    const strokes = states.filter(
      ({ force }, i) => force > states[i - 1]?.force && force > states[i + 1]?.force,
    );
    const { pushes } = metricsOf(
      drive({ seconds: 29.9, speed: (t) => states[Math.round(t * STEP_RATE)].speed }),
    );
    expect(strokes.length).toBeGreaterThan(35);
    expect(Math.abs(pushes - strokes.length)).toBeLessThanOrEqual(1);
  });
});

describeWith(['data'], 'pushes of a real sports wheelchair', () => {
  /** The wheel's rate in rad/s at a time. */
  function wheel(side) {
    const folder = readdirSync(dataPath('devices/ngimu-wheelchair')).find((name) => name.includes(side));
    const lines = readFileSync(dataPath('devices/ngimu-wheelchair', folder, 'sensors.csv'), 'utf8').split(
      '\n',
    );
    const rows = lines.slice(1).map((line) => line.split(',').map(Number));
    return (time) => toRadians(rows.find(([at]) => at >= time)[2]);
  }

  it('finds its two pushes, and none in the coast-down after them, wherever the pose grid falls', () => {
    const [left, right] = [wheel('Left'), wheel('Right')];
    for (const offset of [0, 0.01, 0.02, 0.03, 0.04]) {
      const poses = drive({ seconds: 29 }).map((pose) => ({
        ...pose,
        speed: (0.32 * (left(pose.time + offset) + right(pose.time + offset))) / 2,
      }));
      expect(metricsOf(poses).pushes).toBe(2);
    }
  });
});
