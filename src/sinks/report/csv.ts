import type { AthleteFigures, PeriodReport, Report } from '../../model/report.js';
import { csvCell } from '../../format/text.js';
import type { Thresholds } from '../../model/thresholds.js';
import { TEAM_FIGURES } from './figures.js';
import { athleteValues, rounded, teamRecord, type FlatRecord } from './records.js';
import { rotationZones, speedZones, type Zone } from './zones.js';

function csv(columns: readonly string[], records: readonly FlatRecord[]): string {
  const cell = (value: FlatRecord[string] | undefined): string =>
    typeof value === 'string' ? csvCell(value) : String(value ?? '');
  const rows = records.map((record) => columns.map((column) => cell(record[column])));
  return [columns, ...rows].map((row) => `${row.join(',')}\n`).join('');
}

/** The whole recording, whose name is empty, and then each period. */
function stretches(report: Report): Pick<PeriodReport, 'name' | 'athletes' | 'teams'>[] {
  return [{ ...report, name: '' }, ...report.periods];
}

function zoneValues(quantity: string, unit: string, zones: readonly Zone[]): FlatRecord {
  const range = ({ from, to }: Zone): string =>
    from === undefined ? `below_${to ?? 0}` : to === undefined ? `from_${from}` : `${from}_to_${to}`;
  return Object.fromEntries(
    zones.map((zone) => [`${quantity}_${range(zone)}_${unit}_percent`, rounded(zone.percent, 2)]),
  );
}

function athleteRecord(figures: AthleteFigures, period: string, thresholds: Thresholds): FlatRecord {
  const { id, name = null, team = null } = figures.athlete;
  return {
    athlete: id,
    name,
    team,
    period,
    ...athleteValues(figures),
    ...zoneValues('speed', 'm_s', speedZones(figures, thresholds)),
    ...zoneValues('rotation', 'deg_s', rotationZones(figures, thresholds)),
  };
}

/** One row for each athlete in the whole recording and in each period. */
export function athletesCsv(report: Report): string {
  const records = stretches(report).flatMap(({ name, athletes }) =>
    athletes.map((figures) => athleteRecord(figures, name, report.thresholds)),
  );
  return csv(Object.keys(records[0] ?? {}), records);
}

/** One row for each team in the whole recording and in each period. */
export function teamsCsv(report: Report): string {
  const records = stretches(report).flatMap(({ name, teams }) =>
    teams.map((figures) => ({ ...teamRecord(figures), period: name })),
  );
  return csv(['team', 'period', ...Object.keys(TEAM_FIGURES)], records);
}
