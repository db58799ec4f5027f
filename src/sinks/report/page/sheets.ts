/** One printed page for each athlete, with nothing on it about the others. */
import type { Report } from '../../../model/report.js';
import { roundTo } from '../../../model/units.js';
import { html } from '../../html/markup.js';
import { page } from '../../html/page.js';
import { ATHLETE_FIGURES as F } from '../figures.js';
import { dataNotices } from '../notices.js';
import { athleteSection, periodTable, periodsOf, speedAxis } from './athlete.js';
import { byTeam } from './comparison.js';
import { sheetDefinitions } from './definitions.js';
import { Maps } from './maps.js';
import { factsOf, noticeBoxes, titleOf } from './parts.js';
import { REPORT_STYLES, SHEET_STYLES } from './styles.js';

/** Pixels of height: of a page, of a sheet's fixed parts, and at most of each period and notice. */
const HEIGHTS = { page: 1380, fixed: 1220, period: 45, notice: 85 };

const BY_PERIOD = [
  F.on_court_s,
  F.on_court_m_per_min,
  F.distance_m,
  F.max_speed_m_s,
  F.sprints,
  F.accelerations,
];

/** The sheets as one HTML document. */
export function reportSheets(report: Report): string {
  const [maps, axis, title, facts] = [new Maps(report), speedAxis(report), titleOf(report), factsOf(report)];
  const doubt = report.setupFindings?.length
    ? ['The set-up looks wrong, so these figures may be wrong.']
    : [];
  const sheets = byTeam(report, report.athletes).map((each) => {
    const notices = [...doubt, ...dataNotices({ ...report, athletes: [each], periods: [] })];
    const periods = periodTable('Period', periodsOf(report, each, 'play'), BY_PERIOD);
    // A crowded sheet is printed smaller, so that it stays on one page.
    const height = HEIGHTS.fixed + HEIGHTS.period * report.periods.length + HEIGHTS.notice * notices.length;
    return html`<article class="sheet" style="--fit:${roundTo(Math.min(1, HEIGHTS.page / height), 2)}">
      <p class="kind">${[title, ...facts].join(' · ')}</p>
      ${noticeBoxes(notices)} ${athleteSection(report, each, maps, axis, [periods, sheetDefinitions(report)])}
    </article>`;
  });
  const body = [maps.definitions(), sheets];
  return page({ kind: 'Athlete sheets', title, facts, body, styles: REPORT_STYLES + SHEET_STYLES });
}
