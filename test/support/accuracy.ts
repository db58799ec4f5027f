/** Measures the tracker against truth. Each recording is loaded once, and each run is made once. */
import { expect } from 'vitest';
import { loadTrial, measure } from '../../bench/accuracy.js';
import { toDegrees } from '../../src/model/units.js';
import { simulate } from './scenarios.js';

export const FULL = Infinity;

const keeping =
  (...sensors) =>
  ({ sensor }) =>
    sensor === undefined || sensors.includes(sensor);

/** The samples that each kit keeps. A row is named `recording` or `recording:kit`. */
const KITS = {
  'no-left-wheel': keeping('frame', 'right'),
  frame: keeping('frame'),
  wheel: keeping('right'),
  tag: keeping(),
  'no-ranges': ({ kind }) => kind !== 'range',
};

/** Recordings that are not a whole folder. */
const LOADERS = {
  'drills-gyros': () => loadTrial('drills', { without: ['imus'] }),
  simulator: () => simulate({ athletes: 10 }),
};

const results = new Map();
const once = (key, make) => results.get(key) ?? results.set(key, make()).get(key);

export async function trialOf(row) {
  const [name, kit] = row.split(':');
  const trial = await once(name, LOADERS[name] ?? (() => loadTrial(name)));
  return kit ? { ...trial, samples: trial.samples.filter(KITS[kit]) } : trial;
}

/** The errors of a row, with its RMSE as `mm` and its heading's as `degrees`. */
export const measured = (row, lag, method = 'ranges') =>
  once(`${row} ${lag} ${method}`, async () => {
    const result = await measure(await trialOf(row), { lag, method });
    return { ...result, mm: 1000 * result.rmse, degrees: toDegrees(result.headingRmse) };
  });

/** The error is at most twice the stated sd, and few poses are far off while they claim to be close. */
export function expectNotMisleading({ rmseOverSd, misleading }) {
  expect.soft(rmseOverSd, 'RMSE over sd').toBeLessThanOrEqual(2);
  expect.soft(misleading, 'misleading share').toBeLessThanOrEqual(0.02);
}

/** Nor does the tracker hide behind a large sd, or behind missing poses. */
export function expectHonest(errors) {
  expectNotMisleading(errors);
  expect.soft(errors.rmseOverSd, 'RMSE over sd').toBeGreaterThanOrEqual(0.5);
  expect.soft(errors.coverage, 'coverage').toBeGreaterThanOrEqual(0.97);
}
