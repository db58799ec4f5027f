/** Small pieces that several sections of the page use. */
import { nameOf } from '../../../format/names.js';
import type { Report } from '../../../model/report.js';
import { isUnixTime } from '../../../model/session.js';
import type { Athlete } from '../../../model/setup.js';
import { teamsOf } from '../../../format/teams.js';
import { roundTo } from '../../../model/units.js';
import { formatClock } from '../../html/axis.js';
import { seriesClass } from '../../html/chart.js';
import { html, type Content, type Markup } from '../../html/markup.js';
import { valueOf, type Figure } from '../figures.js';

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const titleOf = ({ setup }: Report): string => setup.name ?? 'Recording';

/** The date, the sport and the length of a recording, as far as they are known. */
export function factsOf({ setup: { court, date }, start, end }: Report): string[] {
  const stamp = (): string => `${new Date(start * 1000).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
  return [
    date?.replace('T', ' ') ?? (isUnixTime(start) && stamp()),
    court && `${court.charAt(0).toUpperCase()}${court.slice(1)}`,
    `Duration ${formatClock(end - start)}`,
  ].filter((fact) => typeof fact === 'string');
}

export const noticeBoxes = (notices: readonly string[]): Content =>
  notices.map((notice) => html`<p class="notice">${notice}</p>`);

/** The class that gives a team its colour and dashes throughout the page. The viewer gives it the same hue. */
export function teamClass({ setup }: Report, team: string | undefined): string {
  return seriesClass(teamsOf(setup.athletes).indexOf(team));
}

/** The id of an athlete's section. It is numbered, since an athlete's own id may hold anything. */
export function sectionId({ setup }: Report, athlete: Athlete): string {
  return `athlete-${setup.athletes.indexOf(athlete) + 1}`;
}

/** An athlete's name as a link to their section. */
export function athleteLink(report: Report, athlete: Athlete): Markup {
  return html`<a href="#${sectionId(report, athlete)}"><bdi>${nameOf(athlete)}</bdi></a>`;
}

/** An athlete's sport class, to go after their name. */
export function classOf({ classification }: Pick<Athlete, 'classification'>): Content {
  return (
    classification !== undefined && html` <small class="class">class <bdi>${classification}</bdi></small>`
  );
}

/** A team's name on its colour. */
export function teamBadge(report: Report, team: string | undefined): Content {
  return team && html`<bdi class="badge ${teamClass(report, team)}">${team}</bdi>`;
}

/** A figure's value with its unit, if it is known. */
export function withUnit<Subject>(figure: Figure<Subject>, subject: Subject): Markup {
  const unit = figure.of(subject) !== undefined && figure.unit;
  return html`${valueOf(figure, subject)}${unit && html` <small>${unit}</small>`}`;
}

/** A bar that fills a share, from 0 to 1, of its room. Its value always stands beside it. */
export function bar(share: number): Markup {
  return html`<span class="bar"><i style="width:${roundTo(100 * share, 1)}%"></i></span>`;
}

/** Names and values, as large `tiles` side by side or as a `list` of rows. */
export function namedValues(
  kind: 'tiles' | 'list',
  entries: readonly (readonly [Content, Content])[],
): Markup {
  const items = entries.map(
    ([name, value]) =>
      html`<div>
        <dt>${name}</dt>
        <dd>${value}</dd>
      </div>`,
  );
  return html`<dl class="${kind}">${items}</dl>`;
}
