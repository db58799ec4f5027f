import { join } from 'node:path';
import { expect, it } from 'vitest';
import { collect, simulateMatch } from 'wheeltrack';
import { ROOT, runCli } from '../support/cli.js';
import { lengthOf } from '../support/drives.js';

it('prints running totals that end at the true distance', async () => {
  const { code, stdout } = await runCli(['run', join(ROOT, 'examples/live-metrics.config.ts')]);
  expect(code).toBe(0);
  const truth = await collect(simulateMatch({ athletes: 2, seconds: 35 }).truth);
  const distances = [...stdout.matchAll(/^No\. 4: (\d+) m, sprints \d+$/gm)].map(([, metres]) =>
    Number(metres),
  );
  expect(distances).toHaveLength(4);
  expect(distances).toEqual(distances.toSorted((a, b) => a - b));
  expect(distances[3] / lengthOf(truth.filter(({ athlete }) => athlete === '4'))).toBeCloseTo(1, 1);
});
