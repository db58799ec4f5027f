/** The fields of `recording.json` that only the report uses. */
import { InputError } from '../../model/errors.js';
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
type Reader<Key extends string> = Pick<
  Fields<Key>,
  'has' | 'error' | 'warn' | 'text' | 'number' | 'choice' | 'list'
>;

type SpanKey = (typeof SPAN_KEYS)[number];

const BOUNDS = {
  topSpeed: { min: 0.5, max: 8, unit: 'metres per second' },
  mass: { min: 10, max: 300, unit: 'kilograms' },
  videoOffset: { min: -86_400, max: 86_400, unit: 'seconds' },
} as const;

/** One end of a span. Unless it is given in seconds, `seconds` counts from the start or from midnight for now. */
function edgeOf(fields: Reader<SpanKey>, edge: 'start' | 'end'): { key: SpanKey; seconds: number } {
  const [key, second] = ([`${edge}_s`, edge, `${edge}_clock`] as const).filter((each) => fields.has(each));
  if (key && second) fields.warn(second, `is ignored, because ${key} is given too.`);
  if (key === undefined || key === `${edge}_s`)
    return { key: `${edge}_s`, seconds: fields.number(`${edge}_s`) };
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

/**
 * A field as `{ [name]: value }`, or nothing. One that cannot be read is ignored with a warning: older files may hold a
 * user's own notes under these keys, and must still open.
 */
function optional<Key extends string, Name extends string, Value>(
  fields: Reader<Key>,
  key: Key,
  name: Name,
  read: (key: Key) => Value,
): Partial<Record<Name, Value>> {
  try {
    return fields.has(key) ? ({ [name]: read(key) } as Record<Name, Value>) : {};
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    fields.warn(key, `is ignored: ${error.message.replace(`${error.file ?? ''}: `, '')}`);
    return {};
  }
}

export function periodOf(fields: Reader<KeyOf<'period'>>): PeriodDetails & { readonly name: string } {
  const span = spanOf(fields);
  return {
    name: fields.text('name'),
    ...span,
    ...optional(fields, 'kind', 'kind', (key) => fields.choice(key, PERIOD_KINDS)),
    ...optional(fields, 'court_ends', 'ends', (key) => fields.choice(key, ['normal', 'changed'] as const)),
  };
}

export function athleteDetailsOf(fields: Reader<KeyOf<'athlete'>>): AthleteDetails {
  return {
    ...optional(fields, 'classification', 'classification', (key) => fields.text(key)),
    ...optional(fields, 'top_speed_m_s', 'topSpeed', (key) => fields.number(key, BOUNDS.topSpeed)),
    ...optional(fields, 'mass_kg', 'mass', (key) => fields.number(key, BOUNDS.mass)),
    ...optional(fields, 'stints', 'stints', (key) => fields.list(key, SPAN_KEYS).map(spanOf)),
  };
}

function dateOf(fields: Reader<'date'>): string {
  const text = fields.text('date').trim();
  const [, day = '', time] = /^(\d{4}-\d\d-\d\d)(?:[T ](.+?)(?:Z|[+-]\d\d:?\d\d)?)?$/.exec(text) ?? [];
  if (isDate(day) && (time === undefined || parseClock(time) !== undefined)) return text;
  throw fields.error('date', `must be like "2026-03-04" or "2026-03-04 19:30", not ${quote(text)}.`);
}

export function sessionOf(fields: Reader<KeyOf<'file'>>): SessionDetails {
  return {
    ...optional(fields, 'date', 'date', () => dateOf(fields)),
    ...optional(fields, 'video_offset_s', 'videoOffset', (key) => fields.number(key, BOUNDS.videoOffset)),
  };
}
