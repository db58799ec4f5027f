/** Every bound, on every recording with truth, with every kit and at every lag. */
import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  BOUNDS,
  LAGS,
  RELEASE_1,
  describeBounds,
  itGainsFromSensors,
  itKeepsRelease1,
  itMatchesBaseline,
} from '../support/accuracy-bounds.js';
import { FULL, measured } from '../support/accuracy.js';
import { dataPath, describeWith } from '../support/needs.js';

const isPublic = (row) => row !== 'simulator';

function describeRow(row) {
  describeBounds(row, LAGS);
  itMatchesBaseline(row, LAGS);
}

describe('the default tracker on', () => describeRow('simulator'));

it.each(LAGS)('compares with a baseline that covers the simulator at lag %f', async (lag) => {
  expect((await measured('simulator', lag, 'baseline')).coverage).toBeGreaterThanOrEqual(0.97);
});

describeWith(['data'], 'the default tracker on', () => {
  Object.keys(BOUNDS).filter(isPublic).forEach(describeRow);

  it('has bounds for every recording with truth', () => {
    const hasTruth = (name) => existsSync(dataPath('recordings', name, 'truth.csv'));
    const names = readdirSync(dataPath('recordings')).filter(hasTruth);
    expect(Object.keys(BOUNDS)).toEqual(expect.arrayContaining(names));
  });

  it('is no worse than the bare fixes on bunched-anchors', async () => {
    const { mm } = await measured('bunched-anchors', 0, 'uwb');
    for (const lag of LAGS) expect((await measured('bunched-anchors', lag)).mm).toBeLessThanOrEqual(mm);
  });

  itGainsFromSensors(
    [
      ['match', 'match:no-left-wheel'],
      ['match:no-left-wheel', 'match:frame'],
      ['match:frame', 'match:tag'],
      ['bench', 'bench:tag'],
      ['drills', 'drills:frame'],
      ['drills', 'drills:wheel'],
      ['drills', 'drills-gyros'],
      ['drills:frame', 'drills-gyros:frame'],
      ['drills:wheel', 'drills:tag'],
      ['drills-gyros', 'drills-gyros:frame'],
      ['drills-gyros:frame', 'drills:tag'],
    ],
    LAGS,
  );
});

describeWith(['data'], 'the other methods', () => {
  describe.each(Object.keys(RELEASE_1).filter(isPublic))('on %s', (row) => {
    for (const method of ['baseline', 'uwb']) for (const lag of LAGS) itKeepsRelease1(row, lag, method);
  });

  it('gain with each stage on labyrinth', async () => {
    const uwb = await measured('labyrinth', 0, 'uwb');
    const filtered = await measured('labyrinth', 0, 'baseline');
    const smoothed = await measured('labyrinth', FULL, 'baseline');
    expect(Math.min(uwb.coverage, filtered.coverage, smoothed.coverage)).toBeGreaterThanOrEqual(0.97);
    expect(filtered.mm).toBeLessThan(uwb.mm);
    expect(smoothed.mm).toBeLessThan(filtered.mm);
  });
});
