/** What the tracker learns about anchors, alone and from other athletes. */
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { expectHonest } from '../support/accuracy.js';
import { ring, simulate, track } from '../support/scenarios.js';
import { errorsAgainst, ofAthlete, trackWithSummary, withRanges } from '../support/tracked.js';

describe('one anchor of six that copies the range before its own', () => {
  const options = { athletes: 2, seconds: 40, seed: 5, court: 'basketball', anchors: ring(6) };
  const { setup, samples, truth } = simulate(options, { radio: { copyingAnchor: 'B3' } });
  const others = samples.filter(({ anchor }) => anchor !== 'B3');
  const named = ({ diagnostics }) =>
    diagnostics.filter(({ code }) => code === 'anchor-copies').map(({ anchor }) => anchor);

  it.each([0, Infinity])('costs what losing it costs, and is named, at lag %f', async (lag) => {
    const copying = await trackWithSummary(samples, { setup, lag });
    const lost = await trackWithSummary(others, { setup, lag });
    const errors = errorsAgainst(copying.poses, truth);
    expect(errors.rmse).toBeLessThan(1.05 * errorsAgainst(lost.poses, truth).rmse);
    expectHonest(errors);
    expect(named(copying)).toEqual(['B3']);
    expect(named(lost)).toEqual([]);
  });
});

describe('at full lag', () => {
  // Nobody sees enough of the court in so short a time to learn the biases well alone.
  const match = simulate({ athletes: 6, seconds: 20, seed: 6 });
  const { setup, truth } = match;
  const biases = { A1: 0.15, A2: -0.1, A3: 0.1, A4: -0.15 };
  const samples = withRanges(match.samples, ({ anchor, range }) => range + biases[anchor]);

  it('athletes gain from what the others learn about the anchors', () => {
    const alone = setup.athletes.flatMap(({ id }) => track(ofAthlete(samples, id), { setup }));
    const together = errorsAgainst(track(samples, { setup }), truth);
    expect(together.rmse).toBeLessThan(0.9 * errorsAgainst(alone, truth).rmse);
    expectHonest(together);
  });

  const random = new Random(1);
  const sound = (values) => values.filter(({ athlete }) => athlete !== '4');
  let withoutIt;

  it.each([
    ['reads half a metre long to one anchor', ({ anchor, range }) => range + (anchor === 'A2' ? 0.5 : 0)],
    ['reads 5 % long', ({ range }) => 1.05 * range],
    ['gives garbage', () => random.uniform(1, 40)],
  ])('a tag that %s harms no other athlete', (_, spoil) => {
    const spoilt = withRanges(samples, (sample) => (sample.athlete === '4' ? spoil(sample) : sample.range));
    withoutIt ??= track(sound(samples), { setup });
    const poses = track(spoilt, { setup });
    for (const { id } of setup.athletes.slice(1)) {
      const own = ofAthlete(truth, id);
      expect(errorsAgainst(poses, own).rmse, id).toBeLessThan(1.05 * errorsAgainst(withoutIt, own).rmse);
    }
  });
});

it('learns a bias for each of 24 anchors', async () => {
  const anchors = ring(24);
  const match = simulate({ seconds: 60, seed: 3, noise: 0, court: 'basketball', anchors, rangeRate: 2 });
  const random = new Random(1);
  const biases = new Map(anchors.map(({ id }) => [id, random.uniform(-0.3, 0.3)]));
  const samples = withRanges(match.samples, ({ anchor, range }) =>
    random.normal(range + biases.get(anchor), 0.05),
  );
  const { poses, calibrations } = await trackWithSummary(samples, { setup: match.setup });
  const learnt = calibrations[0].anchors;
  expect(learnt.map(({ anchor }) => anchor).sort()).toEqual([...biases.keys()].sort());
  const misses = learnt.map(({ anchor, bias }) => bias - biases.get(anchor));
  expect(Math.max(...misses.map(Math.abs))).toBeLessThan(0.05);
  expect(errorsAgainst(poses, match.truth).rmse).toBeLessThan(0.06);
});

it('blames a second anchor of four after the first has come right again', () => {
  for (const seed of [1, 2, 3]) {
    const { setup, samples, truth } = simulate({ seed, seconds: 70, gyros: [] });
    const start = samples[0].time;
    const fault = (anchor, time) => {
      if (anchor === 'A1' && time > 10 && time < 30) return (time - 30) / 20;
      return anchor === 'A2' && time > 40 ? -1 : 0;
    };
    const faulty = withRanges(samples, ({ anchor, time, range }) => range + fault(anchor, time - start));
    const rmseOf = (ranges) => errorsAgainst(track(ranges, { setup }), truth).rmse;
    expect(rmseOf(faulty), `seed ${seed}`).toBeLessThan(1.2 * rmseOf(samples));
  }
});
