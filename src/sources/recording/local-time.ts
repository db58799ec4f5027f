import { createRequire } from 'node:module';
import type * as Luxon from 'luxon';

/** The date (`2026-03-04`) and the seconds since midnight that the clocks of a zone show at a Unix time. */
export function localTime(unixTime: number, zone: string): { date: string; seconds: number } {
  // Loaded here, because most runs need no time zone and luxon is slow to load.
  const { DateTime } = createRequire(import.meta.url)('luxon') as typeof Luxon;
  const local = unixTime + DateTime.fromSeconds(unixTime, { zone }).offset * 60;
  return { date: new Date(local * 1000).toISOString().slice(0, 10), seconds: local % 86_400 };
}
