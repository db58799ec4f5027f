/** `npm run accuracy`: prints the errors of every method on the public recordings and on our own simulator. */
import { existsSync } from 'node:fs';
import { formatTable } from '../src/format/text.js';
import { toDegrees } from '../src/model/units.js';
import { METHODS } from '../src/pipelines/track-poses.js';
import { collect } from '../src/pipelines/run-pipeline.js';
import { simulateMatch } from '../src/sources/simulator/index.js';
import { loadTrial, measure, withoutLeftWheel, type Trial } from './accuracy.js';
import { DATA } from './data.js';

async function simulated(): Promise<Trial> {
  const { setup, samples, truth } = simulateMatch();
  return { setup, samples: await collect(samples), truth: await collect(truth) };
}

const PUBLIC: readonly (readonly [string, string, () => Promise<Trial>])[] = [
  ['labyrinth', 'real', () => loadTrial('labyrinth')],
  ['plaza', 'real', () => loadTrial('plaza')],
  ['trolley', 'real', () => loadTrial('trolley')],
  ['match', 'synthetic', () => loadTrial('match')],
  ['match without the left wheel', 'synthetic', async () => withoutLeftWheel(await loadTrial('match'))],
];

const found = existsSync(DATA);
if (!found)
  console.error(
    `The public recordings are not in ${DATA} (set WHEELTRACK_DATA), so only the simulator is measured.`,
  );

const cell = (value: number, decimals = 0): string => (Number.isNaN(value) ? '' : value.toFixed(decimals));
const rows = [
  ['recording', 'data', 'method', 'lag 0', 'lag 1 s', 'full', 'covered %', 'heading deg', 'in ellipse %'],
];
for (const [name, kind, load] of [
  ...(found ? PUBLIC : []),
  ['own simulator', 'synthetic', simulated] as const,
]) {
  const trial = await load();
  for (const method of METHODS) {
    const results = [];
    for (const lag of method === 'uwb' ? [0] : [0, 1, Infinity])
      results.push(await measure(trial, { method, lag }));
    const { rmse, headingRmse = NaN } = results.at(-1)!;
    const rmses = method === 'uwb' ? [rmse, NaN, NaN] : results.map((result) => result.rmse);
    const coverage = Math.min(...results.map((result) => result.coverage));
    const ellipses = results.map(({ inEllipse }) => cell(100 * inEllipse)).filter((share) => share !== '');
    rows.push([
      name,
      kind,
      method,
      ...rmses.map((value) => cell(1000 * value)),
      cell(100 * coverage, 1),
      cell(toDegrees(headingRmse), 1),
      ellipses.join(' / '),
    ]);
  }
}
console.log(
  "Position RMSE in mm, without each athlete's first 5 s. Coverage is the lowest over the lags; heading is at full lag.\n",
);
console.log(formatTable(rows, 3));
