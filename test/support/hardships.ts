/** Simulated matches that are as hard as the worst real recordings. Each takes a seed. */
import { expect, it } from 'vitest';
import { expectHonest, expectNotMisleading } from './accuracy.js';
import { simulate, track } from './scenarios.js';
import { errorsAgainst } from './tracked.js';

const athlete = '4';

/** The bench is behind the line of the only two anchors that are heard there, so its mirror image is on the court. */
const benched = (options) => (seed) =>
  simulate(
    { seed, seconds: 75, ...options },
    {
      incidents: [{ kind: 'rest', athlete, time: 10, duration: 50, at: { x: 14, y: -4 } }],
      radio: { heardOffCourt: ['A1', 'A2'] },
    },
  );

const resting = (time, options) => (seed) =>
  simulate(
    { seed, seconds: 110, ...options },
    { incidents: [{ kind: 'rest', athlete, time, duration: 80 }] },
  );

const withRadio = (radio, options) => (seed) => simulate({ seed, seconds: 45, ...options }, { radio });

/** Four anchors within 2 m of each other, beyond one end of the court. */
const BUNCHED = [
  { id: 'A1', x: -2, y: 8.4, z: 2 },
  { id: 'A2', x: -2, y: 6.6, z: 2 },
  { id: 'A3', x: -2, y: 6.6, z: 0.5 },
  { id: 'A4', x: -3.8, y: 8.4, z: 0.5 },
];
const bunched = (options) => withRadio({}, { court: 'basketball', anchors: BUNCHED, ...options });

const TAG_ALONE = { gyros: [] };

/** `mm` bounds the RMSE at lag 0 and at full lag. A `vague` track may leave poses out or overstate its sd. */
export const HARDSHIPS = {
  'a bench behind the anchors': { play: benched(), mm: [200, 120] },
  'a bench behind the anchors, with a tag alone': { play: benched(TAG_ALONE), vague: true },
  'a long rest before the first push': { play: resting(0) },
  'a long rest in mid-play': { play: resting(15), mm: [200, 120] },
  'a long rest, with a tag alone': { play: resting(15, TAG_ALONE) },
  'a tag that rises by a metre': { play: withRadio({ tagRise: 1 }), mm: [200, 120] },
  'a tag alone that rises by a metre': { play: withRadio({ tagRise: 1 }, TAG_ALONE) },
  'a tenth of the ranges grossly short': { play: withRadio({ shortShare: 0.1 }), mm: [200, 120] },
  'a tenth of the ranges grossly short, with a tag alone': {
    play: withRadio({ shortShare: 0.1 }, TAG_ALONE),
  },
  'bunched anchors': { play: bunched() },
  'bunched anchors, with a tag alone': { play: bunched(TAG_ALONE) },
};

/** Declares a test for each hardship. The errors are taken over all seeds together, as over a recording's athletes. */
export function itEndures(seeds, names = Object.keys(HARDSHIPS)) {
  it.each(names)('is honest about %s, and smooths without harm', (name) => {
    const { play, mm = [], vague } = HARDSHIPS[name];
    const matches = seeds.map(play);
    const pooled = (pointsOf) =>
      matches.flatMap((match, i) => pointsOf(match).map((point) => ({ ...point, athlete: `${i}` })));
    const truth = pooled((match) => match.truth);
    const [live, full] = [0, Infinity].map((lag) =>
      errorsAgainst(
        pooled(({ samples, setup }) => track(samples, { setup, lag })),
        truth,
      ),
    );
    [live, full].forEach((errors, i) => {
      (vague ? expectNotMisleading : expectHonest)(errors);
      if (mm[i]) expect.soft(1000 * errors.rmse, 'mm').toBeLessThan(mm[i]);
    });
    // Where the side cannot be known, the two lags leave out different poses, and the error is that of a guess.
    if (!vague) expect(full.rmse, 'smoothed').toBeLessThanOrEqual(1.05 * live.rmse);
  });
}
