/** A season for people: as a page, and as a table for a terminal. */
import { nameOf } from '../../format/names.js';
import { formatTable } from '../../format/text.js';
import { numberAxis, type Axis } from '../html/axis.js';
import { chart, seriesClass, type Scale } from '../html/chart.js';
import { html, type Content, type Markup } from '../html/markup.js';
import { page, section } from '../html/page.js';
import { pathData } from '../html/path-data.js';
import { formatNumber, table } from '../html/table.js';
import { known, valueOf, type Figure } from '../report/figures.js';
import { classOf, namedValues, noticeBoxes, plural, withUnit } from '../report/page/parts.js';
import { REPORT_STYLES } from '../report/page/styles.js';
import { TOTALS, addDays, mondayOf, seasonNotices, type AthleteSeason, type Season } from './season.js';
import { SEASON_FIGURES, type FigureName, type Values } from './summary.js';

interface Valued {
  readonly values: Values;
}

const figureOf = (name: FigureName): Figure<Valued> => ({
  ...SEASON_FIGURES[name],
  of: ({ values }) => values[name] ?? undefined,
});

const WEEKLY = TOTALS.map(figureOf);
const LATEST = (['on_court_s', 'distance_m', 'sprints', 'accelerations'] as const).map(figureOf);
const EACH = (
  [
    'on_court_s',
    'on_court_m_per_min',
    'distance_m',
    'max_speed_m_s',
    'sprints',
    'peak_1_min_m_per_min',
    'time_to_20m_s',
  ] as const
).map(figureOf);
const NOTHING: Valued = { values: {} };

const STYLES = `
.change, .when { color: var(--muted); font-size: 12px; font-weight: 400; }
.change { display: inline-block; min-width: 4.6em; }
.when { display: block; }
.dot { fill: var(--series); }
@media print { .panel { break-inside: avoid; } }
`;

/** Each athlete's totals in the latest week with a recording, and in the week before it. */
function latestWeek({ recordings, athletes }: Season): { monday: string | null; weeks: [Valued, Valued][] } {
  const monday = mondayOf(recordings.findLast(({ date }) => date)?.date ?? null);
  const find = ({ weeks }: AthleteSeason, wanted: string | null | undefined): Valued =>
    weeks.find((week) => week.monday === wanted) ?? NOTHING;
  const before = monday ? addDays(monday, -7) : undefined;
  return { monday, weeks: athletes.map((each) => [find(each, monday), find(each, before)]) };
}

function change(now: number | undefined, before: number | undefined): string {
  if (now === undefined || !before) return '';
  const percent = Math.round(100 * (now / before - 1));
  return percent === 0 ? 'same' : `${percent > 0 ? '▲' : '▼'} ${formatNumber(Math.abs(percent))} %`;
}

function weekSection(season: Season): Markup {
  const { monday, weeks } = latestWeek(season);
  const figures = known(
    LATEST,
    weeks.map(([now]) => now),
  );
  const rows = season.athletes.map(({ person, bests }, i) => {
    const [now = NOTHING, before = NOTHING] = weeks[i] ?? [];
    const fresh = [...bests].filter(([, { recording }]) => mondayOf(recording.date) === monday);
    return [
      html`<a href="#athlete-${i + 1}"><bdi>${nameOf(person)}</bdi></a
        >${classOf(person)}`,
      fresh.map(([name]) => SEASON_FIGURES[name].label).join(', '),
      ...figures.map(
        (figure) =>
          html`${valueOf(figure, now)}
            <span class="change">${change(figure.of(now), figure.of(before))}</span>`,
      ),
    ];
  });
  const columns = [{ label: 'Athlete' }, { label: 'Personal bests set' }, ...figures];
  return section(monday ? `The week from Monday ${monday}` : 'All recordings together', [
    table({ columns, rows, textColumns: 2 }),
    monday && html`<p class="note">The arrows show the change from the week before.</p>`,
  ]);
}

/** A step for each of the athlete's recordings, with the first and the last named. */
function recordingAxis({ appearances }: AthleteSeason): Axis {
  const last = appearances.length - 1;
  const ticks = [0, last].map((value) => ({
    value,
    label: appearances[value]?.recording.date ?? String(value + 1),
  }));
  return { min: -0.1 * last, max: 1.1 * last, ticks };
}

function trend(athlete: AthleteSeason, figure: Figure<Valued>): Markup {
  const points = athlete.appearances.flatMap((each, x) => {
    const y = figure.of(each);
    return y === undefined ? [] : [{ x, y }];
  });
  const draw = (toX: Scale, toY: Scale): Content => {
    const placed = points.map(({ x, y }) => ({ x: toX(x), y: toY(y) }));
    return [
      html`<path class="line solid" d="${pathData(placed)}" />`,
      placed.map(({ x, y }) => html`<circle class="dot" cx="${x}" cy="${y}" r="3" />`),
    ];
  };
  const y = numberAxis(0, Math.max(...points.map((point) => point.y)), figure.unit ?? '', 4);
  return chart({ title: figure.label, x: recordingAxis(athlete), y, width: 340, height: 150, draw });
}

function valueTable<T extends Valued>(
  caption: string,
  heads: readonly string[],
  subjects: readonly T[],
  wanted: readonly Figure<Valued>[],
  cells: (subject: T) => Content[],
): Markup {
  const figures = known(wanted, subjects);
  const rows = subjects.map((each) => [...cells(each), ...figures.map((figure) => valueOf(figure, each))]);
  return table({
    caption,
    columns: [...heads.map((label) => ({ label })), ...figures],
    rows,
    textColumns: heads.length,
  });
}

function athleteSection(athlete: AthleteSeason, i: number): Markup {
  const { person, appearances, weeks, bests } = athlete;
  const tiles = [...bests].map(([name, best]): [Content, Content] => [
    SEASON_FIGURES[name].label,
    html`${withUnit(figureOf(name), best)}<bdi class="when"
        >${best.recording.date ?? best.recording.name}</bdi
      >`,
  ]);
  const pace = known([figureOf('on_court_m_per_min'), figureOf('m_per_min')], appearances).slice(0, 1);
  const trends = [...pace, figureOf('distance_m'), figureOf('max_speed_m_s')];
  return html`<section class="panel athlete ${seriesClass(1)}" id="athlete-${i + 1}">
    <h2><bdi>${nameOf(person)}</bdi>${classOf(person)}</h2>
    ${
      tiles.length > 0 &&
      html`<div>
        <h3>Personal bests</h3>
        ${namedValues('tiles', tiles)}
      </div>`
    }
    ${appearances.length > 1 && html`<div class="columns">${trends.map((figure) => trend(athlete, figure))}</div>`}
    ${valueTable('Weekly totals', ['Week from', 'Recordings'], weeks, WEEKLY, (week) => [week.monday ?? 'No date', week.recordings])}
    ${valueTable('Recordings', ['Date', 'Name'], appearances, EACH, ({ recording }) => [recording.date ?? 'No date', html`<bdi>${recording.name}</bdi>`])}
  </section>`;
}

export function seasonPage(season: Season): string {
  const { name, recordings, athletes } = season;
  const dates = [...new Set(recordings.flatMap(({ date }) => date ?? []))];
  const facts = [
    ...(dates.length > 1 ? [`${dates[0] ?? ''} to ${dates.at(-1) ?? ''}`] : dates),
    plural(recordings.length, 'recording'),
    plural(athletes.length, 'athlete'),
  ];
  const body = [noticeBoxes(seasonNotices(season)), weekSection(season), athletes.map(athleteSection)];
  return page({ kind: 'Season report', title: name, facts, body, styles: REPORT_STYLES + STYLES });
}

/** The totals of each athlete's weeks. */
export function seasonText({ athletes }: Season): string {
  const rows = athletes.flatMap(({ person, weeks }) =>
    weeks.map((week) => [
      nameOf(person),
      week.monday ?? 'No date',
      ...LATEST.map((figure) => valueOf(figure, week)),
    ]),
  );
  const heads = [
    'Athlete',
    'Week from',
    ...LATEST.map(({ label, unit }) => (unit ? `${label}, ${unit}` : label)),
  ];
  return formatTable([heads, ...rows], 2);
}
