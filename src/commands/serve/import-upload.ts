import { readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Answer, ImportRequest, JobResults, Question } from '../../format/club-messages.js';
import { InputError } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import type { Chair, Setup } from '../../model/setup.js';
import { openUnsurveyed } from '../../sources/recording/index.js';
import { ImportQuestions, importLogs, type ImportOptions } from '../import/index.js';
import { syncRecording } from '../sync/index.js';
import { updateRecording } from '../update-recording.js';
import { isRecording, newRecordingId } from './library.js';

export interface ImportTask {
  readonly kind: 'import';
  /** The folder of the uploaded files. */
  readonly logs: string;
  /** The club's folder. */
  readonly club: string;
  readonly request: ImportRequest;
  /** The club's anchors and athletes, for the logs that name them. */
  readonly defaults: Setup;
}

type Running = Pick<ImportOptions, 'diagnostics' | 'signal' | 'onProgress'>;

/** The answers that describe a chair, with the size that each gives and its bounds. */
const CHAIR_ANSWERS = new Map<string, { size: keyof Chair; min: number; max: number; unit: string }>([
  ['--wheel-radius', { size: 'wheelRadius', min: 0.1, max: 1, unit: 'metres' }],
  ['--track-width', { size: 'trackWidth', min: 0.2, max: 3, unit: 'metres' }],
  ['--camber', { size: 'camberDeg', min: 0, max: 45, unit: 'degrees' }],
]);

function chairOf(answers: readonly Answer[]): Partial<Chair> {
  const sizes = answers.flatMap(({ option, value }) => {
    const [wanted, number] = [CHAIR_ANSWERS.get(option), Number(value.replace(',', '.'))];
    if (!wanted) return [];
    if (number >= wanted.min && number <= wanted.max) return [[wanted.size, number] as const];
    throw new InputError(`${quote(value)} is not from ${wanted.min} to ${wanted.max} ${wanted.unit}.`);
  });
  return Object.fromEntries(sizes);
}

/** The answer that says whose all the logs are. */
const WHOSE = '--whose';

/** Asks for what the imported logs lack, or refuses them if no answer can give it. */
function questionsAbout(missing: readonly { what: string; option: string }[]): Question[] {
  const lacking = missing.find(({ option }) => !CHAIR_ANSWERS.has(option));
  if (lacking) {
    const cure =
      lacking.option === '--anchors'
        ? 'Add these anchors in the set-up, or drop anchors.csv with the logs.'
        : 'Drop all the logs of the session together.';
    throw new InputError(`This is missing: ${lacking.what}. ${cure}`);
  }
  return missing.flatMap(({ what }) =>
    [...CHAIR_ANSWERS.keys()].map((option, i) => ({
      file: '',
      seen: i === 0 ? `This is missing: ${what}.` : '',
      option,
      choices: [],
    })),
  );
}

/** Makes a recording of the logs in the working folder. Returns what must be asked first, if anything. */
async function importInto(
  folder: string,
  { request, defaults }: ImportTask,
  options: Running & Pick<ImportOptions, 'print'>,
): Promise<readonly Question[]> {
  rmSync(folder, { recursive: true, force: true });
  const whose = request.answers.filter(({ option }) => option === WHOSE).map(({ value }) => ({ value }));
  const answers = request.answers.filter(({ option }) => option !== WHOSE && !CHAIR_ANSWERS.has(option));
  const given = { anchors: [], chair: chairOf(request.answers), athletes: whose, answers, defaults };
  try {
    const { missing } = await importLogs({ ...options, ...given, paths: ['.'], folder, onClash: 'refuse' });
    const [only, ...others] = (await openUnsurveyed({ folder })).setup.athletes.map(({ id }) => id);
    const squad = defaults.athletes.map(({ id }) => id);
    const isNamed = whose.length > 0 || answers.some(({ option }) => option === '--athlete');
    // The season follows an athlete by number, and a sensor's log seldom holds one.
    if (only !== undefined && others.length === 0 && squad.length > 0 && !squad.includes(only) && !isNamed)
      return [
        { file: '', seen: 'The logs name nobody in the squad.', option: WHOSE, choices: [...squad, only] },
      ];
    return questionsAbout(missing);
  } catch (error) {
    if (error instanceof ImportQuestions) return error.questions;
    throw error;
  }
}

/** The upload's folder that is a recording already, if there is one. */
function uploadedRecording(): string | undefined {
  const [only, ...others] = readdirSync('.', { withFileTypes: true });
  const inner = only?.isDirectory() && others.length === 0 ? only.name : '.';
  return isRecording(inner) ? inner : undefined;
}

/** Adds an upload to the club's recordings, or returns what must be asked first. It changes the working folder. */
export async function importUpload(task: ImportTask, running: Running): Promise<JobResults['import']> {
  const { logs, club, request } = task;
  // So that messages name the files as the user knows them.
  process.chdir(logs);
  const [warnings, notes]: [string[], string[]] = [[], []];
  running.diagnostics.listen(({ kind, count, message }) => {
    if (kind === 'warning' && count === 1) warnings.push(message);
  });
  const whole = uploadedRecording();
  const folder = whole === undefined ? `${logs}-recording` : join(logs, whole);
  if (whole === undefined) {
    const print = (text: string): void => void notes.push(text.trim());
    const questions = await importInto(folder, task, { ...running, print });
    if (questions.length > 0) return { questions, request };
    await syncRecording({ folder, signal: running.signal }).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      warnings.push(
        `The devices' clocks could not be matched, so the figures may be wrong. ${error.message}`,
      );
    });
  }
  const { setup } = await openUnsurveyed({ folder, diagnostics: running.diagnostics });
  if (setup.name === undefined) await updateRecording(folder, [{ path: ['name'], value: request.name }]);
  const id = newRecordingId(club, setup.name ?? request.name);
  process.chdir(club);
  renameSync(folder, id);
  rmSync(logs, { recursive: true, force: true });
  // Lines that name the scratch folder are for a terminal.
  return { id, warnings, notes: notes.filter((note) => note !== '' && !note.includes(folder)) };
}
