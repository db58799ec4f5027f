import type { Comparison } from '../../model/comparison.js';
import { escapeTerminal, formatTable } from '../../format/text.js';
import { RESIDUAL_CAVEAT, factsOf, figuresOf, notesOn } from './figures.js';

/** The groups' figures for a terminal, in columns that line up across the groups. */
export function comparisonText(comparison: Comparison): string {
  const rows = comparison.groups.flatMap((group) => {
    const { columns, rows: figures } = figuresOf(group);
    return [[], columns.map(({ label, unit }) => (unit ? `${label} ${unit}` : label)), ...figures];
  });
  const heading = escapeTerminal(`${comparison.title}: ${factsOf(comparison).join(', ')}`);
  const notes = [...notesOn(comparison), ...(comparison.measure === 'position' ? [] : [RESIDUAL_CAVEAT])];
  return `${heading}\n${formatTable(rows)}\n${notes.join('\n')}\n`;
}
