import { nameOf } from '../../../format/names.js';
import type { AthleteFigures, AthleteReport, Report } from '../../../model/report.js';
import { PERIOD_KINDS, type PeriodKind } from '../../../model/session.js';
import { numberAxis, type Axis } from '../../html/axis.js';
import type { Scale } from '../../html/chart.js';
import { html, type Content, type Markup } from '../../html/markup.js';
import { pathData } from '../../html/path-data.js';
import { formatNumber, table } from '../../html/table.js';
import { ATHLETE_FIGURES as F, FIELD_TESTS, known, valueOf, type AthleteFigure } from '../figures.js';
import { relativeSpeedZones, rotationZones, speedZones, type Zone } from '../zones.js';
import { LOAD, MOBILITY } from './comparison.js';
import { thresholdsInWords } from './definitions.js';
import type { Maps } from './maps.js';
import { stintStrip } from './overview.js';
import { bar, classOf, namedValues, sectionId, teamBadge, teamClass, withUnit } from './parts.js';
import { timeChart, tracePoints } from './time-chart.js';

const QUALITY = [
  F.coverage_percent,
  F.gaps,
  F.longest_gap_s,
  F.without_wheels_percent,
  F.without_uwb_percent,
  F.two_anchors_percent,
];

/** Seconds of recording past which a point of the speed chart spans whole sprints, so its peak is drawn too. */
const LONG_RECORDING = 300;
/** Points of a long recording that its line averages, which would otherwise be a thicket. */
const TREND_POINTS = 15;

const entries = (figures: readonly AthleteFigure[], each: AthleteFigures): [Content, Content][] =>
  figures.map((figure) => [figure.label, withUnit(figure, each)]);

const block = (title: string, body: Content): Markup =>
  html`<div>
    <h3>${title}</h3>
    ${body}
  </div>`;

const NO_WHEELS = html`<p class="note">Needs wheel data.</p>`;

function bars(shares: readonly { readonly label: string; readonly percent: number | undefined }[]): Markup {
  const value = (percent: number | undefined): Content =>
    percent === undefined
      ? formatNumber(percent)
      : html`<span class="barred"
          >${bar(percent / 100)}<span>${formatNumber(percent)} <small>%</small></span></span
        >`;
  return namedValues(
    'list',
    shares.map(({ label, percent }) => [label, value(percent)]),
  );
}

function zoneBars(zones: readonly Zone[]): Markup {
  const label = ({ from, to }: Zone): string =>
    from === undefined ? 'Reversing' : to === undefined ? `${from} and up` : `${from} to ${to}`;
  return bars(zones.map((zone) => ({ label: label(zone), percent: zone.percent })));
}

/** One axis for all athletes, so that their charts can be compared. */
export function speedAxis({ athletes }: Report): Axis {
  const points = athletes.flatMap(({ speed }) => speed.flat());
  const high = points.reduce((most, { max }) => Math.max(most, max), 0);
  return numberAxis(0, high, 'm/s', 6);
}

function speedChart(report: Report, { athlete, speed }: AthleteReport, y: Axis): Markup {
  const long = report.end - report.start > LONG_RECORDING;
  const fill = (toX: Scale, toY: Scale): Markup => {
    const outline = speed.flatMap((piece) => {
      const top = piece.map(({ time, mean, max }) => ({ x: toX(time), y: toY(long ? max : mean) }));
      const foot = (at: number): { x: number; y: number } => ({ x: top.at(at)?.x ?? 0, y: toY(0) });
      return [foot(0), ...top, foot(-1), undefined];
    });
    return html`<path class="under" d="${pathData(outline)}" />`;
  };
  const series = [
    { label: 'Speed', points: tracePoints(speed, long ? TREND_POINTS : 1), className: 'solid' },
  ];
  const title = `Speed of ${nameOf(athlete)}${long ? ': trend (line) and peak (shade)' : ''}`;
  return timeChart(report, { title, y, series, backdrop: fill, width: 1060, height: 170 });
}

/** The athlete's figures in the periods of one kind, with the period's name. */
export function periodsOf(
  { periods }: Report,
  { athlete }: AthleteReport,
  wanted: PeriodKind,
): (AthleteFigures & { name: string })[] {
  return periods
    .filter(({ kind = 'play' }) => kind === wanted)
    .flatMap(({ name, athletes }) =>
      athletes.filter((each) => each.athlete === athlete).map((each) => ({ ...each, name })),
    );
}

/** A row for each of an athlete's periods in which any of the figures is known. */
export function periodTable(
  label: string,
  periods: readonly (AthleteFigures & { name: string })[],
  wanted: readonly AthleteFigure[],
): Content {
  const figures = known(wanted, periods);
  const rows = periods
    .filter((each) => known(figures, [each]).length > 0)
    .map((each) => [html`<bdi>${each.name}</bdi>`, ...figures.map((figure) => valueOf(figure, each))]);
  return rows.length > 0 && table({ columns: [{ label }, ...figures], rows });
}

const testResults = (report: Report, each: AthleteReport): Content =>
  PERIOD_KINDS.map((kind) =>
    periodTable('Field test', periodsOf(report, each, kind), Object.values(FIELD_TESTS[kind] ?? {})),
  );

function details({ thresholds }: Report, each: AthleteReport): Markup {
  const rotating = each.metrics?.rotationZones !== undefined;
  const blocked = each.anchors.map(({ anchor, blocked: share }) => ({ label: anchor, percent: 100 * share }));
  const load = namedValues('list', [
    ...entries(known(LOAD, [each]), each),
    ...(rotating
      ? [['Turns left / right', `${valueOf(F.turns_left, each)} / ${valueOf(F.turns_right, each)}`] as const]
      : []),
  ]);
  const speeds = speedZones(each, thresholds);
  const zones = each.speeds.top
    ? block(
        'Time by % of own top speed',
        zoneBars([...speeds.slice(0, 1), ...relativeSpeedZones(each, thresholds)]),
      )
    : block('Time by speed, m/s', zoneBars(speeds));
  return html`<div class="columns details">
    ${block('Load', load)}
    ${block('Mobility', rotating ? namedValues('list', entries(MOBILITY, each)) : NO_WHEELS)} ${zones}
    ${block('Data quality', namedValues('list', entries(QUALITY, each)))}
    ${block('Time by rotation, °/s', rotating ? zoneBars(rotationZones(each, thresholds)) : NO_WHEELS)}
    ${blocked.length > 0 && block('Anchors blocked', bars(blocked))}
  </div>`;
}

/** All about one athlete. `axis` is the report's `speedAxis`, and `more` goes at the end. */
export function athleteSection(
  report: Report,
  each: AthleteReport,
  maps: Maps,
  axis: Axis,
  more?: Content,
): Markup {
  const { athlete, metrics, onCourt, track } = each;
  const playing = onCourt ? [F.on_court_s, F.on_court_m_per_min] : [F.tracked_s, F.mean_speed_m_s];
  const totals = [F.distance_m, F.max_speed_m_s, F.sprints, F.pushes, F.push_frequency_hz];
  const className = teamClass(report, athlete.team);
  const heatMap = maps.heatMap(onCourt ? 'Heat map, on court' : 'Heat map', [each.onCourtHeatMap], className);
  const body = metrics
    ? [
        namedValues('tiles', entries([...playing, ...totals], each)),
        html`<p class="note">${thresholdsInWords(each, report.thresholds)}</p>`,
        testResults(report, each),
        track.length > 0 &&
          html`<div class="columns pair">${heatMap}${maps.track('Track', track, className)}</div>`,
        speedChart(report, each, axis),
        onCourt && block('When on court', stintStrip(report, each)),
        details(report, each),
        more,
      ]
    : html`<p class="note">No position was found.</p>`;
  return html`<section class="panel athlete ${className}" id="${sectionId(report, athlete)}">
    <h2><bdi>${nameOf(athlete)}</bdi> ${teamBadge(report, athlete.team)}${classOf(athlete)}</h2>
    ${body}
  </section>`;
}
