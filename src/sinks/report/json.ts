import type {
  AthleteFigures,
  AthleteReport,
  HeatMap,
  Pieces,
  Report,
  TeamReport,
  TracePoint,
} from '../../model/report.js';
import type { PeriodKind } from '../../model/session.js';
import type { Thresholds } from '../../model/thresholds.js';
import { roundTo } from '../../model/units.js';
import { eventRecords } from './events.js';
import { isUnlocated, notices } from './notices.js';
import { athleteValues, rounded, teamRecord } from './records.js';
import { relativeSpeedZones, rotationZones, speedZones, type Zone } from './zones.js';

const zoneJson =
  (unit: string) =>
  ({ from, to, percent }: Zone): object => ({
    [`from_${unit}`]: from ?? null,
    [`to_${unit}`]: to ?? null,
    percent: rounded(percent, 2),
  });

function athleteJson(figures: AthleteFigures, thresholds: Thresholds, kind?: PeriodKind): object {
  const { id, name = null, team = null, classification = null } = figures.athlete;
  return {
    id,
    ...athleteValues(figures, kind),
    name,
    team,
    classification,
    speed_zones: speedZones(figures, thresholds).map(zoneJson('m_s')),
    rotation_zones: rotationZones(figures, thresholds).map(zoneJson('deg_s')),
    relative_speed_zones: figures.speeds.top
      ? relativeSpeedZones(figures, thresholds).map(zoneJson('percent_of_top'))
      : null,
    peaks: (figures.metrics?.peaks ?? []).map(({ minutes, start, distance }) => ({
      minutes,
      start_s: roundTo(start, 3),
      distance_m: roundTo(distance, 2),
    })),
  };
}

function traceJson(pieces: Pieces<TracePoint>): object[] {
  return pieces.map((piece) => ({
    time_s: piece.map(({ time }) => roundTo(time, 3)),
    mean: piece.map(({ mean }) => roundTo(mean, 2)),
    max: piece.map(({ max }) => roundTo(max, 2)),
  }));
}

function heatJson({ cellSize, cells }: HeatMap): object {
  return {
    cell_m: cellSize,
    x_m: cells.map(({ x }) => x),
    y_m: cells.map(({ y }) => y),
    time_s: cells.map(({ seconds }) => roundTo(seconds, 2)),
  };
}

function athleteDetails(athlete: AthleteReport): object {
  const { anchors, speed, heatMap, onCourtHeatMap } = athlete;
  return {
    anchors: anchors.map(({ anchor, ranges, bias, blocked }) => ({
      id: anchor,
      ranges,
      bias_m: roundTo(bias, 3),
      blocked_percent: roundTo(100 * blocked, 1),
    })),
    over_time: { speed_m_s: traceJson(speed) },
    heat_map: isUnlocated(athlete) ? null : heatJson(heatMap),
    on_court_heat_map: isUnlocated(athlete) ? null : heatJson(onCourtHeatMap),
  };
}

function teamJson(team: TeamReport): object {
  const { x, y, spread, area } = team.shape;
  return {
    ...teamRecord(team),
    over_time: {
      centroid_x_m: traceJson(x),
      centroid_y_m: traceJson(y),
      spread_m: traceJson(spread),
      area_m2: traceJson(area),
    },
  };
}

/** A list of numbers alone. No string can match, since JSON strings hold no line break. */
const NUMBER_LIST = /\[\n[-+\d.e,\s]+\]/g;

/** The report as indented JSON, with each list of numbers on one line. */
export function reportJson(report: Report): string {
  const { setup, thresholds } = report;
  const json = {
    athletes: report.athletes.map((each) => ({ ...athleteJson(each, thresholds), ...athleteDetails(each) })),
    teams: report.teams.map(teamJson),
    periods: report.periods.map(({ name, kind = 'play', ends = 'normal', start, end, athletes, teams }) => ({
      name,
      kind,
      court_ends: ends,
      start_s: start,
      end_s: end,
      athletes: athletes.map((each) => athleteJson(each, thresholds, kind)),
      teams: teams.map(teamRecord),
    })),
    events: eventRecords(report),
    version: 1,
    name: setup.name ?? null,
    date: setup.date ?? null,
    court: setup.court ?? null,
    start_s: roundTo(report.start, 6),
    end_s: roundTo(report.end, 6),
    thresholds,
    notices: notices(report),
    diagnostics: report.diagnostics.map(({ code, count, message }) => ({ code, count, message })),
  };
  return `${JSON.stringify(json, null, 2).replace(NUMBER_LIST, (list) => list.replace(/\s/g, ''))}\n`;
}
