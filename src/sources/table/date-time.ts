import { createRequire } from 'node:module';
import type * as Luxon from 'luxon';
import { InputError } from '../../model/errors.js';
import { quote } from '../../model/quote.js';

/** Why a date-time cannot be used, as the end of a sentence that starts with it. */
export class DateTimeError extends Error {}

/** Loaded at the first date-time: most tables have none, and it takes longer to load than they take to read. */
const luxon = (): typeof Luxon => createRequire(import.meta.url)('luxon') as typeof Luxon;

const DATE = String.raw`(\d{1,4})[-/. ]+(\d{1,2}|[a-z]{3,9})[-/. ]+(\d{1,4})`;
const CLOCK = String.raw`(\d{1,2}):(\d\d)(?::(\d\d))?(?:[.,](\d+))?\s*([ap]m)?`;
const DATE_TIME = new RegExp(String.raw`^(?:${DATE}(?:[T_/]|,?\s+))?${CLOCK}\s*(.*)$`, 'i');
/** Milliseconds after a colon: `14:05:09:042`, or WitMotion's `2026-3-5 14:5:9:42`. Two digits alone may count frames. */
const UNPADDED = /(?<=-\d\d? \d\d?:|(?:^| )\d\d?:(?=.*:\d{3}$))(\d\d?):(\d\d?):(\d{1,3})$/;
const padded = (_: string, minutes: string, seconds: string, millis: string): string =>
  `${minutes.padStart(2, '0')}:${seconds.padStart(2, '0')}.${millis.padStart(3, '0')}`;
const OFFSET = /^(?:Z|UTC|GMT|(?:UTC|GMT)?([+-])(\d\d?):?(\d\d)?)(?:\s*[[(]?[a-z][\w/+-]*[\])]?)?$/i;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

/** Abbreviations that mean one offset everywhere, in hours. CST, IST and BST do not. */
const ABBREVIATIONS = new Map(
  Object.entries({ WET: 0, WEST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, JST: 9, AEST: 10, AEDT: 11 }),
)
  .set('EST', -5)
  .set('EDT', -4)
  .set('PST', -8)
  .set('PDT', -7);

/** Whether luxon knows a zone, such as `Europe/Amsterdam` or `UTC+2`. */
export function isTimeZone(name: string): boolean {
  return luxon().Info.normalizeZone(name).isValid;
}

/** Refuses a zone that a user gave, unless it is known. */
export function checkTimeZone(name: string | undefined): void {
  if (name === undefined || isTimeZone(name)) return;
  throw new InputError(`${quote(name)} is not a time zone. Give one like Europe/Amsterdam or UTC+2.`);
}

function zoneOf(written: string): string {
  const [isOffset, sign = '+', hours = '0', minutes = '00'] = OFFSET.exec(written) ?? [];
  if (isOffset) return `UTC${sign}${hours}:${minutes}`;
  const offset = ABBREVIATIONS.get(written.toUpperCase());
  if (offset !== undefined) return `UTC${offset < 0 ? '' : '+'}${offset}`;
  const name = written.replace(/^\[(.*)\]$/, '$1');
  if (name.includes('/') && isTimeZone(name)) return name;
  throw new DateTimeError('has an unknown time zone. Write an offset, such as +02:00.');
}

function calendarDate(
  parts: readonly string[],
  slashed: boolean,
): { year: number; month: number; day: number } {
  const [first = '', middle = '', last = ''] = parts;
  const named = MONTHS.indexOf(middle.slice(0, 3).toLowerCase()) + 1;
  const [a, b, c] = [Number(first), named || Number(middle), Number(last)];
  if (first.length === 4) return { year: a, month: b, day: c };
  if (last.length !== 4) throw new DateTimeError('has no four-digit year. Write dates as 2026-03-04.');
  if (b > 12) return { year: c, month: a, day: b };
  if (!slashed || named || a > 12 || a === b) return { year: c, month: b, day: a };
  throw new DateTimeError('may have the day or the month first. Write dates as 2026-03-04.');
}

/** Reads a column of date-times as Unix time, and times of day as seconds since midnight. */
export class DateTimes {
  /** Whether a date-time has been taken as UTC for want of a zone. */
  assumedUtc = false;
  readonly #zone: string | undefined;
  readonly #hoursOfDay = new Set<number>();
  /** Luxon is asked once for each minute; the seconds are added here, as it drops digits below 1 ms. */
  #minute = { key: '', seconds: 0 };

  /** `zone` is for date-times that name none. */
  constructor(zone: string | undefined) {
    this.#zone = zone;
  }

  /** Seconds, or undefined for a text that does not look like a date-time. */
  parse(text: string): number | undefined {
    const match = DATE_TIME.exec(text.trim().replace(UNPADDED, padded));
    if (!match) return undefined;
    const [, first, middle = '', last = '', hours, minutes, seconds, fraction, half, zone = ''] = match;
    const plus = (whole: number): number => Number(`${whole}.${fraction ?? 0}`);
    const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
    if (Number(minutes) > 59 || Number(seconds) > 60) throw new DateTimeError('is not a time. Correct it.');
    if (seconds === undefined) {
      // A stopwatch's minutes and seconds.
      if (first === undefined && fraction !== undefined) return plus(hour * 60 + Number(minutes));
      throw new DateTimeError('has no seconds. Export the times with all their digits.');
    }
    if (first === undefined) {
      if (zone !== '') return undefined;
      if (this.#hoursOfDay.add(hour).has(23) && this.#hoursOfDay.has(0)) {
        throw new DateTimeError('is in a table that runs through midnight. Add the date to each time.');
      }
      return plus(hour * 3600 + Number(minutes) * 60 + Number(seconds));
    }
    const key = [first, middle, last, hour, minutes, zone].join();
    if (key !== this.#minute.key) {
      const date = calendarDate([first, middle, last], !text.startsWith(`${first}.`));
      this.#minute = { key, seconds: this.#startOf({ ...date, hour, minute: Number(minutes) }, zone) };
    }
    return plus(this.#minute.seconds + Number(seconds));
  }

  #startOf(minute: Luxon.DateObjectUnits, written: string): number {
    if (written === '' && this.#zone === undefined) this.assumedUtc = true;
    const zone = written === '' ? (this.#zone ?? 'UTC') : zoneOf(written);
    const start = luxon().DateTime.fromObject(minute, { zone });
    if (!start.isValid || start.hour !== minute.hour || start.toSeconds() < 0) {
      throw new DateTimeError(`does not exist in ${zone}, or is before 1970. Correct it.`);
    }
    if (start.getPossibleOffsets().length > 1) {
      throw new DateTimeError(
        `happens twice in ${zone}, as the clocks go back. Add its offset, such as +02:00.`,
      );
    }
    return start.toSeconds();
  }
}
