/** The fields of `recording.json` that only the report uses. */
import { quote } from '../../model/quote.js';
import {
  PERIOD_KINDS,
  isDate,
  parseClock,
  parseElapsed,
  type AthleteDetails,
  type PeriodDetails,
  type SessionDetails,
  type TimeSpan,
} from '../../model/session.js';
import type { Fields } from './fields.js';

const SPAN_KEYS = ['start_s', 'end_s', 'start', 'end', 'start_clock', 'end_clock'] as const;

export const SESSION_KEYS = {
  file: ['date', 'video_offset_s'],
  athlete: ['classification', 'top_speed_m_s', 'mass_kg', 'stints'],
  period: ['name', ...SPAN_KEYS, 'kind', 'court_ends'],
} as const;

type KeyOf<Part extends keyof typeof SESSION_KEYS> = (typeof SESSION_KEYS)[Part][number];

/** What is read of an object that has at least these keys. */
type Reader<Key extends string> = Pick<Fields<Key>, 'has' | 'error' | 'text' | 'number' | 'choice' | 'list'>;

type SpanKey = (typeof SPAN_KEYS)[number];

const BOUNDS = {
  topSpeed: { min: 0.5, max: 8, unit: 'metres per second' },
  mass: { min: 10, max: 300, unit: 'kilograms' },
  videoOffset: { min: -86_400, max: 86_400, unit: 'seconds' },
} as const;

/** One end of a span. Unless it is given in seconds, `seconds` counts from the start or from midnight for now. */
function edgeOf(fields: Reader<SpanKey>, edge: 'start' | 'end'): { key: SpanKey; seconds: number } {
  const [key, second] = ([`${edge}_s`, edge, `${edge}_clock`] as const).filter((each) => fields.has(each));
  if (key === undefined || (key === `${edge}_s` && second === undefined))
    return { key: `${edge}_s`, seconds: fields.number(`${edge}_s`) };
  if (second !== undefined) throw fields.error(second, `stands beside ${key}. Remove one.`);
  const text = fields.text(key);
  const seconds = key === edge ? parseElapsed(text) : parseClock(text);
  if (seconds !== undefined) return { key, seconds };
  const expected =
    key === edge
      ? `minutes and seconds from the start, such as "12:30" (for seconds use ${edge}_s)`
      : 'a time of day, such as "19:30"';
  throw fields.error(key, `must be ${expected}, not ${quote(text)}.`);
}

function spanOf(fields: Reader<SpanKey>): TimeSpan {
  const [start, end] = [edgeOf(fields, 'start'), edgeOf(fields, 'end')];
  // Clock times may run through midnight, so their order is checked once the recording's start is known.
  const comparable = end.key !== 'end_clock' && end.key === start.key.replace('start', 'end');
  if (comparable && end.seconds <= start.seconds) {
    const [from, to] = [fields.text(start.key), fields.text(end.key)];
    throw fields.error(end.key, `must be later than ${start.key} (${from}), not ${to}.`);
  }
  const texts = [start.key, end.key].filter((key) => !key.endsWith('_s'));
  const written = Object.fromEntries(texts.map((key) => [key, fields.text(key)]));
  return { start: start.seconds, end: end.seconds, ...(texts.length > 0 && { written }) };
}

export function periodOf(fields: Reader<KeyOf<'period'>>): PeriodDetails & { readonly name: string } {
  const span = spanOf(fields);
  return {
    name: fields.text('name'),
    ...span,
    ...(fields.has('kind') && { kind: fields.choice('kind', PERIOD_KINDS) }),
    ...(fields.has('court_ends') && { ends: fields.choice('court_ends', ['normal', 'changed']) }),
  };
}

export function athleteDetailsOf(fields: Reader<KeyOf<'athlete'>>): AthleteDetails {
  return {
    ...(fields.has('classification') && { classification: fields.text('classification') }),
    ...(fields.has('top_speed_m_s') && { topSpeed: fields.number('top_speed_m_s', BOUNDS.topSpeed) }),
    ...(fields.has('mass_kg') && { mass: fields.number('mass_kg', BOUNDS.mass) }),
    ...(fields.has('stints') && { stints: fields.list('stints', SPAN_KEYS).map(spanOf) }),
  };
}

function dateOf(fields: Reader<'date'>): string {
  const text = fields.text('date').trim();
  const [, day = '', time] = /^(\d{4}-\d\d-\d\d)(?:[T ](.+))?$/.exec(text) ?? [];
  if (isDate(day) && (time === undefined || parseClock(time) !== undefined)) return text;
  throw fields.error('date', `must be like "2026-03-04" or "2026-03-04 19:30", not ${quote(text)}.`);
}

export function sessionOf(fields: Reader<KeyOf<'file'>>): SessionDetails {
  return {
    ...(fields.has('date') && { date: dateOf(fields) }),
    ...(fields.has('video_offset_s') && { videoOffset: fields.number('video_offset_s', BOUNDS.videoOffset) }),
  };
}
