import { nameOf } from '../../format/names.js';
import type { Report } from '../../model/report.js';
import { formatTable } from '../../format/text.js';
import { formatNumber } from '../html/table.js';
import { ATHLETE_FIGURES as F } from './figures.js';

const SHOWN = [F.distance_m, F.max_speed_m_s, F.mean_speed_m_s, F.sprints, F.pushes, F.coverage_percent];

/** The main figures of each athlete, as a table for a terminal. */
export function reportText({ athletes }: Report): string {
  const rows = athletes.map((figures) => [
    nameOf(figures.athlete),
    figures.athlete.team ?? '',
    ...SHOWN.map(({ of, decimals }) => formatNumber(of(figures), decimals)),
  ]);
  const labels = ['Athlete', 'Team', ...SHOWN.map(({ label }) => label)];
  return formatTable([labels, ['', '', ...SHOWN.map(({ unit }) => unit ?? '')], ...rows], 2);
}
