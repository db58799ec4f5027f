/** `wheeltrack check`. */
import type { SetupCheck, SetupFinding } from '../../model/setup-check.js';
import { openRecording, type OpenRecordingOptions } from '../../sources/recording/index.js';
import { nameOfPath, saveChanges, undoChanges } from './changes.js';
import { examine, type Watching } from './examine.js';

/** Options of `checkRecording`. */
export interface CheckRecordingOptions extends OpenRecordingOptions, Watching {
  /** Save the corrections in `recording.json`. */
  readonly fix?: boolean | undefined;
}

/** What `checkRecording` found. With `fix`, `findings` are those that are left. */
export interface RecordingCheck extends Pick<SetupCheck, 'findings' | 'unchecked'> {
  /** The findings whose corrections were saved. */
  readonly fixed: readonly SetupFinding[];
}

/** The most times that corrections are saved and the result is checked. One mistake can hide another. */
const MAX_ROUNDS = 3;

/**
 * Finds what is wrong with a recording's set-up, from its data alone. With `fix` it saves the corrections in
 * `recording.json`, and checks again. It never changes the samples, and never reads the truth.
 *
 * @example
 * const { findings } = await checkRecording({ folder: 'tuesday' });
 */
export async function checkRecording({
  folder,
  fix,
  diagnostics,
  ...watching
}: CheckRecordingOptions): Promise<RecordingCheck> {
  const recording = await openRecording({ folder, diagnostics });
  const fixed: SetupFinding[] = [];
  let { findings, unchecked, mended } = await examine(recording, watching);
  let checked = recording;
  for (let round = 0; fix && round < MAX_ROUNDS && findings.some(({ fixable }) => fixable); round++) {
    fixed.push(...findings.filter(({ fixable }) => fixable));
    ({ findings, unchecked, mended } = await examine((checked = mended), watching));
  }
  await saveChanges(recording, checked);
  return { findings, unchecked, fixed };
}

/** Takes back all that `checkRecording` has saved, and returns the names of the fields that it has put back. */
export async function undoFixes(options: OpenRecordingOptions): Promise<string[]> {
  const changes = await undoChanges(await openRecording(options));
  return [...new Set(changes.map(({ path }) => nameOfPath(path)))];
}
