import { describe, expect, it } from 'vitest';
import { SelfTuningFilter } from '../../../src/math/filter/self-tuning-filter.js';
import { Random } from '../../../src/math/random.js';

const STEP = { reads: [0, 1], writes: [0], size: 1, evaluate: (s, out) => (out[0] = s[0] + 0.1 * s[1]) };
const POSITION = { reads: [0], size: 1, evaluate: (s, out) => (out[0] = s[0]) };

/** Follows a point whose velocity gains the variance `actual` in each step. */
function follow({ assumed, actual, steps, learning = true }) {
  const random = new Random(1);
  const filter = Object.assign(new SelfTuningFilter([0, 0], [1, 1]), { learning });
  const noise = filter.learnt({ level: assumed, lowest: 1e-3, highest: 1e3, doubt: 4 });
  let [position, velocity] = [0, 0];
  for (let step = 0; step < steps; step++) {
    position += 0.1 * velocity;
    velocity = random.normal(0.99 * velocity, Math.sqrt(actual));
    filter.predict(STEP);
    filter.scale(1, 0.99);
    filter.addLearntNoise(noise, 1, 1, 1);
    filter.expect(POSITION);
    const S = filter.transform.covariance[0] + 0.01;
    filter.correct((random.normal(position, 0.1) - filter.transform.mean[0]) / S, 1 / S);
  }
  return { filter, noise };
}

describe('SelfTuningFilter', () => {
  it.each([0.002, 0.05, 1])('finds a process noise of %f from a guess of 0.05', (actual) => {
    const { noise } = follow({ assumed: 0.05, actual, steps: 3000 });
    expect(Math.abs(Math.log(noise.level / actual))).toBeLessThan(0.25);
  });

  it('carries the derivatives that finite differences give', () => {
    const run = (factor) => follow({ assumed: 0.05 * factor, actual: 0.2, steps: 50, learning: false });
    const [base, above, below] = [run(1), run(Math.exp(1e-4)), run(Math.exp(-1e-4))];
    for (const i of [0, 1]) {
      expect(base.noise.dx[i]).toBeCloseTo((above.filter.x[i] - below.filter.x[i]) / 2e-4, 6);
      expect(base.noise.dP[2 * i + 1]).toBeCloseTo(
        (above.filter.covariance(i, 1) - below.filter.covariance(i, 1)) / 2e-4,
        6,
      );
    }
  });

  it('keeps a level within its bounds', () => {
    expect(follow({ assumed: 1e-6, actual: 1, steps: 500 }).noise.level).toBeCloseTo(1e-3, 9);
  });
});
