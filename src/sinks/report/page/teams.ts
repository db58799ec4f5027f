import { playingArea } from '../../../model/area.js';
import type { Report, ShapeQuantity } from '../../../model/report.js';
import { numberAxis } from '../../html/axis.js';
import { html, type Content } from '../../html/markup.js';
import { section } from '../../html/page.js';
import { teamTable } from './comparison.js';
import type { Maps } from './maps.js';
import { teamClass } from './parts.js';
import { timeChart, tracePoints } from './time-chart.js';

/** The teams' figures and heat maps. */
export function teamsSection(report: Report, maps: Maps): Content {
  const heatMaps = report.teams.map(({ team }) => {
    const members = report.athletes.filter(({ athlete, track }) => athlete.team === team && track.length > 0);
    const heat = members.map(({ onCourtHeatMap }) => onCourtHeatMap);
    return heat.length > 0 && maps.heatMap(`Where ${team} played`, heat, teamClass(report, team));
  });
  return section('Teams', [
    teamTable(report, report.teams),
    html`<div class="columns pair">${heatMaps}</div>`,
    report.periods.some(({ ends }) => ends === 'changed') &&
      html`<p class="note">
        Periods with changed ends are turned round in the heat maps and the team shape.
      </p>`,
  ]);
}

function shapeChart(report: Report, quantity: ShapeQuantity, title: string, unit: string): Content {
  const teams = report.teams.filter(({ shape }) => shape[quantity].length > 0);
  if (teams.length === 0) return undefined;
  const { minX, minY, maxX, maxY } = playingArea(report.setup);
  const floor = { x: [minX, maxX], y: [minY, maxY], spread: [0], area: [0] }[quantity].filter(
    Number.isFinite,
  );
  const values = teams.flatMap(({ shape }) => shape[quantity].flat().map(({ mean }) => mean)).concat(floor);
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const series = teams.map(({ team, shape }) => ({
    label: team,
    points: tracePoints(shape[quantity]),
    className: teamClass(report, team),
  }));
  const named = teams.length === 1 ? `${title}: ${series[0]?.label ?? ''}` : title;
  return timeChart(report, {
    title: named,
    y: numberAxis(low, high, unit, 4),
    series,
    width: 1060,
    height: 150,
  });
}

/** Centroid, spread and area over time. */
export function shapeSection(report: Report): Content {
  const charts = [
    shapeChart(report, 'x', 'Centroid along the court', 'm'),
    shapeChart(report, 'y', 'Centroid across the court', 'm'),
    shapeChart(report, 'spread', 'Spread', 'm'),
    shapeChart(report, 'area', 'Area', 'm²'),
  ];
  const note =
    !charts.every(Boolean) &&
    html`<p class="note">A team's spread needs two of its athletes on court, and its area three.</p>`;
  return charts.some(Boolean) && section('Team shape over time', [charts, note]);
}
