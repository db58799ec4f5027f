import { join } from 'node:path';
import {
  TAKE_PURPOSES,
  jobId,
  type Answer,
  type ControlState,
  type JobKind,
  type WatchState,
} from '../../format/club-messages.js';
import { isPlaced } from '../../format/club.js';
import { COURT_MARK_NAMES } from '../../model/court-marks.js';
import { InputError, requireOneOf } from '../../model/errors.js';
import { PERIOD_KINDS } from '../../model/session.js';
import { updateRecording } from '../update-recording.js';
import { openClub, saveClub } from './club-file.js';
import { RequestError, isObject } from './http.js';
import { Jobs } from './jobs.js';
import type { Library } from './library.js';
import type { Studio } from './studio.js';
import type { Task } from './tasks.js';
import { Upload } from './upload.js';

type Body = Readonly<Record<string, unknown>>;

const JOB_KINDS: readonly JobKind[] = ['report', 'poses', 'season', 'import', 'check', 'survey'];
const MAX_NAME = 100;

function choice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  return requireOneOf(name, value as T, choices);
}

function nameIn({ name = '' }: Body, otherwise: string): string {
  if (typeof name === 'string' && name.length <= MAX_NAME) return name.trim() || otherwise;
  throw new InputError(`A name must be a text of at most ${MAX_NAME} characters.`);
}

function answersIn({ answers = [] }: Body): Answer[] {
  const isAnswer = (answer: unknown): answer is Answer =>
    isObject(answer) && [answer.file, answer.option, answer.value].every((part) => typeof part === 'string');
  if (Array.isArray(answers) && answers.every(isAnswer)) return answers;
  throw new InputError('answers must be a list of objects with file, option and value.');
}

/** Carries out what the page asks for. Every value in a request's body is checked here. */
export class Desk {
  readonly jobs = new Jobs();
  watchUrl: string | undefined;
  #upload: Upload | undefined;
  #latest: Promise<unknown> = Promise.resolve();

  constructor(
    readonly library: Library,
    readonly studio: Studio,
  ) {}

  get watchState(): WatchState {
    const { open, take } = this.studio;
    return { role: 'watch', name: open.club.name ?? null, take: take?.state ?? null };
  }

  get controlState(): ControlState {
    const { open, deviceStates, failure } = this.studio;
    return {
      ...this.watchState,
      role: 'control',
      club: open.club,
      revision: open.revision,
      devices: deviceStates,
      jobs: this.jobs.states,
      failure: failure ?? null,
      watchUrl: this.watchUrl ?? null,
    };
  }

  /** Changes take turns, so that two tablets cannot both start a recording. */
  inTurn<T>(change: () => T | Promise<T>): Promise<T> {
    const result = this.#latest.then(change);
    this.#latest = result.catch(() => undefined);
    return result;
  }

  async saveClub({ club, revision }: Body): Promise<void> {
    const { library, studio } = this;
    if (studio.take)
      throw new RequestError(409, 'The set-up cannot change during a recording. Stop it first.');
    try {
      await studio.use(await saveClub(library.folder, club, revision));
    } catch (error) {
      // The file may have been edited by hand.
      if (error instanceof RequestError) await studio.use(await openClub(library.folder, studio.open.club));
      throw error;
    }
  }

  startTake(body: Body): void {
    const purpose = choice('purpose', body.purpose ?? 'practice', TAKE_PURPOSES);
    this.studio.record(purpose, nameIn(body, 'Practice'), (name) => {
      if (purpose === 'practice') return this.library.add(name);
      this.jobs.dismiss(jobId(purpose));
      return this.library.freshWorkFolder(purpose);
    });
  }

  /** Without a name, it only ends the period that is going on. */
  async mark(body: Body): Promise<void> {
    const [name, kind] = [nameIn(body, ''), choice('kind', body.kind ?? 'play', PERIOD_KINDS)];
    if (!this.studio.take) throw new RequestError(409, 'Nothing is being recorded.');
    await this.studio.take.mark(name === '' ? undefined : { name, kind });
  }

  /** The folder of a recording that is not being made any more. */
  finished(id: unknown): string {
    if (this.studio.take?.state.id === id)
      throw new RequestError(409, 'This is still being recorded. Stop it first.');
    return this.library.folderOf(id);
  }

  /** Changes a recording's name, its date or both. */
  async describe(id: string, body: Body): Promise<void> {
    const values = { name: body.name === undefined ? undefined : nameIn(body, id), date: body.date };
    const given = Object.entries(values).filter(([, value]) => value !== undefined);
    await updateRecording(
      this.finished(id),
      given.map(([key, value]) => ({ path: [key], value })),
    );
  }

  delete(id: string): string {
    this.finished(id);
    for (const kind of JOB_KINDS) this.jobs.dismiss(jobId(kind, id));
    return this.library.delete(id);
  }

  /** Starts an upload, in place of the one before it. */
  newUpload(): string {
    this.jobs.dismiss(jobId('import'));
    this.library.freshWorkFolder('upload');
    this.#upload = new Upload(this.library.freshWorkFolder(join('upload', 'logs')));
    return this.#upload.id;
  }

  upload(id: unknown): Upload {
    if (this.#upload && this.#upload.id === id) return this.#upload;
    throw new RequestError(409, 'Another import has been started since. Drop the files again.');
  }

  startJob(body: Body): void {
    const kind = choice('kind', body.kind, JOB_KINDS);
    const recording = typeof body.recording === 'string' ? body.recording : undefined;
    const isOfRecording = kind === 'report' || kind === 'poses' || kind === 'check';
    // The poses of a recording that is being corrected are out of date.
    if (body.fix === true) this.jobs.dismiss(jobId('poses', recording));
    this.jobs.start(jobId(kind, isOfRecording ? recording : undefined), this.#taskOf(kind, recording, body));
  }

  #taskOf(kind: JobKind, recording: string | undefined, body: Body): Task {
    const { library, studio } = this;
    switch (kind) {
      case 'report':
      case 'poses':
        return { kind, folder: this.finished(recording), results: library.resultsOf(recording) };
      case 'season':
        return { kind, folder: library.folder, results: library.resultsOf() };
      case 'import': {
        const { id, folder } = this.upload(body.upload);
        const request = { upload: id, name: nameIn(body, 'Imported logs'), answers: answersIn(body) };
        return { kind, logs: folder, club: library.folder, request, defaults: studio.open.setup };
      }
      case 'check':
        // The drive is a scratch copy, so it is corrected at once. The page then offers what changed.
        if (recording === undefined) return { kind, folder: library.workFolder(kind), fix: true };
        return { kind, folder: this.finished(recording), fix: body.fix === true };
      case 'survey': {
        const mark = (end: 'start' | 'end') => choice(end, body[end], COURT_MARK_NAMES);
        const athlete = typeof body.athlete === 'string' ? body.athlete : undefined;
        const marks =
          body.start === undefined ? undefined : { start: mark('start'), end: mark('end'), athlete };
        const unplaced = studio.open.club.anchors.filter(
          (anchor) => marks !== undefined || !isPlaced(anchor),
        );
        return { kind, folder: library.workFolder(kind), marks, unplaced: unplaced.map(({ id }) => id) };
      }
    }
  }
}
