import type { AthleteFigures, PeriodReport, Report } from '../../model/report.js';
import { csvCell } from '../../format/text.js';
import type { Thresholds } from '../../model/thresholds.js';
import { EVENT_COLUMNS, eventRecords } from './events.js';
import { FIRST_FIGURES, TEAM_FIGURES } from './figures.js';
import { athleteValues, rounded, teamRecord, valuesOf, type FlatRecord } from './records.js';
import { relativeSpeedZones, rotationZones, speedZones, type Zone } from './zones.js';

/** Records as CSV, with text guarded against being run as a formula. */
export function csv(columns: readonly string[], records: readonly FlatRecord[]): string {
  const cell = (value: FlatRecord[string] | undefined): string =>
    typeof value === 'string' ? csvCell(value) : String(value ?? '');
  const rows = records.map((record) => columns.map((column) => cell(record[column])));
  return [columns, ...rows].map((row) => `${row.join(',')}\n`).join('');
}

type Stretch = Pick<PeriodReport, 'name' | 'kind' | 'athletes' | 'teams'>;

/** The whole recording, whose name is empty, and then each period. */
function stretches(report: Report): Stretch[] {
  return [{ ...report, name: '' }, ...report.periods];
}

function zoneValues(quantity: string, unit: string, zones: readonly Zone[]): FlatRecord {
  const range = ({ from, to }: Zone): string =>
    from === undefined ? `below_${to ?? 0}` : to === undefined ? `from_${from}` : `${from}_to_${to}`;
  return Object.fromEntries(
    zones.map((zone) => [`${quantity}_${range(zone)}_${unit}_percent`, rounded(zone.percent, 2)]),
  );
}

function athleteRecord(figures: AthleteFigures, period: Stretch, thresholds: Thresholds): FlatRecord {
  const { id, name = null, team = null, classification = null } = figures.athlete;
  return {
    athlete: id,
    name,
    team,
    period: period.name,
    ...valuesOf(FIRST_FIGURES, figures),
    ...zoneValues('speed', 'm_s', speedZones(figures, thresholds)),
    ...zoneValues('rotation', 'deg_s', rotationZones(figures, thresholds)),
    classification,
    ...zoneValues('speed', 'of_top', relativeSpeedZones(figures, thresholds)),
    ...athleteValues(figures, period.kind),
  };
}

/** One row for each athlete in the whole recording and in each period. */
export function athletesCsv(report: Report): string {
  const records = stretches(report).flatMap((stretch) =>
    stretch.athletes.map((figures) => athleteRecord(figures, stretch, report.thresholds)),
  );
  return csv([...new Set(records.flatMap((record) => Object.keys(record)))], records);
}

/** One row for each team in the whole recording and in each period. */
export function teamsCsv(report: Report): string {
  const records = stretches(report).flatMap(({ name, teams }) =>
    teams.map((figures) => ({ ...teamRecord(figures), period: name })),
  );
  return csv(['team', 'period', ...Object.keys(TEAM_FIGURES)], records);
}

/** One row for each period, stint, sprint and impact. */
export const eventsCsv = (report: Report): string => csv(EVENT_COLUMNS, eventRecords(report));
