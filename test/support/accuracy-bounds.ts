/** What the tracker must reach on each recording and kit. Lists of three are for lag 0, a lag of 1 s and full lag. */
import { describe, expect, it } from 'vitest';
import { FULL, expectHonest, expectNotMisleading, measured } from './accuracy.js';

export const LAGS = [0, 1, FULL];
const ANY = undefined;

/**
 * `mm`, `degrees` and `speed` (m/s) are upper bounds of RMS errors. `heading` is the least share of poses with one.
 * `ellipse` asks that the 95 % ellipse holds 90 to 99 % of the truth. `baseline` is the largest ratio to that method's
 * RMSE. A `vague` row may leave poses out or overstate its sd, and an `unlocated` one has no place on the court.
 */
export const BOUNDS = {
  labyrinth: { mm: [55, 50, 36], baseline: 1.1 },
  plaza: { mm: [380, 365, 228], baseline: 1.1 },
  trolley: { mm: [ANY, ANY, 65], baseline: 1.1 },
  'outdoor-clear': { mm: [ANY, ANY, 650], baseline: 1.1 },
  'outdoor-blocked': { mm: [ANY, ANY, 700], baseline: 1.1 },
  'standing-blocked': { baseline: 1.1 },
  handheld: { baseline: 1.1 },
  drone: { baseline: 1.1 },
  waiting: { mm: [ANY, ANY, 35], baseline: 1.1 },
  'bunched-anchors': { baseline: 1.1 },
  bench: { mm: [200, ANY, 120], baseline: 1.1 },
  'bench:tag': { vague: true },
  match: { mm: [90, 70, 50], degrees: [1.5, 1.5, 1.5], ellipse: true, baseline: 1.1 },
  'match:no-left-wheel': { mm: [95, 75, 55], ellipse: true },
  'match:frame': { mm: [150, ANY, 85], degrees: [ANY, ANY, 1.5], heading: 0.9 },
  'match:tag': {},
  drills: { mm: [115, ANY, 62], speed: 0.14, baseline: 1.1 },
  // Short of the aim at lag 0: each of the many short trials starts in a new place, and needs 2 s to show a heading.
  'drills:frame': { liveHeading: 0.8, mm: [160, ANY, 90], heading: 0.9 },
  'drills:wheel': { mm: [160, ANY, 95], heading: 0.9 },
  'drills:tag': {},
  'drills:no-ranges': { speed: 0.18, unlocated: true },
  'drills-gyros': {},
  'drills-gyros:frame': {},
  simulator: { ellipse: true, baseline: 0.5 },
};

/** What version 1.0 published: for each method the RMSE in mm and the coverage, and the heading's error at full lag. */
export const RELEASE_1 = {
  labyrinth: {
    ranges: { mm: [48, 42, 32], coverage: 1 },
    baseline: { mm: [151, 140, 127], coverage: 1 },
    uwb: { mm: [171], coverage: 0.998 },
  },
  plaza: {
    ranges: { mm: [368, 349, 209], coverage: 0.992 },
    baseline: { mm: [3794, 3753, 3605], coverage: 0.942 },
    uwb: { mm: [3721], coverage: 0.282 },
  },
  trolley: {
    ranges: { mm: [64, 58, 58], coverage: 1 },
    baseline: { mm: [189, 184, 184], coverage: 1 },
    uwb: { mm: [187], coverage: 1 },
  },
  match: {
    ranges: { mm: [82, 64, 45], coverage: 1, degrees: 0.5 },
    baseline: { mm: [190, 154, 137], coverage: 1, degrees: 1.4 },
    uwb: { mm: [371], coverage: 0.991 },
  },
  'match:no-left-wheel': {
    ranges: { mm: [86, 67, 53], coverage: 1, degrees: 0.5 },
    baseline: { mm: [213, 165, 147], coverage: 1, degrees: 1.4 },
    uwb: { mm: [371], coverage: 0.991 },
  },
  // The simulator has been made harder since, which only the default method is expected to make up for.
  simulator: { ranges: { mm: [68, 59, 44], coverage: 1, degrees: 0.3 } },
};

export function itKeepsRelease1(row, lag, method) {
  const published = RELEASE_1[row]?.[method];
  const figure = published?.mm[LAGS.indexOf(lag)];
  if (figure === undefined) return;
  it(`stays within 5 % of the ${figure} mm of version 1.0, with the ${method} method at lag ${lag}`, async () => {
    const { mm, coverage, degrees } = await measured(row, lag, method);
    expect.soft(mm, 'mm').toBeLessThanOrEqual(1.05 * figure);
    expect.soft(coverage, 'coverage').toBeGreaterThanOrEqual(0.97 * published.coverage);
    // Degrees were published with one decimal.
    if (lag === FULL && published.degrees)
      expect.soft(degrees, 'degrees').toBeLessThanOrEqual(1.05 * (published.degrees + 0.05));
  });
}

function itHoldsAt(row, lag) {
  const { speed, ellipse, vague, unlocated, liveHeading } = BOUNDS[row];
  const heading = (lag === 0 && liveHeading) || BOUNDS[row].heading;
  const [mm, degrees] = ['mm', 'degrees'].map((key) => BOUNDS[row][key]?.[LAGS.indexOf(lag)]);
  const check = (wanted, title, assert) =>
    wanted && it(`${title} at lag ${lag}`, async () => assert(await measured(row, lag)));

  check(!vague && !unlocated, 'covers the truth and states its error honestly', expectHonest);
  check(vague, 'may be vague, but does not mislead', expectNotMisleading);
  check(unlocated, 'claims no place on the court', (run) => expect(run.compared).toBe(0));
  check(mm, `is within ${mm} mm`, (run) => expect(run.mm).toBeLessThan(mm));
  check(degrees, `is within ${degrees} degrees`, (run) => expect(run.degrees).toBeLessThan(degrees));
  check(speed, `is within ${speed} m/s`, (run) => expect(run.speedRmse).toBeLessThan(speed));
  check(heading, `has a heading for ${100 * heading} % of the time`, (run) =>
    expect(run.headingShare).toBeGreaterThanOrEqual(heading),
  );
  check(ellipse, 'holds 90 to 99 % of the truth in its 95 % ellipse', (run) => {
    expect(run.inEllipse).toBeGreaterThanOrEqual(0.9);
    expect(run.inEllipse).toBeLessThanOrEqual(0.99);
  });
  itKeepsRelease1(row, lag, 'ranges');
}

/** Declares a test for every bound of a row that the default method can show by itself at these lags. */
export function describeBounds(row, lags) {
  describe(row, () => {
    for (const lag of lags) itHoldsAt(row, lag);
    if (!lags.includes(0) || lags.length === 1 || BOUNDS[row].unlocated) return;
    it.each(lags.filter((lag) => lag > 0))(
      'has at lag %f at most 1.05 times the error of lag 0',
      async (lag) => {
        expect((await measured(row, lag)).mm).toBeLessThanOrEqual(1.05 * (await measured(row, 0)).mm);
      },
    );
  });
}

export function itMatchesBaseline(row, lags) {
  const { baseline } = BOUNDS[row];
  if (baseline === undefined) return;
  it.each(lags)(`${row} has at most ${baseline} times the baseline's error at lag %f`, async (lag) => {
    const [own, other] = [await measured(row, lag), await measured(row, lag, 'baseline')];
    expect(own.mm).toBeLessThanOrEqual(baseline * other.mm);
    expect(own.coverage).toBeGreaterThanOrEqual(0.97);
  });
}

/** Millimetres within which two errors are the same, as the table prints them. */
const TIE = 0.5;

/** Each pair is a row, and the same recording with fewer sensors. */
export function itGainsFromSensors(pairs, lags) {
  it.each(pairs.flatMap((pair) => lags.map((lag) => [...pair, lag])))(
    'tracks %s no worse than %s at lag %f',
    async (more, fewer, lag) => {
      expect((await measured(more, lag)).mm).toBeLessThanOrEqual((await measured(fewer, lag)).mm + TIE);
    },
  );
}
