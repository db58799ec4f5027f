/** Athletes and teams as flat records, for JSON and CSV. What is not known is null. */
import type { AthleteFigures, TeamFigures } from '../../model/report.js';
import { roundTo } from '../../model/units.js';
import type { PeriodKind } from '../../model/session.js';
import { ATHLETE_FIGURES, FIELD_TESTS, TEAM_FIGURES, type Figure } from './figures.js';

export type FlatRecord = Record<string, string | number | null>;

/** Files keep more digits than the page shows, so that sums of them come out right. */
const EXTRA_DECIMALS = 2;

/** Rounds a value that may not be known. */
export function rounded(value: number | undefined, decimals: number): number | null {
  return value === undefined ? null : roundTo(value, decimals);
}

/** The figures by their names, rounded for a file. */
export function valuesOf<Subject>(
  figures: Readonly<Record<string, Figure<Subject>>>,
  subject: NoInfer<Subject>,
): Record<string, number | null> {
  return Object.fromEntries(
    Object.entries(figures).map(([key, { of, decimals }]) => [
      key,
      rounded(of(subject), decimals + EXTRA_DECIMALS),
    ]),
  );
}

/** The athlete's `ATHLETE_FIGURES` and those of a field test, without saying who it is. */
export function athleteValues(figures: AthleteFigures, kind: PeriodKind = 'play'): FlatRecord {
  return valuesOf({ ...ATHLETE_FIGURES, ...FIELD_TESTS[kind] }, figures);
}

/** The team's name and its `TEAM_FIGURES`. */
export function teamRecord(figures: TeamFigures): FlatRecord {
  return { team: figures.team, ...valuesOf(TEAM_FIGURES, figures) };
}
