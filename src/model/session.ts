/** What a coach adds to `recording.json` for the report. The tracker reads none of it. */

/** The ends of a span as a person wrote them: `12:30` from the recording's start, or `19:42` by the clock. */
export type WrittenTimes = Readonly<Partial<Record<'start' | 'end' | 'start_clock' | 'end_clock', string>>>;

/** A stretch of a recording, in seconds of data time. */
export interface TimeSpan {
  readonly start: number;
  readonly end: number;
  /** Kept so that the file is written back as it was. `openRecording` works out `start` and `end` from it. */
  readonly written?: WrittenTimes;
}

export const PERIOD_KINDS = ['play', 'break', 'sprint-test', 'coast-down'] as const;

/** A `break` is no time on court. `sprint-test` and `coast-down` are field tests. */
export type PeriodKind = (typeof PERIOD_KINDS)[number];

/** What a period is for. */
export interface PeriodDetails extends TimeSpan {
  /** Default `play`. */
  readonly kind?: PeriodKind;
  /** `changed` where the teams have changed ends. Default `normal`. */
  readonly ends?: 'normal' | 'changed';
}

/** What the report can use of an athlete. */
export interface AthleteDetails {
  /** The sport class, such as `2.5`. */
  readonly classification?: string;
  /** M/s. Speed zones and sprints can be set relative to it. */
  readonly topSpeed?: number;
  /** Kilograms of athlete and chair together. */
  readonly mass?: number;
  /** The times on court. Default: found from the positions. */
  readonly stints?: readonly TimeSpan[];
}

/** When a recording was made. */
export interface SessionDetails {
  /** The local date of the start, and perhaps its time: `2026-03-04` or `2026-03-04 19:30`. */
  readonly date?: string;
  /** Seconds of video before the recording starts. Negative if the video starts later. Default 0. */
  readonly videoOffset?: number;
}

/** A span as the file spells it. */
export interface SpanRecord extends WrittenTimes {
  readonly start_s?: number | undefined;
  readonly end_s?: number | undefined;
}

/** A period as the file spells it. */
export interface PeriodRecord extends SpanRecord, Pick<PeriodDetails, 'kind'> {
  readonly name: string;
  /** Not `ends`, which is `end_s` to a reader that ignores punctuation. */
  readonly court_ends?: PeriodDetails['ends'];
}

/** An athlete's details as the file spells them. */
export interface AthleteDetailsRecord {
  readonly classification?: string | undefined;
  readonly top_speed_m_s?: number | undefined;
  readonly mass_kg?: number | undefined;
  readonly stints?: readonly SpanRecord[] | undefined;
}

/** A session's details as the file spells them. */
export interface SessionRecord {
  readonly date?: string | undefined;
  readonly video_offset_s?: number | undefined;
}

const toSpanRecord = ({ start, end, written = {} }: TimeSpan): SpanRecord => ({
  ...((written.start ?? written.start_clock) === undefined && { start_s: start }),
  ...written,
  ...((written.end ?? written.end_clock) === undefined && { end_s: end }),
});

export function toPeriodRecord(period: PeriodDetails & { readonly name: string }): PeriodRecord {
  return { name: period.name, ...toSpanRecord(period), kind: period.kind, court_ends: period.ends };
}

export function toAthleteDetailsRecord(athlete: AthleteDetails): AthleteDetailsRecord {
  const { classification, topSpeed, mass, stints } = athlete;
  return { classification, top_speed_m_s: topSpeed, mass_kg: mass, stints: stints?.map(toSpanRecord) };
}

export function toSessionRecord({ date, videoOffset }: SessionDetails): SessionRecord {
  return { date, video_offset_s: videoOffset };
}

/** Data times from 2001 to 2096 are taken for Unix time, and so tell the date. */
export const isUnixTime = (time: number): boolean => time > 1e9 && time < 4e9;

/** Seconds of a text like `12:30`, `1:02:30.5` or `75:00`, or undefined. */
export function parseElapsed(text: string): number | undefined {
  const match = /^(?:(\d{1,3}):([0-5]\d)|(\d{1,4})):([0-5]\d(?:[.,]\d+)?)$/.exec(text.trim());
  if (!match) return undefined;
  const [, hours = 0, minutes, minutesAlone, seconds = ''] = match;
  return Number(hours) * 3600 + Number(minutes ?? minutesAlone) * 60 + Number(seconds.replace(',', '.'));
}

/** Seconds since midnight of a text like `19:30`, `19:30:15` or `7:30 pm`, or undefined. */
export function parseClock(text: string): number | undefined {
  const match = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?\s*([ap]m)?$/i.exec(text.trim());
  if (!match) return undefined;
  const [, hours, minutes, seconds = 0, half] = match;
  if (half && Number(hours) > 12) return undefined;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return hour * 3600 + Number(minutes) * 60 + Number(seconds);
}

/** Whether a text like `2026-03-04` is a day of the calendar. */
export const isDate = (text: string): boolean =>
  !Number.isNaN(Date.parse(text)) && new Date(text).toISOString().startsWith(text);
