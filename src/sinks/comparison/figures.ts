/** The words and the table that the terminal and the page share. */
import type { Comparison, Outcome, OutcomeGroup } from '../../model/comparison.js';
import { tagOf } from '../../model/setup.js';
import { toDegrees } from '../../model/units.js';
import { formatNumber, type Column } from '../html/table.js';

export const GROUP_TITLES: Record<OutcomeGroup['name'], string> = {
  methods: 'Methods',
  solvers: 'Solvers, UWB alone',
  rounds: 'Rounds, UWB alone',
  combinations: 'Every combination',
};

export const MEASURE_NAMES: Record<Comparison['measure'], string> = {
  position: 'Position error',
  'range-residual': 'Range residual',
};

export const RESIDUAL_CAVEAT =
  'Without truth, poses are held against the measured ranges. That shows consistency, not accuracy: a method ' +
  'that follows a blocked or biased range scores better than one that sees through it.';

const GAIN_NOTE = "Gain is the fall in RMSE from the table's first row, over the moments that both cover.";

export const millimetres = (metres: number): string => formatNumber(metres * 1000);

const COLUMNS: readonly (Column & { readonly cell: (outcome: Outcome) => string })[] = [
  { label: 'RMSE', unit: 'mm', cell: ({ score }) => millimetres(score.rmse) },
  { label: 'Gain', unit: '%', cell: ({ gain }) => formatNumber(gain * 100, 1) },
  { label: 'Mean', unit: 'mm', cell: ({ score }) => millimetres(score.mean) },
  { label: 'Median', unit: 'mm', cell: ({ score }) => millimetres(score.median) },
  { label: 'P95', unit: 'mm', cell: ({ score }) => millimetres(score.p95) },
  { label: 'Max', unit: 'mm', cell: ({ score }) => millimetres(score.max) },
  { label: 'Heading', unit: 'deg', cell: ({ score }) => formatNumber(toDegrees(score.headingRmse), 1) },
  { label: 'Coverage', unit: '%', cell: ({ score }) => formatNumber(score.coverage * 100, 1) },
];

/** A group's figures, a row for each variant. */
export function figuresOf({ name, outcomes }: OutcomeGroup): { columns: Column[]; rows: string[][] } {
  return {
    columns: [{ label: GROUP_TITLES[name] }, ...COLUMNS],
    rows: outcomes.map((outcome) => [outcome.label, ...COLUMNS.map(({ cell }) => cell(outcome))]),
  };
}

/** What was measured, on whom. */
export function factsOf({ measure, athletes, setup, skip }: Comparison): string[] {
  const all = setup.athletes.length;
  const count = athletes.length < all ? `${athletes.length} of ${all}` : String(all);
  return [
    measure === 'position' ? 'Position error against truth' : 'Range residual, without truth',
    `${count} athlete${all === 1 ? '' : 's'}`,
    ...(skip > 0 ? [`first ${skip} s left out`] : []),
  ];
}

/** What a reader needs to know about the figures. */
export function notesOn({ measure, setup }: Comparison): string[] {
  const offset = Math.max(...setup.athletes.map(tagOf).map(({ x, y }) => Math.hypot(x, y)));
  const antenna = `UWB alone finds the antenna, so its error includes up to ${millimetres(offset)} mm from there to the axle.`;
  return measure === 'position' && offset > 0 ? [GAIN_NOTE, antenna] : [GAIN_NOTE];
}
