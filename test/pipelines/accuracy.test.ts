import { describe, expect, it } from 'vitest';
import { loadTrial, measure, withoutLeftWheel } from '../../bench/accuracy.js';
import { toDegrees } from '../../src/model/units.js';
import { describeWith } from '../support/needs.js';
import { simulate, track } from '../support/scenarios.js';

const loaded = new Map();
const trial = (name) => loaded.get(name) ?? loaded.set(name, loadTrial(name)).get(name);

/** Measures a run that has to cover 97 % of the truth. `mm` is its RMSE. */
async function covered(data, options) {
  const result = await measure(await data, options);
  expect(result.coverage).toBeGreaterThanOrEqual(0.97);
  return { ...result, mm: 1000 * result.rmse };
}

function expectHonest({ inEllipse }) {
  expect(inEllipse).toBeGreaterThanOrEqual(0.9);
  expect(inEllipse).toBeLessThanOrEqual(0.99);
}

describeWith(['data'], 'the baseline on the public recordings', () => {
  it('gains with each stage on labyrinth', async () => {
    const uwb = await covered(trial('labyrinth'), { method: 'uwb' });
    const filtered = await covered(trial('labyrinth'), { method: 'baseline', lag: 0 });
    const smoothed = await covered(trial('labyrinth'), { method: 'baseline' });
    expect(uwb.mm).toBeLessThanOrEqual(190);
    expect(filtered.mm).toBeLessThan(uwb.mm);
    expect(smoothed.mm).toBeLessThan(Math.min(filtered.mm, 145));
  });

  it('tracks match to 165 mm and 3 degrees, and to 200 mm with one wheel', async () => {
    const { mm, headingRmse } = await covered(trial('match'), { method: 'baseline' });
    expect(mm).toBeLessThanOrEqual(165);
    expect(toDegrees(headingRmse)).toBeLessThanOrEqual(3);
    expect((await covered(trial('match').then(withoutLeftWheel), { method: 'baseline' })).mm).toBeLessThan(
      200,
    );
  });
});

// The bounds are about a tenth above what is reached, so that a loss of accuracy shows.
describeWith(['data'], 'the default tracker on the public recordings', () => {
  it.each([
    [0, 90],
    [1, 70],
    [Infinity, 50],
  ])('tracks match at lag %f to %i mm and 1.5 degrees, and knows how well', async (lag, bound) => {
    const result = await covered(trial('match'), { lag });
    expect(result.mm).toBeLessThanOrEqual(bound);
    expect(toDegrees(result.headingRmse)).toBeLessThanOrEqual(1.5);
    expectHonest(result);
  });

  it.each([
    [0, 95],
    [1, 75],
    [Infinity, 55],
  ])('tracks match without the left wheel at lag %f to %i mm', async (lag, bound) => {
    expect((await covered(trial('match').then(withoutLeftWheel), { lag })).mm).toBeLessThanOrEqual(bound);
  });

  it.each([
    ['labyrinth', 0, 55],
    ['labyrinth', 1, 50],
    ['labyrinth', Infinity, 36],
    ['plaza', 0, 380],
    ['plaza', 1, 365],
    ['plaza', Infinity, 228],
    ['trolley', Infinity, 65],
  ])('tracks %s at lag %f to %i mm', async (name, lag, bound) => {
    expect((await covered(trial(name), { lag })).mm).toBeLessThanOrEqual(bound);
  });

  describe.each(['hall-clear', 'hall-blocked'])('in %s', (name) => {
    it.each([0, 1, Infinity])(
      'keeps the runner within 2 m of the hall and under 9 m/s at lag %f',
      async (lag) => {
        const { setup, samples } = await trial(name);
        const poses = track(samples, { setup, lag });
        expect(poses.length).toBeGreaterThan(900);
        for (const { x, y, speed, heading } of poses) {
          expect(Math.max(-x, x - 20, -y, y - 40)).toBeLessThan(2);
          expect(speed).toBeLessThan(9);
          expect(heading).toBeUndefined();
        }
        const steps = poses
          .slice(1)
          .map(
            (pose, i) => Math.hypot(pose.x - poses[i].x, pose.y - poses[i].y) / (pose.time - poses[i].time),
          );
        // A filter's corrections are jumps, so only smoothed tracks are judged by their steps, once settled.
        if (lag > 0) expect(Math.max(...steps.slice(lag === Infinity ? 0 : 5 * 20))).toBeLessThan(9);
      },
    );
  });

  it('leaves the hole in hall-clear', async () => {
    const { setup, samples } = await trial('hall-clear');
    const longestStep = (values) => Math.max(...values.slice(1).map(({ time }, i) => time - values[i].time));
    expect(longestStep(samples)).toBeGreaterThan(39);
    expect(longestStep(track(samples, { setup }))).toBeGreaterThan(longestStep(samples) - 1.1);
  });
});

describe('the default tracker on our simulator', () => {
  const match = simulate({ athletes: 10 });

  it.each([0, 1, Infinity])(
    'is twice as accurate as the baseline at lag %f, and knows how well it does',
    async (lag) => {
      const result = await covered(match, { lag });
      expect(result.mm).toBeLessThan((await covered(match, { lag, method: 'baseline' })).mm / 2);
      expectHonest(result);
    },
  );

  const ring = (count) =>
    Array.from({ length: count }, (_, i) => {
      const angle = (2 * Math.PI * i) / count + 0.3;
      return { id: `B${i}`, x: 14 + 24 * Math.cos(angle), y: 7.5 + 16 * Math.sin(angle), z: 2.5 };
    });

  it.each([
    ['three times the noise', { noise: 3 }, 200],
    ['no noise', { noise: 0 }, 15],
    ['slow sensors', { rangeRate: 2, gyroRate: 26 }, 90],
    ['fast sensors', { rangeRate: 25, gyroRate: 400 }, 50],
    ['three anchors', { court: 'basketball', anchors: ring(3) }, 110],
    ['twenty anchors', { court: 'basketball', anchors: ring(20), rangeRate: 2 }, 60],
    [
      'anchors along one side',
      { court: 'basketball', anchors: [0, 9, 19, 28].map((x) => ({ id: `S${x}`, x, y: -2, z: 2.5 })) },
      90,
    ],
  ])('needs no tuning for %s', async (_, options, bound) => {
    expect((await covered(simulate({ athletes: 2, seconds: 60, seed: 3, ...options }), {})).mm).toBeLessThan(
      bound,
    );
  });
});
