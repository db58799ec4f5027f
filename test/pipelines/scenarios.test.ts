/** test/sweeps/scenarios.sweep.ts runs more seeds. */
import { expect, it } from 'vitest';
import { itRecovers } from '../support/recovery.js';
import { recovery } from '../support/scenarios.js';

itRecovers('1');

it.each([
  ['another one is blocked just then', 69],
  ['the track had followed it', 123],
  ['the opposite one had been blamed', 164],
])('recovers when a knocked anchor is put back although %s', (_, seed) => {
  expect(recovery('an anchor that is knocked 2 m and put back', seed)).toMatchObject({ recovered: true });
});

it('does not follow an anchor that suddenly reads short while another one is blocked', () => {
  expect(recovery('an anchor that suddenly reads a metre or two off', 407)).toMatchObject({
    recovered: true,
  });
});
