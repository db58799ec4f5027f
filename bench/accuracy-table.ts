/**
 * `npm run accuracy -- [--quick] [NAME...]` prints the errors as Markdown tables. A name picks one row, and `drills:`
 * picks every kit of that recording. `--quick` runs only the default method, at lag 0 and at full lag.
 */
import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { toDegrees } from '../src/model/units.js';
import { accuracyRows, type Row } from './accuracy-rows.js';
import { measure, type Measures } from './accuracy.js';
import { DATA } from './data.js';

const { values, positionals: names } = parseArgs({
  options: { quick: { type: 'boolean' } },
  allowPositionals: true,
});

const picks = (name: string, row: Row): boolean =>
  name.endsWith(':') ? `${row.name}:`.startsWith(name) : row.name === name;

function chosenRows(): Row[] {
  if (!existsSync(DATA)) {
    console.error(
      `The public recordings are not in ${DATA} (set WHEELTRACK_DATA), so only the simulator is measured.`,
    );
  }
  const rows = accuracyRows();
  const unknown = names.find((name) => !rows.some((row) => picks(name, row)));
  if (unknown !== undefined) {
    console.error(`There is no row ${unknown}. The rows are: ${rows.map(({ name }) => name).join(', ')}.`);
    process.exit(2);
  }
  return rows.filter((row) => names.length === 0 || names.some((name) => picks(name, row)));
}

/** One measure of several runs, as `a / b`. */
function cell(
  runs: readonly (Measures | undefined)[],
  key: keyof Measures,
  factor: number,
  decimals: number,
): string {
  const numbers = runs.map((run) => factor * (run?.[key] ?? NaN));
  if (numbers.every(Number.isNaN)) return '-';
  return numbers.map((value) => (Number.isNaN(value) ? '-' : value.toFixed(decimals))).join(' / ');
}

function markdown([headings = [], ...rows]: readonly (readonly string[])[]): string {
  const widths = headings.map((heading, k) => Math.max(heading.length, ...rows.map((row) => row[k]!.length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((text, k) => text.padEnd(widths[k]!)).join(' | ')} |`;
  return [headings, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

const positions = [
  [
    'Recording',
    'Lag 0 / 1 s / full',
    'Baseline, lag 0 / full',
    'UWB',
    'RMSE over sd',
    'Misleading %',
    'Covered %',
  ],
];
const motion = [['Recording', 'Speed error m/s', 'With a heading %', 'Heading error deg']];
for (const { name, load } of chosenRows()) {
  const trial = await load();
  const both = [await measure(trial, { lag: 0 }), await measure(trial, { lag: Infinity })];
  const more = async (options: Parameters<typeof measure>[1]) =>
    values.quick ? undefined : measure(trial, options);
  // The other methods have no use for the smaller kits.
  const other = async (method: 'baseline' | 'uwb', lag: number) =>
    name.startsWith('drills:') ? undefined : more({ method, lag });
  positions.push([
    name,
    cell([both[0], await more({ lag: 1 }), both[1]], 'rmse', 1000, 0),
    cell([await other('baseline', 0), await other('baseline', Infinity)], 'rmse', 1000, 0),
    cell([await other('uwb', 0)], 'rmse', 1000, 0),
    cell(both, 'rmseOverSd', 1, 2),
    cell(both, 'misleading', 100, 1),
    cell(both, 'coverage', 100, 1),
  ]);
  motion.push([
    name,
    cell(both, 'speedRmse', 1, 3),
    cell(both, 'headingShare', 100, 0),
    cell(both, 'headingRmse', toDegrees(1), 1),
  ]);
}
console.log(
  "Position RMSE in mm, without each athlete's first 5 s. Other pairs are the default method at lag 0 / full lag.",
);
console.log(`\n${markdown(positions)}\n\n${markdown(motion)}`);
