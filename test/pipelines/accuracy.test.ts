/** The quickest runs that show each strength. test/sweeps/accuracy.sweep.ts has every recording, kit and lag. */
import { describeBounds, itGainsFromSensors, itMatchesBaseline } from '../support/accuracy-bounds.js';
import { FULL } from '../support/accuracy.js';
import { describeWith } from '../support/needs.js';

describeWith(['data'], 'the default tracker on', () => {
  for (const row of ['outdoor-blocked', 'standing-blocked', 'bunched-anchors']) {
    describeBounds(row, [0, FULL]);
    itMatchesBaseline(row, [FULL]);
  }
  for (const row of ['outdoor-clear', 'waiting', 'labyrinth', 'bench', 'match', 'drills', 'drills:wheel'])
    describeBounds(row, [FULL]);
  itGainsFromSensors([['drills', 'drills:wheel']], [FULL]);
});
