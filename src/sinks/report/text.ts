import { nameOf } from '../../format/names.js';
import type { AthleteFigures, Report } from '../../model/report.js';
import { escapeTerminal, formatTable } from '../../format/text.js';
import { ATHLETE_FIGURES as F, FIELD_TESTS, known, valueOf, type AthleteFigure } from './figures.js';
import { setupNotices } from './notices.js';

const SHOWN = [F.distance_m, F.max_speed_m_s, F.mean_speed_m_s, F.sprints, F.pushes, F.coverage_percent];

function textTable(athletes: readonly AthleteFigures[], figures: readonly AthleteFigure[]): string {
  const rows = athletes.map((each) => [
    nameOf(each.athlete),
    each.athlete.team ?? '',
    ...figures.map((figure) => valueOf(figure, each)),
  ]);
  const labels = ['Athlete', 'Team', ...figures.map(({ label }) => label)];
  return formatTable([labels, ['', '', ...figures.map(({ unit }) => unit ?? '')], ...rows], 2);
}

/** The main figures of each athlete, and those of the field tests, as tables for a terminal. */
export function reportText(report: Report): string {
  const { athletes, periods } = report;
  const tests = periods.flatMap(({ name, kind = 'play', athletes: tested }) => {
    const figures = known(Object.values(FIELD_TESTS[kind] ?? {}), tested);
    return figures.length > 0 ? [`${escapeTerminal(name)}\n${textTable(tested, figures)}`] : [];
  });
  return [
    ...setupNotices(report).map((notice) => `${escapeTerminal(notice)}\n`),
    textTable(athletes, [...known([F.on_court_s, F.on_court_m_per_min], athletes), ...SHOWN]),
    ...tests,
  ].join('\n');
}
