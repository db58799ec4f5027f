import { expect, it } from 'vitest';
import { SCENARIOS, recovery } from '../support/scenarios.js';

/** Seeds 1 to this. Set SEEDS for a wider sweep. */
const SEEDS = Number(process.env.SEEDS ?? 16);

/** The game goes on, with radio gaps and skids of its own, so a tenth of the next 10 s may be worse. */
function recovered({ errors, expected, bound }) {
  const over = errors.filter((error) => error >= bound);
  return expected > 100 && errors.length === expected && errors[0] < bound && over.length < expected / 10;
}

it.each(Object.keys(SCENARIOS))(
  'recovers at lag 0 within 3 s of motion after %s, and stays there',
  (name) => {
    const seeds = Array.from({ length: SEEDS }, (_, i) => i + 1);
    expect(seeds.filter((seed) => !recovered(recovery(name, seed)))).toEqual([]);
  },
);

it('takes a recalibration back when the anchor returns while another one is blocked', () => {
  expect(recovered(recovery('an anchor that is knocked 2 m and put back', 69))).toBe(true);
});
