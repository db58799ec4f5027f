import { describe, expect, it } from 'vitest';
import { measure } from '../../bench/accuracy.js';
import { ring, simulate } from '../support/scenarios.js';

describe('the default tracker on our simulator', () => {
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
    const { rmse, coverage } = await measure(simulate({ athletes: 2, seconds: 60, seed: 3, ...options }), {});
    expect(coverage).toBeGreaterThanOrEqual(0.97);
    expect(1000 * rmse).toBeLessThan(bound);
  });
});
