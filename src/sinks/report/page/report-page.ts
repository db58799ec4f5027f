import type { AthleteFigures, Report } from '../../../model/report.js';
import { formatClock } from '../../html/axis.js';
import { html, type Content } from '../../html/markup.js';
import { page } from '../../html/page.js';
import { ATHLETE_FIGURES as F, type Figure } from '../figures.js';
import { notices } from '../notices.js';
import { athleteSection, speedAxis } from './athlete.js';
import { athletesSection, byTeam, periodSections } from './comparison.js';
import { definitionsSection, diagnosticsSection } from './definitions.js';
import { Maps } from './maps.js';
import { athleteLink, namedValues, teamBadge, withUnit } from './parts.js';
import { REPORT_STYLES } from './styles.js';
import { shapeSection, teamsSection } from './teams.js';

/** Data times in this range are Unix time, from 2001 to 2096, and so tell the date. */
const UNIX_TIMES = { from: 1e9, to: 4e9 };

const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function facts({ setup: { court, anchors }, athletes, start, end }: Report): string[] {
  const dated = start > UNIX_TIMES.from && start < UNIX_TIMES.to;
  return [
    dated && `${new Date(start * 1000).toISOString().slice(0, 16).replace('T', ' ')} UTC`,
    court && `${court.charAt(0).toUpperCase()}${court.slice(1)}`,
    `Duration ${formatClock(end - start)}`,
    plural(athletes.length, 'athlete'),
    anchors.length > 0 && plural(anchors.length, 'anchor'),
  ].filter((fact) => typeof fact === 'string');
}

/** Who stood out. */
function leaders(report: Report): Content {
  function leader(title: string, figure: Figure<AthleteFigures>): [Content, Content][] {
    const [best] = report.athletes.toSorted((a, b) => (figure.of(b) ?? 0) - (figure.of(a) ?? 0));
    if (!best || !figure.of(best)) return [];
    const who = html`${athleteLink(report, best.athlete)} ${teamBadge(report, best.athlete.team)}`;
    return [[title, html`${withUnit(figure, best)}<span class="who">${who}</span>`]];
  }
  return namedValues('tiles', [
    ...leader('Longest distance', F.distance_m),
    ...leader('Top speed', F.max_speed_m_s),
    ...leader('Most metres sprinted', F.sprint_distance_m),
    ...leader('Quickest starts', F.start_acceleration_m_s2),
  ]);
}

/** The report as one HTML document. Sections that have nothing to compare are left out. */
export function reportPage(report: Report): string {
  const maps = new Maps(report);
  const axis = speedAxis(report);
  const several = report.athletes.length > 1;
  const teams = several && report.teams.length > 0;
  const body = [
    maps.definitions(),
    notices(report).map((notice) => html`<p class="notice">${notice}</p>`),
    several && leaders(report),
    teams && teamsSection(report, maps),
    several && athletesSection(report),
    teams && shapeSection(report),
    periodSections(report),
    byTeam(report, report.athletes).map((each) => athleteSection(report, each, maps, axis)),
    diagnosticsSection(report),
    definitionsSection(report),
  ];
  const title = report.setup.name ?? 'Recording';
  return page({ kind: 'Match report', title, facts: facts(report), body, styles: REPORT_STYLES });
}
