/** A season as CSV and JSON. */
import { csv } from '../report/csv.js';
import type { FlatRecord } from '../report/records.js';
import {
  TOTALS,
  mondayOf,
  seasonNotices,
  type Appearance,
  type AthleteSeason,
  type Season,
} from './season.js';

const whereOf = ({ recording: { date, folder, name } }: Appearance): FlatRecord => ({
  date,
  week: mondayOf(date),
  recording: folder,
  recording_name: name,
});

function row({ person, weeks, bests }: AthleteSeason, appearance: Appearance): FlatRecord {
  const week = weeks.find(({ monday }) => monday === mondayOf(appearance.recording.date));
  return {
    athlete: appearance.person.id,
    name: person.name ?? null,
    team: appearance.person.team ?? null,
    classification: appearance.person.classification ?? null,
    ...whereOf(appearance),
    ...appearance.values,
    ...Object.fromEntries(TOTALS.map((name) => [`week_${name}`, week?.values[name] ?? null])),
    personal_bests: [...bests].flatMap(([name, best]) => (best === appearance ? [name] : [])).join(' '),
  };
}

/** One row for each athlete in each recording. */
export function seasonCsv({ athletes }: Season): string {
  const rows = athletes.flatMap((athlete) => athlete.appearances.map((each) => row(athlete, each)));
  return csv(Object.keys(rows[0] ?? {}), rows);
}

export function seasonJson(season: Season): string {
  const athletes = season.athletes.map(({ person, appearances, weeks, bests }) => ({
    id: person.id,
    name: person.name ?? null,
    team: person.team ?? null,
    classification: person.classification ?? null,
    recordings: appearances.map((each) => ({ ...whereOf(each), ...each.values })),
    weeks: weeks.map(({ monday, recordings, values }) => ({ week: monday, recordings, ...values })),
    personal_bests: Object.fromEntries(
      [...bests].map(([name, best]) => [name, { value: best.values[name], ...whereOf(best) }]),
    ),
  }));
  const { name, skipped } = season;
  return `${JSON.stringify({ athletes, version: 1, name, skipped, notices: seasonNotices(season) }, null, 2)}\n`;
}
