import type { AthleteSpan, Comparison, Outcome, OutcomeGroup } from '../../model/comparison.js';
import { nameOf } from '../../format/names.js';
import { formatClock, numberAxis, timeAxis } from '../html/axis.js';
import { seriesClass, type Scale } from '../html/chart.js';
import { lineChart } from '../html/line-chart.js';
import { html, type Content, type Markup } from '../html/markup.js';
import { page, section } from '../html/page.js';
import { table } from '../html/table.js';
import {
  GROUP_TITLES,
  MEASURE_NAMES,
  RESIDUAL_CAVEAT,
  factsOf,
  figuresOf,
  millimetres,
  notesOn,
} from './figures.js';
import { courtDefinition, trackFigure, viewAround } from './tracks.js';
import { VIOLIN_NOTE, violins } from './violins.js';

const STYLES = `
.definitions { position: absolute; width: 0; height: 0; }
.violin .body { fill: var(--series); fill-opacity: .25; stroke: var(--series); stroke-width: 1.2; }
.violin .whisker { stroke: var(--ink); stroke-width: 1.2; }
.violin .box { stroke: var(--ink); stroke-width: 7; }
.violin circle { fill: #fff; }
.floor svg { background: #f7f8fa; border-radius: 8px; }
.floor path, .court { fill: none; stroke-linejoin: round; stroke-linecap: round; vector-effect: non-scaling-stroke; }
.floor text { fill: var(--muted); font-size: 11px; }
.court { stroke: #d3d9e0; }
.truth { stroke: #b4bcc6; stroke-width: 4.5; }
.track { stroke: var(--series); stroke-width: 1.2; }
.scale { stroke: var(--muted); stroke-width: 2; }
.excerpt { fill: #f0a03026; }
.chart .line { stroke-width: 1.3; }
summary { font-size: 13px; font-weight: 700; cursor: pointer; }
details > :not(summary) { margin-top: 18px; }
@media print { .panel { break-inside: avoid; } details:not([open]) { display: none; } }
`;

/** Pixels across a chart that fills a panel, and one that shares it with another. */
const [WHOLE, HALF] = [1060, 520];

/** The axis of error over time reaches this quantile of the points, and the rest stay at its top. */
const SHOWN = 0.99;

const note = (text: string): Markup => html`<p class="note">${text}</p>`;

const groupsNamed = ({ groups }: Comparison, ...names: OutcomeGroup['name'][]): OutcomeGroup[] =>
  groups.filter(({ name }) => names.includes(name));

function errorOverTime(
  span: AthleteSpan,
  index: number,
  outcomes: readonly Outcome[],
  quantity: string,
): Markup {
  const series = outcomes.map(({ label, athletes }) => ({
    label,
    points: (athletes[index]?.timeline ?? []).map((point) => point && { x: point.x, y: 1000 * point.y }),
  }));
  const errors = series
    .flatMap(({ points }) => points.flatMap((point) => point?.y ?? []))
    .sort((a, b) => a - b);
  const y = numberAxis(0, errors[Math.floor(SHOWN * errors.length)] ?? 0, 'RMS, mm');
  const { start, end } = span.excerpt;
  const backdrop = (toX: Scale, toY: Scale): Markup =>
    html`<path class="excerpt" d="M${toX(start)} ${toY(0)}V${toY(y.max)}H${toX(end)}V${toY(0)}z" />`;
  const title = `${quantity} over time`;
  return lineChart({ title, x: timeAxis(span.start, span.end), y, height: 230, series, backdrop });
}

/** One athlete's error over time and tracks, for each variant of a group. */
function athleteCharts(comparison: Comparison, { outcomes }: OutcomeGroup, span: AthleteSpan): Content {
  const { setup, measure, athletes: spans } = comparison;
  const index = spans.indexOf(span);
  const panels = outcomes.map(({ label, athletes }, k) => ({
    title: `${label}: ${millimetres(athletes[index]?.score.rmse ?? NaN)} mm RMSE`,
    className: seriesClass(k),
    track: athletes[index]?.track ?? [],
  }));
  const view = viewAround(measure === 'position' ? span.truth : panels.flatMap(({ track }) => track), setup);
  return [
    errorOverTime(span, index, outcomes, MEASURE_NAMES[measure]),
    html`<div class="columns">${panels.map((panel) => trackFigure(panel, span.truth, view))}</div>`,
  ];
}

/** The methods in full view. Solvers and rounds differ far less, so they are folded away. */
function athleteSection(comparison: Comparison, span: AthleteSpan): Markup {
  const { setup, measure } = comparison;
  const clock = (time: number): string => formatClock(time - span.start);
  const stretch = `from ${clock(span.excerpt.start)} to ${clock(span.excerpt.end)}, the shaded stretch`;
  const over = measure === 'position' ? ', over the truth in grey' : '';
  const folded = (group: OutcomeGroup): Markup =>
    html`<details>
      <summary>${GROUP_TITLES[group.name]}</summary>
      ${athleteCharts(comparison, group, span)}
    </details>`;
  return section(nameOf(setup.athletes.find(({ id }) => id === span.id) ?? span), [
    groupsNamed(comparison, 'methods').map((group) => athleteCharts(comparison, group, span)),
    note(`Tracks ${stretch}${over}. The RMSE is of the whole recording.`),
    groupsNamed(comparison, 'solvers', 'rounds').map(folded),
  ]);
}

/** One page that needs no other file: tables and violins, then each athlete's error over time and tracks. */
export function comparisonPage(comparison: Comparison): string {
  const { title, setup, measure, athletes } = comparison;
  const figures = (group: OutcomeGroup): Markup => table(figuresOf(group));
  const spread = (width: number) => (group: OutcomeGroup) =>
    violins(GROUP_TITLES[group.name], MEASURE_NAMES[measure], group.outcomes, width);
  const [methods, choices] = [
    groupsNamed(comparison, 'methods'),
    groupsNamed(comparison, 'solvers', 'rounds'),
  ];
  const body = [
    courtDefinition(setup),
    measure === 'range-residual' && html`<p class="notice">${RESIDUAL_CAVEAT}</p>`,
    section('From bare fixes to the default tracker', [
      methods.map(figures),
      note(notesOn(comparison).join(' ')),
      methods.map(spread(WHOLE)),
      note(VIOLIN_NOTE),
    ]),
    choices.length > 0 &&
      section('Making a fix', [
        choices.map(figures),
        html`<div class="columns">${choices.map(spread(HALF))}</div>`,
      ]),
    groupsNamed(comparison, 'combinations').map((group) => section('The baseline in full', figures(group))),
    athletes.map((span) => athleteSection(comparison, span)),
  ];
  return page({ kind: 'Method comparison', title, facts: factsOf(comparison), body, styles: STYLES });
}
