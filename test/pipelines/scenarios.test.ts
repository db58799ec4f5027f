import { expect, it } from 'vitest';
import { SCENARIOS, recovery } from '../support/scenarios.js';

/** Set SEEDS, such as 401-500, for another sweep. */
const [FIRST, LAST] = (process.env.SEEDS ?? '1-16').split('-').map(Number);

/** The game goes on, with radio gaps and skids of its own, so a tenth of the next 10 s may be worse. */
function recovered({ errors, expected, bound }) {
  const over = errors.filter((error) => error >= bound);
  return expected > 100 && errors.length === expected && errors[0] < bound && over.length < expected / 10;
}

it.each(Object.keys(SCENARIOS))(
  'recovers at lag 0 within 3 s of motion after %s, and stays there',
  (name) => {
    const seeds = Array.from({ length: LAST - FIRST + 1 }, (_, i) => FIRST + i);
    expect(seeds.length).toBeGreaterThan(0);
    expect(seeds.filter((seed) => !recovered(recovery(name, seed)))).toEqual([]);
  },
);

it.each([
  ['another one is blocked just then', 69],
  ['the track had followed it', 123],
  ['the opposite one had been blamed', 164],
])('recovers when a knocked anchor is put back although %s', (_, seed) => {
  expect(recovered(recovery('an anchor that is knocked 2 m and put back', seed))).toBe(true);
});

it('does not follow an anchor that suddenly reads short while another one is blocked', () => {
  expect(recovered(recovery('an anchor that suddenly reads a metre or two off', 407))).toBe(true);
});
