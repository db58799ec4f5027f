import { nameOf } from '../../format/names.js';
import type { AthleteFigures, PeriodReport, Report } from '../../model/report.js';
import { roundTo } from '../../model/units.js';

/** Below this share of the time, an athlete's totals are not comparable with the others'. */
const LOW_COVERAGE = 0.9;

/** Whether the athlete was followed by wheel sensors alone, with no place on the court. */
export const isUnlocated = ({ metrics }: AthleteFigures): boolean =>
  metrics !== undefined && Object.keys(metrics.statuses).every((status) => status === 'dead-reckoned');

function periodNotices(period: PeriodReport, { start, end }: Report): string[] {
  const { name, kind, athletes, written } = period;
  if (period.end <= start || period.start >= end) {
    const cure = written?.start
      ? ' "start" counts from the recording\'s start. For a time of day, use "start_clock".'
      : '';
    return [
      `The period "${name}" (${roundTo(period.start, 1)} s to ${roundTo(period.end, 1)} s) has no data: ` +
        `the recording's own clock runs from ${roundTo(start, 1)} s to ${roundTo(end, 1)} s.${cure}`,
    ];
  }
  if (kind === 'sprint-test' && !athletes.some(({ sprintTest }) => sprintTest))
    return [
      `No sprint was found in "${name}". It needs wheel data, a standstill in the period, and 5 m straight ahead.`,
    ];
  if (kind === 'coast-down' && !athletes.some(({ coastDown }) => coastDown))
    return [`No coast-down was found in "${name}". The chair must roll straight on by itself for 5 s.`];
  return [];
}

/** What is wrong with the set-up, as sentences. */
export function setupNotices({ setupFindings = [] }: Report): string[] {
  return setupFindings.map(
    (finding) =>
      `The set-up looks wrong, so these figures may be wrong. ${finding} Run \`wheeltrack check\` on the recording.`,
  );
}

/** What else a reader must know before trusting the figures, as sentences. */
export function dataNotices(report: Report): string[] {
  const { athletes, periods } = report;
  function about(test: (figures: AthleteFigures) => boolean, sentence: (names: string) => string): string[] {
    const names = athletes.filter(test).map(({ athlete }) => nameOf(athlete));
    const everyone = names.length > 1 && names.length === athletes.length;
    return names.length === 0 ? [] : [sentence(everyone ? 'every athlete' : names.join(', '))];
  }
  return [
    ...about(
      ({ metrics }) => !metrics,
      (names) =>
        `No position was found for ${names}. Check that the tag was on and in reach of three anchors.`,
    ),
    ...about(
      ({ metrics, coverage }) => metrics !== undefined && coverage < LOW_COVERAGE,
      (names) =>
        `The data cover under ${100 * LOW_COVERAGE} % of the time for ${names}. Gaps add nothing to the totals.`,
    ),
    ...about(
      ({ metrics }) => metrics !== undefined && metrics.pushes === undefined,
      (names) =>
        `Wheel data are missing for ${names}. Distance and speeds are less exact, and some figures are left out.`,
    ),
    ...about(
      isUnlocated,
      (names) =>
        `There are no UWB data for ${names}, so the place on the court is not known. ` +
        'Distance and speeds depend on the wheel size in recording.json.',
    ),
    ...about(
      ({ athlete, onCourt }) => Boolean(athlete.stints?.length) && onCourt?.stints.length === 0,
      (names) => `The stints that recording.json gives for ${names} lie outside the play. Check their times.`,
    ),
    ...periods.flatMap((period) => periodNotices(period, report)),
  ];
}

export const notices = (report: Report): string[] => [...setupNotices(report), ...dataNotices(report)];
