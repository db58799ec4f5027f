import { readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { ImportRequest, JobResults } from '../../format/club-messages.js';
import type { Setup } from '../../model/setup.js';
import { openUnsurveyed } from '../../sources/recording/index.js';
import { ImportQuestions, importLogs, type ImportOptions } from '../import/index.js';
import { updateRecording } from '../update-recording.js';
import { isRecording, newRecordingId } from './library.js';

export interface ImportTask {
  readonly kind: 'import';
  /** The uploaded files. */
  readonly logs: string;
  /** The club's folder. */
  readonly club: string;
  readonly request: ImportRequest;
  /** The club's anchors and athletes, for the logs that name them. */
  readonly defaults: Setup;
}

type Running = Pick<ImportOptions, 'diagnostics' | 'signal'> & {
  readonly onProgress: (fraction: number) => void;
};

/** The upload's folder that is a recording already, if there is one. */
function uploadedRecording(): string | undefined {
  const [only, ...others] = readdirSync('.', { withFileTypes: true });
  const inner = only?.isDirectory() && others.length === 0 ? only.name : '.';
  return isRecording(inner) ? inner : undefined;
}

/** Makes a recording of uploaded logs, or returns what must be asked first. It changes the working folder. */
export async function importUpload(task: ImportTask, running: Running): Promise<JobResults['import']> {
  const { logs, club, request } = task;
  const { name, answers } = request;
  // So that messages name the files as the user knows them.
  process.chdir(logs);
  const notes: string[] = [];
  running.diagnostics.listen(
    ({ kind, count, message }) => void (kind === 'warning' && count === 1 && notes.push(message)),
  );
  const whole = uploadedRecording();
  const folder = whole ?? `${logs}-recording`;
  if (whole === undefined) {
    rmSync(folder, { recursive: true, force: true });
    const print = (text: string): void => void notes.push(text);
    try {
      await importLogs({
        ...running,
        paths: ['.'],
        folder,
        anchors: [],
        chair: {},
        onClash: 'refuse',
        answers,
        print,
      });
    } catch (error) {
      if (error instanceof ImportQuestions) return { questions: error.questions, request };
      throw error;
    }
  }
  const { setup } = await openUnsurveyed({ folder, diagnostics: running.diagnostics });
  if (setup.name === undefined) await updateRecording(folder, [{ path: ['name'], value: name }]);
  const id = newRecordingId(club, setup.name ?? name);
  process.chdir(club);
  renameSync(whole === undefined ? folder : join(logs, whole), id);
  rmSync(logs, { recursive: true, force: true });
  return { id, notes };
}
