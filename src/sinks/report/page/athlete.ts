import { nameOf } from '../../../format/names.js';
import type { AthleteFigures, AthleteReport, Report } from '../../../model/report.js';
import { numberAxis, type Axis } from '../../html/axis.js';
import type { Scale } from '../../html/chart.js';
import { html, type Content, type Markup } from '../../html/markup.js';
import { pathData } from '../../html/path-data.js';
import { formatNumber } from '../../html/table.js';
import { ATHLETE_FIGURES as F, type Figure } from '../figures.js';
import { rotationZones, speedZones, type Zone } from '../zones.js';
import { MOBILITY } from './comparison.js';
import type { Maps } from './maps.js';
import { bar, namedValues, sectionId, teamBadge, teamClass, valueOf, withUnit } from './parts.js';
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

const entries = (figures: readonly Figure<AthleteFigures>[], each: AthleteFigures): [Content, Content][] =>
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

function details(report: Report, each: AthleteReport): Markup {
  const rotating = each.metrics?.rotationZones !== undefined;
  const blocked = each.anchors.map(({ anchor, blocked: share }) => ({ label: anchor, percent: 100 * share }));
  return html`<div class="columns details">
    ${block('Mobility', rotating ? namedValues('list', entries(MOBILITY, each)) : NO_WHEELS)}
    ${block('Time by speed, m/s', zoneBars(speedZones(each, report.thresholds)))}
    ${block('Time by rotation, °/s', rotating ? zoneBars(rotationZones(each, report.thresholds)) : NO_WHEELS)}
    ${block('Data quality', namedValues('list', entries(QUALITY, each)))}
    ${blocked.length > 0 && block('Anchors blocked', bars(blocked))}
  </div>`;
}

/** All about one athlete. `axis` is the report's `speedAxis`. */
export function athleteSection(report: Report, each: AthleteReport, maps: Maps, axis: Axis): Markup {
  const { athlete, metrics } = each;
  const turns =
    metrics?.leftTurns === undefined
      ? '–'
      : `${valueOf(F.turns_left, each)} / ${valueOf(F.turns_right, each)}`;
  const tiles = namedValues('tiles', [
    ...entries([F.distance_m, F.max_speed_m_s, F.mean_speed_m_s, F.sprints], each),
    ['Turns left / right', turns],
    ...entries([F.pushes, F.push_frequency_hz], each),
  ]);
  const className = teamClass(report, athlete.team);
  const body = metrics
    ? html`${tiles}
        <div class="columns pair">
          ${maps.heatMap('Heat map', [each.heatMap], className)}${maps.track('Track', each.track, className)}
        </div>
        ${speedChart(report, each, axis)}${details(report, each)}`
    : html`<p class="note">No position was found.</p>`;
  return html`<section class="panel athlete ${className}" id="${sectionId(report, athlete)}">
    <h2><bdi>${nameOf(athlete)}</bdi> ${teamBadge(report, athlete.team)}</h2>
    ${body}
  </section>`;
}
