/** Turns times like `12:30` in `recording.json` into data time. */
import { join } from 'node:path';
import { InputError } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import { RECORDING_FILE } from '../../model/recording-file.js';
import type { Sample } from '../../model/samples.js';
import { isUnixTime, parseClock, parseElapsed, type TimeSpan } from '../../model/session.js';
import type { Setup, StreamName } from '../../model/setup.js';
import { Diagnostics } from '../../runtime/diagnostics.js';
import { localTime } from './local-time.js';
import type { RecordingFile } from './parse-recording-json.js';
import { SAMPLE_TABLES } from './sample-tables.js';
import { scan } from './scan.js';

interface Folder extends RecordingFile {
  readonly folder: string;
  readonly streams: Readonly<Partial<Record<StreamName, string>>>;
}

const DAY = 86_400;
/** Seconds before the recording's start at which a time of day is still the same day's, and not the next one's. */
const EARLIEST = 6 * 3600;

/** The data time of the first measurement. The reader will report what is wrong with the tables. */
function startOf(recording: Folder): number {
  let start = Infinity;
  for (const [stream, open] of Object.entries(SAMPLE_TABLES)) {
    const path = recording.streams[stream as StreamName];
    if (path === undefined || stream === 'sync') continue;
    const pass = scan<Sample>(open(path, recording), new Diagnostics());
    let step = pass.next();
    while (!step.done) step = pass.next();
    for (const { first } of step.value.stretches) start = Math.min(start, first.time);
  }
  return start;
}

/** Seconds since midnight at the recording's start, if anything tells. */
function clockAt(start: number, { date }: Setup, timeZone: string | undefined): number | undefined {
  if (isUnixTime(start) && timeZone !== undefined) return localTime(start, timeZone).seconds;
  // A table whose stamps are times of day is read as seconds since midnight.
  return (
    parseClock(date?.slice(11).replace(/[+-].*/, '') ?? '') ??
    (start >= EARLIEST && start < DAY ? start : undefined)
  );
}

/** The recording, with the periods and stints that were written as minutes or clock time put in data time. */
export function withDataTimes<R extends Folder>(recording: R): R {
  const { setup } = recording;
  const { athletes } = setup;
  const spans: TimeSpan[] = [...(setup.periods ?? []), ...athletes.flatMap(({ stints }) => stints ?? [])];
  const start = spans.some(({ written }) => written) ? startOf(recording) : Infinity;
  if (start === Infinity) return recording;
  const file = join(recording.folder, RECORDING_FILE);
  const clock = clockAt(start, setup, recording.timeZone);

  function timeOf({ written = {}, ...span }: TimeSpan, edge: 'start' | 'end'): number {
    const elapsed = parseElapsed(written[edge] ?? '');
    if (elapsed !== undefined) return start + elapsed;
    const timeOfDay = parseClock(written[`${edge}_clock`] ?? '');
    if (timeOfDay === undefined) return span[edge];
    if (clock !== undefined) return start + ((timeOfDay - clock + EARLIEST + DAY) % DAY) - EARLIEST;
    const cure = isUnixTime(start)
      ? 'Add the hall\'s time zone, such as "timeZone": "Europe/Amsterdam".'
      : 'Add when the recording started, such as "date": "2026-03-04 19:30:00".';
    throw new InputError(`${edge}_clock needs the time of day, which the data do not tell. ${cure}`, {
      file,
    });
  }

  function place<S extends TimeSpan>(span: S, what: string): S {
    const placed = { ...span, start: timeOf(span, 'start'), end: timeOf(span, 'end') };
    if (placed.end > placed.start) return placed;
    throw new InputError(`${what} does not end after it starts. Correct its times.`, { file });
  }

  const placed = {
    ...setup,
    athletes: athletes.map((athlete) => {
      const stints = athlete.stints?.map((stint) => place(stint, `A stint of ${quote(athlete.id)}`));
      return stints ? { ...athlete, stints } : athlete;
    }),
    ...(setup.periods && { periods: setup.periods.map((each) => place(each, `Period ${quote(each.name)}`)) }),
  };
  return { ...recording, setup: placed };
}
