import { describe, expect, it } from 'vitest';
import {
  KITS,
  checkOf,
  checksOf,
  commonMistakes,
  expectRestored,
  kindsOf,
  play,
} from '../support/mistakes.js';

const seeds = (from, count) => Array.from({ length: count }, (_, i) => from + i);
const kits = Object.values(KITS);
const anchorsAt = (...places) => places.map(([x, y, z = 2.5], i) => ({ id: `A${i + 1}`, x, y, z }));
const SIX = anchorsAt([-2, -2], [14, -2], [30, -2], [30, 17], [14, 17], [-2, 17]);

/** Faults of radios and halls, none of which is a mistake in the set-up. */
const HARD = {
  'ranges that are 7 % long': [{}, {}, ({ range }) => range * 1.07],
  'ranges that are half a metre long': [{}, {}, ({ range }) => range + 0.5],
  'anchors with biases of their own': [
    {},
    {},
    ({ range, anchor }) => range + { A1: 0.35, A2: -0.1, A3: 0.3, A4: 0 }[anchor],
  ],
  'an anchor that is blocked throughout': [
    {},
    {},
    ({ range, anchor, time }) => range + (anchor === 'A2' ? 0.8 + 0.4 * Math.sin(time) : 0),
  ],
  'twice the noise': [{ noise: 2 }],
  'two rounds a second': [{ rangeRate: 2 }],
  'a tennis court': [{ court: 'tennis' }],
  'bunched anchors': [
    { court: 'basketball', anchors: anchorsAt([13, -3, 2], [15, -3, 0.5], [15, -1.5, 2], [13, -1.5, 0.5]) },
  ],
  'anchors along one wall': [
    { court: 'basketball', anchors: anchorsAt([0, -2], [9, -2.3], [19, -2], [28, -2.3]) },
  ],
  'three anchors': [{ court: 'basketball', anchors: anchorsAt([-2, -2], [30, -2], [14, 17]) }],
  'six anchors': [{ court: 'basketball', anchors: SIX }],
  'a tag that rises by a metre': [{}, { radio: { tagRise: 1, shortShare: 0.02 } }],
  'a bench behind the anchors': [
    {},
    {
      incidents: [{ kind: 'rest', athlete: '4', time: 15, at: { x: 14, y: -3.5 } }],
      radio: { heardOffCourt: ['A1', 'A2'] },
    },
  ],
  'hard stops, shoves and falls': [
    {},
    {
      incidents: seeds(0, 8).map((i) => ({
        kind: ['hard-stop', 'shove', 'hard-stop', 'fall'][i % 4],
        athlete: '4',
        time: 5 + 9 * i,
      })),
    },
  ],
};

describe('the check of a sound set-up', () => {
  it('finds nothing on 100 seeds, at the end or live', () => {
    const alarms = seeds(1001, 100).flatMap((seed) => {
      const match = play({ ...kits[seed % 4], seed, athletes: 1 + (seed % 3), seconds: 90, gyroRate: 25 });
      return [checkOf(match), ...checksOf(match, { live: true })]
        .flatMap(kindsOf)
        .map((kind) => `${seed}: ${kind}`);
    });
    expect(alarms).toEqual([]);
  });

  it.each(Object.entries(HARD))('finds nothing with %s', (_, [options, script, distort]) => {
    const alarms = seeds(2001, 3).flatMap((seed) => {
      const { setup, samples } = play(
        { ...kits[seed % 2], ...options, seed, seconds: 120, gyroRate: 25 },
        script,
      );
      const distorted = samples.map((each) =>
        distort && each.kind === 'range' ? { ...each, range: distort(each) } : each,
      );
      return checkOf({ setup, samples: distorted }).findings.map(({ message }) => `${seed}: ${message}`);
    });
    expect(alarms).toEqual([]);
  });
});

/** Expects the mistakes to be corrected exactly, or else to be named among causes that tie. Returns whether corrected. */
function isMended(sound, spoilers, label) {
  const spoilt = Object.values(spoilers).reduce((match, spoil) => spoil(match), sound);
  const check = checkOf(spoilt);
  if (check.findings.length > 0 && check.findings.every(({ fixable }) => fixable)) {
    expect
      .soft(
        () => expectRestored(sound, spoilt, check),
        `${label}: ${check.findings.map(({ message }) => message)}`,
      )
      .not.toThrow();
    return true;
  }
  for (const kind of Object.keys(spoilers)) expect.soft(kindsOf(check).join(), label).toContain(kind);
  return false;
}

function expectMostlyMended(results, title) {
  const mended = results.filter(Boolean).length;
  process.stderr.write(`${title}: ${mended} of ${results.length} corrected\n`);
  expect(mended / results.length).toBeGreaterThan(0.95);
}

describe('the check of a set-up with mistakes', () => {
  it.each(Object.entries(KITS))('corrects each common one with %s', (name, kit) => {
    const results = seeds(3001, 6).flatMap((seed) => {
      const sound = play({ ...kit, seed, athletes: 2 + (seed % 3), seconds: 90, gyroRate: 25 });
      return Object.entries(commonMistakes(seed)).map(([kind, spoil]) =>
        isMended(sound, { [kind]: spoil }, `${seed} ${kind}`),
      );
    });
    expectMostlyMended(results, name);
  });

  it('corrects each pair of them', () => {
    const results = seeds(4001, 2).flatMap((seed) => {
      const sound = play({ ...kits[seed % 2], seed, seconds: 120, gyroRate: 25 });
      const all = Object.entries(commonMistakes(seed));
      const pairs = all.flatMap((a, i) => all.slice(i + 1).map((b) => Object.fromEntries([a, b])));
      // A swap in a mirrored rectangle is another swap in the same rectangle turned round, which no data can show.
      return pairs
        .filter((pair) => !(pair['anchors-swapped'] && pair['layout-mirrored']))
        .map((pair) => isMended(sound, pair, `${seed} ${Object.keys(pair)}`));
    });
    expectMostlyMended(results, 'pairs');
  });

  it('names each common one within a minute of live play', () => {
    const times = seeds(5001, 4).flatMap((seed) => {
      const sound = play({ ...kits[seed % 4], seed, athletes: 4, gyroRate: 25 });
      return Object.entries(commonMistakes(seed)).map(([kind, spoil]) => {
        const first = checksOf(spoil(sound), { live: true })
          .slice(0, -1)
          .find((check) => kindsOf(check).join().includes(kind));
        expect.soft(first, `${seed} ${kind}`).toBeDefined();
        return first?.time;
      });
    });
    times.sort((a, b) => a - b);
    process.stderr.write(`live: median ${times[times.length >> 1]} s, latest ${times.at(-1)} s\n`);
  });
});
