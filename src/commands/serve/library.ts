/** The recordings in a club's folder. A name from the page is only ever looked up, never made into a path. */
import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import type { RecordingEntry, RecordingList } from '../../format/club-messages.js';
import { messageOf } from '../../model/errors.js';
import { RECORDING_FILE } from '../../model/recording-file.js';
import { isUnixTime, toPeriodRecord } from '../../model/session.js';
import type { Period } from '../../model/setup.js';
import { Diagnostics } from '../../runtime/diagnostics.js';
import { writing } from '../../sinks/output/write-error.js';
import { openUnsurveyed, type Recording } from '../../sources/recording/index.js';
import { titleOf } from '../../sources/recording/title.js';
import { dateInName } from '../season/find-recordings.js';
import { updateRecording } from '../update-recording.js';
import { RequestError } from './http.js';
import { OPEN_PERIOD_FILE } from './take.js';

const [DELETED, RESULTS, WORK] = ['.deleted', '.results', '.work'];

/** Bytes read at each end of a table to find its first and last time. */
const END_BYTES = 2048;

/** A moment by this computer's clock, as `2026-03-04 19:30`. */
export function localDate(moment: Date): string {
  const shifted = new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, 16).replace('T', ' ');
}

function freeName(parent: string, wanted: string): string {
  let name = wanted;
  for (let copy = 2; existsSync(join(parent, name)); copy++) name = `${wanted}-${copy}`;
  return name;
}

/** A free folder name for a new recording, such as `2026-03-04-tuesday-practice`. */
export function newRecordingId(club: string, title: string): string {
  const words =
    title
      .normalize('NFKD')
      .toLowerCase()
      .replace(/\p{M}/gu, '')
      .match(/[a-z\d]+/g) ?? [];
  return freeName(club, [localDate(new Date()).slice(0, 10), ...words].join('-').slice(0, 60));
}

/** The ordinary files of a folder. Links are left out, since they may lead anywhere. */
export const filesIn = (folder: string): string[] =>
  readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isFile() ? entry.name : []));

export const isRecording = (folder: string): boolean =>
  filesIn(folder).some((name) => name.toLowerCase() === RECORDING_FILE);

function idsIn(parent: string): string[] {
  if (!existsSync(parent)) return [];
  return readdirSync(parent, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !entry.name.startsWith('.'))
    .map(({ name }) => name)
    .filter((name) =>
      [RECORDING_FILE, 'Recording.json'].some((file) => existsSync(join(parent, name, file))),
    );
}

function folderIn(parent: string, id: unknown): string {
  const known = idsIn(parent).find((each) => each === id);
  if (known === undefined) throw new RequestError(404, 'There is no such recording.');
  return join(parent, known);
}

/** The first and last time of a table that wheeltrack wrote, without reading all of it. */
async function spanOf(path: string): Promise<{ start: number; end: number }[]> {
  const file = await open(path);
  const linesAt = async (position: number): Promise<string[]> => {
    const { buffer, bytesRead } = await file.read(
      Buffer.alloc(END_BYTES),
      0,
      END_BYTES,
      Math.max(0, position),
    );
    return buffer.toString('latin1', 0, bytesRead).split('\n');
  };
  try {
    const [[header = '', first = ''], tail] = [
      await linesAt(0),
      await linesAt((await file.stat()).size - END_BYTES),
    ];
    const [start, end] = [parseFloat(first), parseFloat(tail.at(-2) ?? '')];
    return header.startsWith('time_s,') && end >= start ? [{ start, end }] : [];
  } finally {
    await file.close();
  }
}

const spansOf = async ({ streams }: Recording): Promise<{ start: number; end: number }[]> =>
  (await Promise.all(Object.values(streams).map(spanOf))).flat();

const openQuietly = (folder: string): Promise<Recording> =>
  openUnsurveyed({ folder, diagnostics: new Diagnostics() });

async function describe(parent: string, id: string): Promise<RecordingEntry> {
  const folder = join(parent, id);
  const files = filesIn(folder).filter((name) => /\.(csv|json)$/i.test(name) && name !== OPEN_PERIOD_FILE);
  const known = { id, name: id, date: dateInName(id) ?? localDate(statSync(folder).mtime), files };
  try {
    const recording = await openQuietly(folder);
    const [{ athletes, periods = [], date }, spans] = [recording.setup, await spansOf(recording)];
    const stamp = spans.find(({ start }) => isUnixTime(start) && start < 1e10)?.start;
    return {
      ...known,
      name: titleOf(recording),
      date: date ?? (stamp === undefined ? known.date : localDate(new Date(stamp * 1000))),
      seconds: spans.length > 0 ? Math.max(...spans.map(({ start, end }) => end - start)) : null,
      athletes: athletes.length,
      periods: periods.map(({ name }) => name),
      problem: null,
    };
  } catch (error) {
    return { ...known, seconds: null, athletes: 0, periods: [], problem: messageOf(error) };
  }
}

async function describeAll(parent: string): Promise<RecordingEntry[]> {
  const entries = await Promise.all(idsIn(parent).map((id) => describe(parent, id)));
  return entries.sort(
    (a, b) => b.date.localeCompare(a.date) || b.id.localeCompare(a.id, 'en', { numeric: true }),
  );
}

/** Ends, at the last sample, the period that a crash left open. */
async function closePeriod(folder: string): Promise<void> {
  const path = join(folder, OPEN_PERIOD_FILE);
  const period = JSON.parse(readFileSync(path, 'utf8')) as Omit<Period, 'end'>;
  const recording = await openQuietly(folder);
  const end = Math.max(...(await spansOf(recording)).map((span) => span.end));
  const { periods = [] } = recording.setup;
  if (end > period.start && periods.every(({ start }) => start !== period.start)) {
    const value = [...periods, { ...period, end }].map(toPeriodRecord);
    await updateRecording(folder, [{ path: ['periods'], value }]);
  }
  rmSync(path);
}

const remove = (path: string): void => rmSync(path, { recursive: true, force: true });

export class Library {
  constructor(readonly folder: string) {}

  /** Tidies up after a server that was killed. */
  async recover(diagnostics: Diagnostics): Promise<void> {
    this.clearWork();
    for (const folder of idsIn(this.folder).map((id) => join(this.folder, id))) {
      if (!existsSync(join(folder, OPEN_PERIOD_FILE))) continue;
      await closePeriod(folder).catch((error: unknown) => {
        const message = `The last period of ${folder} could not be ended. ${messageOf(error)}`;
        diagnostics.warn({ code: 'period-lost', source: folder, message });
      });
    }
  }

  /** The newest first. */
  async list(): Promise<RecordingList> {
    return {
      recordings: await describeAll(this.folder),
      deleted: await describeAll(join(this.folder, DELETED)),
    };
  }

  /** The folder of a recording. Refuses an id that is not in the list. */
  folderOf(id: unknown): string {
    return folderIn(this.folder, id);
  }

  /** Makes the folder for a new recording. */
  add(title: string): string {
    const folder = join(this.folder, newRecordingId(this.folder, title));
    writing(folder, () => mkdirSync(folder));
    return folder;
  }

  /** Where the files made from a recording go or, without one, those of the season. */
  resultsOf(id = ''): string {
    return join(this.folder, RESULTS, id);
  }

  /** The folder for a drive or an upload. It lasts until the server stops. */
  workFolder(name: string): string {
    return join(this.folder, WORK, name);
  }

  /** Makes that folder anew, empty. */
  freshWorkFolder(name: string): string {
    const folder = this.workFolder(name);
    remove(folder);
    writing(folder, () => mkdirSync(folder, { recursive: true }));
    return folder;
  }

  clearWork(): void {
    remove(join(this.folder, WORK));
  }

  /** Moves a recording to the deleted ones, and returns its id there. */
  delete(id: string): string {
    const [from, deleted] = [this.folderOf(id), join(this.folder, DELETED)];
    mkdirSync(deleted, { recursive: true });
    const name = freeName(deleted, id);
    renameSync(from, join(deleted, name));
    remove(this.resultsOf(id));
    return name;
  }

  restore(id: string): void {
    renameSync(folderIn(join(this.folder, DELETED), id), join(this.folder, freeName(this.folder, id)));
  }

  /** Removes a deleted recording for good. */
  erase(id: string): void {
    remove(folderIn(join(this.folder, DELETED), id));
  }
}
