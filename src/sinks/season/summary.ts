/** What a season keeps of one recording's report. It is plain JSON, so that it can be stored. */
import type { Report } from '../../model/report.js';
import type { Athlete } from '../../model/setup.js';
import { ATHLETE_FIGURES, SPRINT_TEST_FIGURES } from '../report/figures.js';
import { valuesOf } from '../report/records.js';

const { time_to_5m_s, time_to_10m_s, time_to_20m_s } = SPRINT_TEST_FIGURES;
const SPLITS = { time_to_5m_s, time_to_10m_s, time_to_20m_s };

export const SEASON_FIGURES = { ...ATHLETE_FIGURES, ...SPLITS };

export type FigureName = keyof typeof SEASON_FIGURES;

/** What is not known is null. */
export type Values = Readonly<Partial<Record<FigureName, number | null>>>;

export type Person = Pick<Athlete, 'id' | 'name' | 'team' | 'classification'>;

export interface RecordingSummary {
  /** From the season's folder, with `/` between the names. */
  readonly folder: string;
  readonly name: string;
  /** Such as `2026-03-04`. */
  readonly date: string | null;
  readonly setupFindings: readonly string[];
  /** Those who were tracked. */
  readonly athletes: readonly { readonly person: Person; readonly values: Values }[];
}

/** The figures of the whole recording, and the best splits of its sprint tests. */
export function athleteSummaries({ athletes, periods }: Report): RecordingSummary['athletes'] {
  return athletes
    .filter(({ metrics }) => metrics)
    .map((each) => {
      const tests = periods.flatMap((period) =>
        period.athletes.filter(({ athlete }) => athlete === each.athlete),
      );
      const splits = tests.map((test) => valuesOf(SPLITS, test));
      const best = Object.keys(SPLITS).map((key): [string, number | null] => {
        const times = splits.flatMap((split) => split[key] ?? []);
        return [key, times.length > 0 ? Math.min(...times) : null];
      });
      const { id, name, team, classification } = each.athlete;
      const values = { ...valuesOf(ATHLETE_FIGURES, each), ...Object.fromEntries(best) };
      return { person: { id, name, team, classification }, values };
    });
}
