/** test/sweeps/hardships.sweep.ts has more hardships and seeds. */
import { describe, expect, it } from 'vitest';
import { expectHonest } from '../support/accuracy.js';
import { itEndures } from '../support/hardships.js';
import { simulate } from '../support/scenarios.js';
import { errorsAgainst, trackWithSummary } from '../support/tracked.js';

describe('the tracker', () => {
  itEndures(
    [1],
    [
      'a bench behind the anchors',
      'a long rest before the first push',
      'a tag that rises by a metre',
      'a tenth of the ranges grossly short',
      'bunched anchors',
    ],
  );
});

describe.each([
  ['three gyros', {}],
  ['IMUs on the frame and a wheel', { imus: ['frame', 'right'] }],
])('with %s, hard stops on locked wheels', (_, kit) => {
  const times = [10, 15, 20, 25, 30, 35];
  const stopping = (wheels) =>
    simulate(
      { seconds: 40, seed: 8, ...kit },
      { incidents: times.map((time) => ({ kind: 'hard-stop', athlete: '4', time, wheels })) },
    );

  it.each([0, Infinity])('are not learnt as a calibration at lag %f', async (lag) => {
    const [locked, gripping] = await Promise.all(
      ['sliding', 'gripping'].map(async (wheels) => {
        const { setup, samples, truth } = stopping(wheels);
        const { poses, calibrations } = await trackWithSummary(samples, { setup, lag });
        return { ...calibrations[0], errors: errorsAgainst(poses, truth) };
      }),
    );
    expect(Math.abs(locked.wheelScale - gripping.wheelScale)).toBeLessThan(0.004);
    expect(Math.abs(locked.rangeScale - gripping.rangeScale)).toBeLessThan(0.004);
    locked.anchors.forEach(({ bias }, i) =>
      expect(Math.abs(bias - gripping.anchors[i].bias)).toBeLessThan(0.05),
    );
    expect(locked.errors.rmse).toBeLessThan(0.12);
    expectHonest(locked.errors);
  });
});
