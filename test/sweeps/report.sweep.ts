import { from } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { collect, matchReport, trackPoses } from 'wheeltrack';
import { reportJson } from '../../src/sinks/report/json.js';
import { matchBatches } from '../../src/sources/simulator/index.js';
import { misses } from '../support/true-figures.js';

/** Athlete 4 sits on the bench for a while, and the others skid, slide to a stop and are shoved. */
const incidents = [
  { kind: 'rest', athlete: '4', time: 30, duration: 45, at: { x: 10, y: -3 } },
  ...['5', '6', '7'].flatMap((athlete, i) =>
    [
      { kind: 'skid', wheels: 'right' },
      { kind: 'hard-stop' },
      { kind: 'skid', wheels: 'both' },
      { kind: 'shove' },
    ].map((incident, j) => ({ ...incident, athlete, time: 15 + 5 * i + 25 * j })),
  ),
];

describe.each([
  ['three gyros', {}],
  ['gyros on the frame and one wheel', { gyros: ['frame', 'right'] }],
  ['IMUs on the frame and one wheel', { imus: ['frame', 'right'] }],
])('the report of a simulated match, with %s', (_, kit) => {
  it.each([1, 2, 3, 4])('agrees with the truth for seed %i', async (seed) => {
    const { setup, batches } = matchBatches({ athletes: 4, seconds: 120, seed, ...kit }, { incidents });
    const all = [...batches()];
    const poses = from(all.flatMap(({ samples }) => samples)).pipe(trackPoses({ setup }));
    const [report] = await collect(poses.pipe(matchReport({ setup })));
    expect(
      misses(
        JSON.parse(reportJson(report)).athletes,
        all.flatMap(({ truth }) => truth),
      ),
    ).toEqual([]);
  });
});
