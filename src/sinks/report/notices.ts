import { nameOf } from '../../format/names.js';
import type { AthleteFigures, Report } from '../../model/report.js';
import { roundTo } from '../../model/units.js';

/** Below this share of the time, an athlete's totals are not comparable with the others'. */
const LOW_COVERAGE = 0.9;

/** What a reader must know before trusting the figures, as sentences. */
export function notices({ athletes, periods, start, end }: Report): string[] {
  function about(test: (figures: AthleteFigures) => boolean, sentence: (names: string) => string): string[] {
    const names = athletes.filter(test).map(({ athlete }) => nameOf(athlete));
    const everyone = names.length > 1 && names.length === athletes.length;
    return names.length === 0 ? [] : [sentence(everyone ? 'every athlete' : names.join(', '))];
  }
  const empty = periods.filter((period) => period.end <= start || period.start >= end);
  return [
    ...about(
      ({ metrics }) => !metrics,
      (names) =>
        `No position was found for ${names}. Check that the tag was on and in reach of three anchors.`,
    ),
    ...about(
      ({ metrics, coverage }) => metrics !== undefined && coverage < LOW_COVERAGE,
      (names) =>
        `Positions cover under ${100 * LOW_COVERAGE} % of the time for ${names}. Gaps add nothing to the totals.`,
    ),
    ...about(
      ({ metrics }) => metrics !== undefined && metrics.pushes === undefined,
      (names) =>
        `Wheel data are missing for ${names}. Distance and speeds come from positions alone and are less exact; ` +
        'pushes, turns, reversing and mobility need wheel data.',
    ),
    ...empty.map(
      (period) =>
        `The period "${period.name}" (${period.start} s to ${period.end} s) has no data: ` +
        `the recording's own clock runs from ${roundTo(start, 1)} s to ${roundTo(end, 1)} s.`,
    ),
  ];
}
