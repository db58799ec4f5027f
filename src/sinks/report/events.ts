import type { AthleteReport, Report, Span } from '../../model/report.js';
import type { Athlete } from '../../model/setup.js';
import { roundTo } from '../../model/units.js';
import { rounded, type FlatRecord } from './records.js';

/** Something to look up in the video. An impact ends when it starts. */
export interface ReportEvent extends Span {
  readonly kind: 'period' | 'stint' | 'sprint' | 'impact';
  readonly athlete?: Athlete;
  /** A period's own name, or for the others that of the first period in which they start. */
  readonly period?: string | undefined;
  readonly distance?: number;
  readonly topSpeed?: number;
  readonly acceleration?: number;
}

function athleteEvents({ athlete, onCourt, sprints, impacts = [] }: AthleteReport): ReportEvent[] {
  return [
    ...(onCourt?.stints ?? []).map((stint): ReportEvent => ({ kind: 'stint', athlete, ...stint })),
    ...sprints.map((sprint): ReportEvent => ({ kind: 'sprint', athlete, ...sprint })),
    ...impacts.map(({ time, acceleration }): ReportEvent => ({
      kind: 'impact',
      athlete,
      start: time,
      end: time,
      acceleration,
    })),
  ];
}

/** All periods, stints, sprints and impacts, by their start. */
export function eventsOf({ athletes, periods }: Report): ReportEvent[] {
  const periodAt = (time: number): string | undefined =>
    periods.find(({ start, end }) => time >= start && time < end)?.name;
  return [
    ...periods.map(({ name, start, end }): ReportEvent => ({ kind: 'period', period: name, start, end })),
    ...athletes.flatMap(athleteEvents).map((event) => ({ ...event, period: periodAt(event.start) })),
  ].sort((a, b) => a.start - b.start);
}

/** Seconds into the video at a data time. */
export function videoTime({ origin, setup }: Report, time: number): number {
  return roundTo(time - origin + (setup.videoOffset ?? 0), 2);
}

/** The fields of an event in JSON and CSV. */
const FIELDS: Record<string, (event: ReportEvent, report: Report) => FlatRecord[string]> = {
  event: ({ kind }) => kind,
  athlete: ({ athlete }) => athlete?.id ?? null,
  name: ({ athlete }) => athlete?.name ?? null,
  team: ({ athlete }) => athlete?.team ?? null,
  period: ({ period }) => period ?? null,
  start_s: ({ start }) => roundTo(start, 3),
  end_s: ({ end }) => roundTo(end, 3),
  duration_s: ({ start, end }) => roundTo(end - start, 2),
  video_start_s: ({ start }, report) => videoTime(report, start),
  distance_m: ({ distance }) => rounded(distance, 2),
  max_speed_m_s: ({ topSpeed }) => rounded(topSpeed, 2),
  acceleration_m_s2: ({ acceleration }) => rounded(acceleration, 1),
};

export const EVENT_COLUMNS = Object.keys(FIELDS);

export function eventRecords(report: Report): FlatRecord[] {
  return eventsOf(report).map((event) =>
    Object.fromEntries(Object.entries(FIELDS).map(([key, of]) => [key, of(event, report)])),
  );
}
