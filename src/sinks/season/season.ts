/** Follows each athlete through the recordings of a season. */
import { quoteList } from '../../model/quote.js';
import { roundTo } from '../../model/units.js';
import type { FigureName, Person, RecordingSummary, Values } from './summary.js';

/** One athlete in one recording. */
export interface Appearance {
  readonly recording: RecordingSummary;
  readonly person: Person;
  readonly values: Values;
}

/** One athlete's totals from a Monday to a Sunday. Recordings without a date share the week `null`. */
export interface Week {
  readonly monday: string | null;
  readonly recordings: number;
  readonly values: Values;
}

export interface AthleteSeason {
  /** As in the latest recording. */
  readonly person: Person;
  /** These three are in time order. */
  readonly appearances: readonly Appearance[];
  readonly weeks: readonly Week[];
  /** For each of the `BESTS` that is known, where it was first reached. */
  readonly bests: ReadonlyMap<FigureName, Appearance>;
}

/** A recording that could not be used. */
export interface Skipped {
  readonly folder: string;
  readonly reason: string;
}

export interface Season {
  readonly name: string;
  /** By date, and those without one last. */
  readonly recordings: readonly RecordingSummary[];
  readonly skipped: readonly Skipped[];
  readonly athletes: readonly AthleteSeason[];
}

/** The figures that add up over a week. */
export const TOTALS = [
  'tracked_s',
  'on_court_s',
  'distance_m',
  'sprints',
  'sprint_distance_m',
  'accelerations',
  'decelerations',
  'hard_turns',
  'impacts',
] as const satisfies FigureName[];

/** The figures that have a personal best: 1 where that is the highest, and -1 where it is the lowest. */
const BESTS = new Map<FigureName, 1 | -1>([
  ['max_speed_m_s', 1],
  ['distance_m', 1],
  ['peak_1_min_m_per_min', 1],
  ['peak_5_min_m_per_min', 1],
  ['time_to_5m_s', -1],
  ['time_to_10m_s', -1],
  ['time_to_20m_s', -1],
]);

/** The date some days later. */
export const addDays = (date: string, days: number): string =>
  new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);

export const mondayOf = (date: string | null): string | null =>
  date && addDays(date, -((new Date(date).getUTCDay() + 6) % 7));

function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

function weeksOf(appearances: readonly Appearance[]): Week[] {
  return [...groupBy(appearances, ({ recording }) => mondayOf(recording.date))].map(([monday, all]) => {
    const totals = TOTALS.map((name): [FigureName, number | null] => {
      const parts = all.flatMap(({ values }) => values[name] ?? []);
      return [
        name,
        parts.length > 0
          ? roundTo(
              parts.reduce((a, b) => a + b),
              2,
            )
          : null,
      ];
    });
    return { monday, recordings: all.length, values: Object.fromEntries(totals) };
  });
}

/** A wrong set-up can make any speed, so such recordings set no best. */
function bestsOf(appearances: readonly Appearance[]): Map<FigureName, Appearance> {
  const trusted = appearances.filter(({ recording }) => recording.setupFindings.length === 0);
  const bests = new Map<FigureName, Appearance>();
  for (const [name, sign] of BESTS) {
    const score = ({ values }: Appearance): number => sign * (values[name] ?? 0);
    const [best] = trusted.filter(({ values }) => values[name]).sort((a, b) => score(b) - score(a));
    if (best) bests.set(name, best);
  }
  return bests;
}

/**
 * Who is who. Shirt numbers change, so the name decides. Without a name the id does, and an id that only ever has one
 * name stands for that name. Namesakes who appear in one recording are told apart by their ids.
 */
function identities(appearances: readonly Appearance[]): (appearance: Appearance) => string {
  const nameKey = ({ person }: Appearance): string => person.name?.normalize().trim().toLowerCase() ?? '';
  const named = appearances.filter(nameKey);
  const byId = groupBy(named, ({ person }) => person.id);
  const together = groupBy(named, (each) => JSON.stringify([each.recording.folder, nameKey(each)]));
  const namesakes = new Set([...together.values()].flatMap((all) => all.slice(1).map(nameKey)));
  return (appearance) => {
    const { id } = appearance.person;
    const names = [...new Set(byId.get(id)?.map(nameKey))];
    const name = nameKey(appearance) || (names.length === 1 ? names.join() : '');
    return JSON.stringify([name, name === '' || namesakes.has(name) ? id : '']);
  };
}

/** `summaries` are in the order of their folders, which stays within a day. */
export function seasonOf(
  name: string,
  summaries: readonly RecordingSummary[],
  skipped: readonly Skipped[],
): Season {
  const day = ({ date }: RecordingSummary): number => (date ? Date.parse(date) : Number.MAX_SAFE_INTEGER);
  const recordings = summaries.toSorted((a, b) => day(a) - day(b));
  const all = recordings.flatMap((recording) => recording.athletes.map((each) => ({ recording, ...each })));
  const athletes = [...groupBy(all, identities(all)).values()].map((appearances) => ({
    person: appearances
      .map(({ person }) => person)
      .reduce((earlier, later) => ({ ...later, name: later.name ?? earlier.name })),
    appearances,
    weeks: weeksOf(appearances),
    bests: bestsOf(appearances),
  }));
  return { name, recordings, skipped, athletes };
}

/** What a reader must know before trusting the season's figures, as sentences. */
export function seasonNotices({ recordings, skipped }: Season): string[] {
  const undated = recordings.filter(({ date }) => !date).map(({ folder }) => folder);
  return [
    ...skipped.map(({ folder, reason }) => `Skipped ${folder}: ${reason}`),
    ...recordings.flatMap(({ folder, setupFindings: [finding] }) =>
      finding ? [`The set-up of ${folder} looks wrong, so it sets no personal best. ${finding}`] : [],
    ),
    ...(undated.length > 0
      ? [
          `These have no date, and so no week: ${quoteList(undated)}. Add one to recording.json, such as "date": "2026-03-04".`,
        ]
      : []),
  ];
}
