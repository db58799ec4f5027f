/** Monte Carlo checks: where the errors are as the model says, so must the stated sd be. */
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { expectNotMisleading } from '../support/accuracy.js';
import { HARDSHIPS } from '../support/hardships.js';
import { track } from '../support/scenarios.js';
import { errorsAgainst, errorsBetween } from '../support/tracked.js';

const HEIGHT = 1;
const anchorsAt = (...places) => places.map(([x, y, z], i) => ({ id: `A${i}`, x, y, z }));
const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1);

/** Ten rounds a second. Each anchor has a bias and a multipath error, and `extra` adds to a range. */
function lonely({ anchors, seconds, placeAt, seed, extra = () => 0 }) {
  const random = new Random(seed);
  const links = anchors.map(() => ({ bias: random.normal(0.05, 0.06), multipath: random.normal(0, 0.025) }));
  const truth = seeds(10 * seconds).map((step) => ({ athlete: '1', time: step / 10, ...placeAt(step / 10) }));
  const samples = truth.flatMap(({ athlete, time, x, y }, step) => {
    const before = truth[step - 1] ?? { x, y };
    const kept = Math.exp(-0.1 / 8 - Math.hypot(x - before.x, y - before.y) / 1.5);
    return anchors.map((anchor, i) => {
      const link = links[i];
      link.multipath = random.normal(kept * link.multipath, 0.025 * Math.sqrt(1 - kept * kept));
      const distance = Math.hypot(x - anchor.x, y - anchor.y, HEIGHT - anchor.z);
      const range = random.normal(distance + link.bias + link.multipath, 0.025) + extra(i, time, random);
      return { kind: 'range', time, athlete, anchor: anchor.id, range };
    });
  });
  const setup = { anchors, athletes: [{ id: '1', tag: { x: 0, y: 0, z: HEIGHT } }] };
  return { truth, at: (lag, method) => track(samples, { setup, lag, method }) };
}

describe('a tag that stops and goes, far from bunched anchors', () => {
  const anchors = anchorsAt([1, -1, 2], [-1, 0, 1.5], [0, -1, 0.5], [1, 1, 0.5]);
  /** Moves for four seconds in every eight. */
  function placeAt(time) {
    const share = Math.min(1, (time % 8) / 4);
    const way = Math.floor(time / 8) + (1 - Math.cos(Math.PI * share)) / 2;
    return { x: 30 + 3 * Math.cos(way), y: 3 * Math.sin(way) };
  }

  it.each([0, Infinity])('learns no calibration from its stops, at lag %f', (lag) => {
    const errors = seeds(12).map((seed) => {
      const { at, truth } = lonely({ anchors, seconds: 60, placeAt, seed });
      return errorsAgainst(at(lag), truth);
    });
    const overSd = rms(errors.map(({ rmseOverSd }) => rmseOverSd));
    expect(overSd).toBeGreaterThan(0.7);
    expect(overSd).toBeLessThan(1.4);
  });
});

describe('a tag that rests among four anchors', () => {
  const anchors = anchorsAt([0, 0, 2.5], [12, 0, 2.5], [12, 8, 2.5], [0, 8, 2.5]);

  it('puts a bias down to the anchor whose path is often blocked', () => {
    const errors = seeds(8).map((seed) => {
      const blocked = (time, random) => 0.35 + (time % 5 < 0.8 ? random.exponential(0.3) : 0);
      const extra = (i, time, random) => (i === seed % 4 ? blocked(time, random) : 0);
      const { at, truth } = lonely({ anchors, seconds: 40, placeAt: () => ({ x: 4, y: 3 }), seed, extra });
      return ['ranges', 'baseline'].map((method) => errorsAgainst(at(Infinity, method), truth).rmse);
    });
    expect(rms(errors.map(([own]) => own))).toBeLessThan(0.9 * rms(errors.map(([, baseline]) => baseline)));
  });
});

describe('a tag that is put down across the line of two anchors', () => {
  const anchors = anchorsAt([0, 0, 2], [10, 0, 2], [5, 9, 2]);

  it('is found there, although only the third anchor has changed', () => {
    const placeAt = (time) => ({ x: 5 + 3 * Math.sin(time / 3), y: time < 15 ? 1 : -1 });
    const errors = seeds(8).map((seed) => {
      const { at, truth } = lonely({ anchors, seconds: 40, placeAt, seed });
      return errorsBetween(at(0), truth, 20, 40).rmse;
    });
    expect(Math.max(...errors)).toBeLessThan(0.3);
  });
});

// In these seeds the first round of ranges puts the chair 5 to 25 m from where it is.
it.each([10, 15, 21])('learns no calibration from a bad start among bunched anchors (seed %i)', (seed) => {
  const { samples, setup, truth } = HARDSHIPS['bunched anchors'].play(seed);
  expectNotMisleading(errorsAgainst(track(samples, { setup, lag: 0 }), truth));
});
