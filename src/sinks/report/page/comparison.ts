/** The tables that set athletes and teams side by side. */
import type { AthleteFigures, Report, TeamFigures } from '../../../model/report.js';
import { formatClock } from '../../html/axis.js';
import { html, type Content, type Markup } from '../../html/markup.js';
import { section } from '../../html/page.js';
import { table } from '../../html/table.js';
import {
  ATHLETE_FIGURES as F,
  FIELD_TESTS,
  TEAM_FIGURES,
  known,
  valueOf,
  type AthleteFigure,
} from '../figures.js';
import { athleteLink, bar, classOf, teamBadge, teamClass } from './parts.js';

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

export const LOAD = [
  F.accelerations,
  F.decelerations,
  F.hard_turns,
  F.impacts,
  F.peak_1_min_m_per_min,
  F.peak_3_min_m_per_min,
  F.peak_5_min_m_per_min,
];

const PER_MINUTE = [
  F.on_court_s,
  F.on_court_m_per_min,
  F.on_court_sprints_per_min,
  F.on_court_sprint_m_per_min,
  F.on_court_accelerations_per_min,
  F.on_court_decelerations_per_min,
  F.on_court_hard_turns_per_min,
  F.on_court_pushes_per_min,
  F.on_court_impacts_per_min,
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

/** Team by team, and those without a team last. */
export function byTeam<T extends AthleteFigures>({ teams }: Report, athletes: readonly T[]): T[] {
  const rank = ({ athlete }: T): number => {
    const index = teams.findIndex(({ team }) => team === athlete.team);
    return index < 0 ? teams.length : index;
  };
  return athletes.toSorted((a, b) => rank(a) - rank(b));
}

interface AthleteTableOptions {
  readonly caption?: Content;
  /** A column before the figures. Without one, the first figure gets a bar. */
  readonly picture?: { readonly label: string; readonly of: (each: AthleteFigures) => Content } | undefined;
  /** For figures of which more is not better: no bar, and nothing is bold. */
  readonly plain?: boolean;
}

/** A row for each athlete, with those of the wanted figures that are known for any. */
export function athleteTable(
  report: Report,
  athletes: readonly AthleteFigures[],
  wanted: readonly AthleteFigure[],
  { caption, picture, plain = athletes.length === 1 }: AthleteTableOptions,
): Content {
  const figures = known(wanted, athletes);
  const leaders = figures.map(({ of }) => athletes.reduce((a, b) => ((of(b) ?? 0) > (of(a) ?? 0) ? b : a)));
  const hasTeams = report.teams.length > 0;

  function cell(each: AthleteFigures, figure: AthleteFigure, i: number): Content {
    const [text, leader = each] = [valueOf(figure, each), leaders[i]];
    if (plain) return text;
    const share = (figure.of(each) ?? 0) / (figure.of(leader) || 1);
    const leads = share > 0 && text === valueOf(figure, leader) && figure !== F.coverage_percent;
    const value = leads ? html`<b>${text}</b>` : text;
    if (i > 0 || picture) return value;
    return html`<span class="barred ${teamClass(report, each.athlete.team)}"
      >${bar(share)}<span>${value}</span></span
    >`;
  }

  const rows = byTeam(report, athletes).map((each) => [
    [athleteLink(report, each.athlete), caption === undefined && classOf(each.athlete)],
    ...(hasTeams ? [teamBadge(report, each.athlete.team)] : []),
    ...(picture ? [picture.of(each)] : []),
    ...figures.map((figure, i) => cell(each, figure, i)),
  ]);
  const names = [
    { label: 'Athlete' },
    ...(hasTeams ? [{ label: 'Team' }] : []),
    ...(picture ? [picture] : []),
  ];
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
    athleteTable(report, athletes, PER_MINUTE, { caption: 'For each minute on court' }),
    athleteTable(report, athletes, WORKLOAD, { caption: 'Workload' }),
    athleteTable(report, athletes, LOAD, { caption: 'Load' }),
    athleteTable(report, athletes, MOBILITY, { caption: 'Mobility' }),
  ];
}

/** All athletes over the whole recording. */
export function athletesSection(report: Report): Markup {
  const note = html`<p class="note">
    The highest of each column is bold. A dash is a figure that the data cannot give.
  </p>`;
  return section('Athletes compared', [athleteTables(report, report.athletes), note]);
}

/** A table for each field test that has a result. */
export function fieldTestSection(report: Report): Content {
  const tables = report.periods.map(({ name, kind = 'play', athletes }) => {
    const tested = athletes.filter(({ sprintTest, coastDown }) => sprintTest ?? coastDown);
    const options = { caption: html`<bdi>${name}</bdi>`, plain: true };
    return athleteTable(report, tested, Object.values(FIELD_TESTS[kind] ?? {}), options);
  });
  return tables.some(Boolean) && section('Field tests', tables);
}

/** A section for each period of play that has data. */
export function periodSections(report: Report): Content {
  const clock = (time: number): string => formatClock(time - report.origin);
  return report.periods
    .filter(({ kind = 'play', athletes }) => kind === 'play' && athletes.some(({ metrics }) => metrics))
    .map(({ name, ends, start, end, athletes, teams }) => {
      const title = html`<bdi>${name}</bdi>
        <small>${clock(start)} to ${clock(end)}${ends === 'changed' && ', ends changed'}</small>`;
      const tables = [teamTable(report, teams), athleteTables(report, athletes)];
      return html`<div class="period-tables">${section(title, tables)}</div>`;
    });
}
