/** One printed page for each athlete, with nothing on it about the others. */
import type { AthleteReport, Report } from '../../../model/report.js';
import { html, type Content } from '../../html/markup.js';
import { page } from '../../html/page.js';
import { table } from '../../html/table.js';
import { ATHLETE_FIGURES as F, known, valueOf } from '../figures.js';
import { dataNotices } from '../notices.js';
import { athleteSection, speedAxis } from './athlete.js';
import { byTeam } from './comparison.js';
import { sheetDefinitions } from './definitions.js';
import { Maps } from './maps.js';
import { factsOf, noticeBoxes, titleOf } from './parts.js';
import { REPORT_STYLES, SHEET_STYLES } from './styles.js';

/** More periods than this would not fit on the page. */
const MAX_PERIODS = 6;

const BY_PERIOD = [
  F.on_court_s,
  F.on_court_m_per_min,
  F.distance_m,
  F.max_speed_m_s,
  F.sprints,
  F.accelerations,
];

function periodTable({ periods }: Report, { athlete }: AthleteReport): Content {
  const played = periods
    .filter(({ kind = 'play' }) => kind === 'play')
    .flatMap(({ name, athletes }) =>
      athletes.filter((each) => each.athlete === athlete && each.metrics).map((each) => ({ ...each, name })),
    );
  const figures = known(BY_PERIOD, played);
  const rows = played
    .slice(0, MAX_PERIODS)
    .map((each) => [html`<bdi>${each.name}</bdi>`, ...figures.map((figure) => valueOf(figure, each))]);
  const label = played.length > MAX_PERIODS ? `First ${MAX_PERIODS} of ${played.length} periods` : 'Period';
  return rows.length > 0 && table({ columns: [{ label }, ...figures], rows });
}

/** The sheets as one HTML document. */
export function reportSheets(report: Report): string {
  const [maps, axis, title, facts] = [new Maps(report), speedAxis(report), titleOf(report), factsOf(report)];
  const doubt = report.setupFindings?.length
    ? ['The set-up looks wrong, so these figures may be wrong.']
    : [];
  const sheets = byTeam(report, report.athletes).map(
    (each) =>
      html`<article class="sheet">
        <p class="kind">${[title, ...facts].join(' · ')}</p>
        ${noticeBoxes([...doubt, ...dataNotices({ ...report, athletes: [each], periods: [] })])}
        ${athleteSection(report, each, maps, axis, [periodTable(report, each), sheetDefinitions(report)])}
      </article>`,
  );
  const body = [maps.definitions(), sheets];
  return page({ kind: 'Athlete sheets', title, facts, body, styles: REPORT_STYLES + SHEET_STYLES });
}
