/** Small pieces that several sections of the page use. */
import { nameOf } from '../../../format/names.js';
import type { Report } from '../../../model/report.js';
import type { Athlete } from '../../../model/setup.js';
import { teamsOf } from '../../../format/teams.js';
import { roundTo } from '../../../model/units.js';
import { seriesClass } from '../../html/chart.js';
import { html, type Content, type Markup } from '../../html/markup.js';
import { formatNumber } from '../../html/table.js';
import type { Figure } from '../figures.js';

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

/** A team's name on its colour. */
export function teamBadge(report: Report, team: string | undefined): Content {
  return team && html`<bdi class="badge ${teamClass(report, team)}">${team}</bdi>`;
}

/** A figure's value without its unit. */
export function valueOf<Subject>({ of, decimals }: Figure<Subject>, subject: Subject): string {
  return formatNumber(of(subject), decimals);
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
