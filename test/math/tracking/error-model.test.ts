import { describe, expect, it } from 'vitest';
import { UwbErrorModel } from '../../../src/math/tracking/fusion/error-model.js';
import { NlosClassifier } from '../../../src/math/tracking/fusion/nlos-classifier.js';
import { Random } from '../../../src/math/random.js';
import { toRadians } from '../../../src/model/units.js';

describe('UwbErrorModel', () => {
  it.each([-0.2, 0, 0.15, 0.4, 0.8])(
    'moves the state like the numerical posterior at an innovation of %f m',
    (innovation) => {
      const [spread, chance] = [0.02, 0.4];
      const mixture = new UwbErrorModel();
      const { variance, nlosBias } = mixture;
      mixture.evaluate(innovation, spread, chance);

      // The posterior of the state's error, by summing over a grid of it and of the excess.
      const normal = (value, variance) =>
        Math.exp(-(value ** 2) / (2 * variance)) / Math.sqrt(2 * Math.PI * variance);
      let [total, first, second] = [0, 0, 0];
      for (let error = -1; error < 1; error += 0.005) {
        let likelihood = (1 - chance) * normal(innovation - error, variance);
        for (let excess = 0.0025; excess < 3; excess += 0.005) {
          const density = Math.exp(-excess / nlosBias) / nlosBias;
          likelihood += chance * density * normal(innovation - error - excess, variance) * 0.005;
        }
        const weight = likelihood * normal(error, spread);
        [total, first, second] = [total + weight, first + weight * error, second + weight * error ** 2];
      }
      // The mixture's rare noisy and wild cases, which the grid leaves out, make up the difference.
      expect(Math.abs(spread * mixture.score - first / total)).toBeLessThan(0.005);
      expect(
        Math.abs(spread - spread ** 2 * mixture.information - (second / total - (first / total) ** 2)),
      ).toBeLessThan(0.001);
    },
  );

  it.each([-900, -5, 30, 900])('all but ignores an innovation of %f m', (innovation) => {
    const mixture = new UwbErrorModel();
    mixture.evaluate(innovation, 0.01, 0.2);
    expect(Math.abs(mixture.score)).toBeLessThan(1e-6);
    expect(Math.abs(mixture.information)).toBeLessThan(1e-6);
  });

  it.each([
    [0.04, 0.3],
    [0.3, 1.5],
  ])('learns a noise of %f m and a mean excess of %f m', (noise, excess) => {
    const [random, mixture] = [new Random(2), new UwbErrorModel()];
    for (let i = 0; i < 8000; i++) {
      mixture.evaluate(
        random.normal(0, noise) + (random.chance(0.3) ? random.exponential(excess) : 0),
        0,
        0.3,
      );
    }
    expect(Math.sqrt(mixture.variance) / noise).toBeCloseTo(1, 0.7);
    // The noisy and wild cases claim the ends of the tail, so the excess comes out somewhat low.
    expect(Math.abs(mixture.nlosBias / excess - 1)).toBeLessThan(0.25);
  });
});

describe('NlosClassifier', () => {
  const trained = (tag, chanceAt) => {
    const [random, shadow] = [new Random(4), NlosClassifier.forTag(tag, 4)];
    for (let i = 0; i < 4000; i++) {
      const bearing = random.uniform(-Math.PI, Math.PI);
      shadow.learn(shadow.prior(i % 4, 0, bearing), random.chance(chanceAt(bearing)) ? 1 : 0);
    }
    return shadow;
  };

  it('expects the athlete in front of a tag on the backrest before any data', () => {
    const shadow = NlosClassifier.forTag({ x: -0.22, y: 0 }, 4);
    expect(shadow.prior(0, 0, 0)).toBeGreaterThan(3 * shadow.prior(0, 0, Math.PI));
  });

  it('learns a shadow wherever it is', () => {
    const shadow = trained({ x: 0, y: 0 }, (bearing) => (Math.abs(bearing - Math.PI / 2) < 0.6 ? 0.8 : 0.05));
    expect(shadow.prior(0, 0, toRadians(90))).toBeGreaterThan(0.55);
    expect(shadow.prior(0, 0, toRadians(-90))).toBeLessThan(0.12);
  });

  it('unlearns the body where there is none', () => {
    expect(trained({ x: -0.22, y: 0 }, () => 0.05).prior(0, 0, 0)).toBeLessThan(0.12);
  });
});
