/** The tables that set athletes and teams side by side. */
import type { AthleteFigures, Report, TeamFigures } from '../../../model/report.js';
import { formatClock } from '../../html/axis.js';
import { html, type Content, type Markup } from '../../html/markup.js';
import { section } from '../../html/page.js';
import { formatNumber, table } from '../../html/table.js';
import { ATHLETE_FIGURES as F, TEAM_FIGURES, type Figure } from '../figures.js';
import { athleteLink, bar, teamBadge, teamClass, valueOf } from './parts.js';

type AthleteFigure = Figure<AthleteFigures>;

const WORKLOAD = [
  F.distance_m,
  F.max_speed_m_s,
  F.mean_speed_m_s,
  F.sprints,
  F.sprint_distance_m,
  F.turns_left,
  F.turns_right,
  F.pushes,
  F.push_frequency_hz,
  F.coverage_percent,
];

/** The six mobility outcomes, and the top rotation. */
export const MOBILITY = [
  F.mean_forward_speed_m_s,
  F.best_forward_speed_m_s,
  F.start_acceleration_m_s2,
  F.curve_rotation_deg_s,
  F.best_turn_rotation_deg_s,
  F.rotational_acceleration_deg_s2,
  F.max_rotation_deg_s,
];

/** The figures that are known for at least one of the subjects. */
function known<Subject>(
  figures: readonly Figure<Subject>[],
  subjects: readonly Subject[],
): Figure<Subject>[] {
  return figures.filter(({ of }) => subjects.some((subject) => of(subject) !== undefined));
}

/** Team by team, and those without a team last. */
export function byTeam<T extends AthleteFigures>({ teams }: Report, athletes: readonly T[]): T[] {
  const rank = ({ athlete }: T): number => {
    const index = teams.findIndex(({ team }) => team === athlete.team);
    return index < 0 ? teams.length : index;
  };
  return athletes.toSorted((a, b) => rank(a) - rank(b));
}

function athleteTable(
  report: Report,
  caption: string,
  athletes: readonly AthleteFigures[],
  wanted: readonly AthleteFigure[],
): Content {
  const figures = known(wanted, athletes);
  const highest = figures.map(({ of }) => Math.max(...athletes.map((each) => of(each) ?? 0)));
  const hasTeams = report.teams.length > 0;

  function cell(each: AthleteFigures, figure: AthleteFigure, i: number): Content {
    const share = (figure.of(each) ?? 0) / (highest[i] || 1);
    const highestShown = share > 0 && valueOf(figure, each) === formatNumber(highest[i], figure.decimals);
    const leads = highestShown && athletes.length > 1 && figure !== F.coverage_percent;
    const value = leads ? html`<b>${valueOf(figure, each)}</b>` : valueOf(figure, each);
    if (i > 0 || athletes.length === 1) return value;
    return html`<span class="barred ${teamClass(report, each.athlete.team)}"
      >${bar(share)}<span>${value}</span></span
    >`;
  }

  const rows = byTeam(report, athletes).map((each) => [
    athleteLink(report, each.athlete),
    ...(hasTeams ? [teamBadge(report, each.athlete.team)] : []),
    ...figures.map((figure, i) => cell(each, figure, i)),
  ]);
  const names = [{ label: 'Athlete' }, ...(hasTeams ? [{ label: 'Team' }] : [])];
  return (
    figures.length > 0 && table({ caption, columns: [...names, ...figures], rows, textColumns: names.length })
  );
}

/** The teams side by side, if there are any. */
export function teamTable(report: Report, teams: readonly TeamFigures[]): Content {
  const figures = known(Object.values(TEAM_FIGURES), teams);
  const rows = teams.map((team) => [
    teamBadge(report, team.team),
    ...figures.map((each) => valueOf(each, team)),
  ]);
  return teams.length > 0 && table({ columns: [{ label: 'Team' }, ...figures], rows });
}

function athleteTables(report: Report, athletes: readonly AthleteFigures[]): Content {
  return [
    athleteTable(report, 'Workload', athletes, WORKLOAD),
    athleteTable(report, 'Mobility', athletes, MOBILITY),
  ];
}

/** All athletes over the whole recording. */
export function athletesSection(report: Report): Markup {
  const note = html`<p class="note">
    The highest of each column is bold. A dash is a figure that the data cannot give.
  </p>`;
  return section('Athletes compared', [athleteTables(report, report.athletes), note]);
}

/** A section for each period that has data. */
export function periodSections(report: Report): Content {
  const clock = (time: number): string => formatClock(time - report.start);
  return report.periods
    .filter(({ athletes }) => athletes.some(({ metrics }) => metrics))
    .map(({ name, start, end, athletes, teams }) => {
      const title = html`<bdi>${name}</bdi> <small>${clock(start)} to ${clock(end)}</small>`;
      const tables = [teamTable(report, teams), athleteTables(report, athletes)];
      return html`<div class="period-tables">${section(title, tables)}</div>`;
    });
}
