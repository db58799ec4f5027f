/** Saves corrections in `recording.json` with a list of what was changed, and takes them back. */
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../model/errors.js';
import { toClockRecord } from '../../model/recording-file.js';
import type { Recording } from '../../sources/recording/index.js';
import { parseJsonText, type JsonStep } from '../../sources/recording/json-text.js';
import { requireRecordingFile } from '../../sources/recording/open-recording.js';
import { readText } from '../../sources/table/index.js';
import { updateRecording } from '../update-recording.js';

/** An entry of `undo`. A value that is left out was not in the file. */
export interface Change {
  readonly path: readonly JsonStep[];
  readonly was?: unknown;
  readonly now?: unknown;
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const hasId = (value: unknown): value is { id: string } => isObject(value) && typeof value.id === 'string';
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

const isChange = (value: unknown): value is Change =>
  isObject(value) &&
  listOf(value.path).length > 0 &&
  listOf(value.path).every((step) => typeof step === 'string' || hasId(step));

/** The parts that a check can change, as the file spells them. */
function spelled({ setup: { anchors, athletes }, corrections, clocks }: Recording): unknown {
  const records = clocks.length > 0 ? clocks.map(toClockRecord) : undefined;
  return JSON.parse(JSON.stringify({ anchors, athletes, corrections, clocks: records }));
}

function childOf(value: unknown, step: JsonStep): unknown {
  if (typeof step === 'string') return isObject(value) ? value[step] : undefined;
  return listOf(value).find((item) => hasId(item) && item.id === step.id);
}

function differences(was: unknown, now: unknown, path: readonly JsonStep[] = []): Change[] {
  if (isDeepStrictEqual(was, now)) return [];
  const steps =
    isObject(was) && isObject(now)
      ? Object.keys({ ...was, ...now })
      : listOf(was)
          .filter(hasId)
          .map(({ id }) => ({ id }));
  if (steps.length === 0) return [{ path, was, now }];
  return steps.flatMap((step) => differences(childOf(was, step), childOf(now, step), [...path, step]));
}

/** A path as people read it, such as `anchors A1 x`. */
export const nameOfPath = (path: readonly JsonStep[]): string =>
  path.map((step) => (typeof step === 'string' ? step : step.id)).join(' ');

async function savedChanges({ folder }: Recording): Promise<{ file: string; changes: Change[] }> {
  const file = await requireRecordingFile(folder);
  // The copy gives the objects a prototype, which comparisons look at.
  const changes = childOf(structuredClone(parseJsonText(readText(file), file)), 'undo') ?? [];
  if (Array.isArray(changes) && changes.every(isChange)) return { file, changes };
  throw new InputError('"undo" is not a list of changes as `check --fix` writes it. Remove it.', { file });
}

/** Makes a recording's file say what `mended` does. */
export async function saveChanges(recording: Recording, mended: Recording): Promise<void> {
  const added = differences(spelled(recording), spelled(mended));
  if (added.length === 0) return;
  const { changes } = await savedChanges(recording);
  const edits = added.map(({ path, now }) => ({ path, value: now }));
  await updateRecording(recording.folder, [...edits, { path: ['undo'], value: [...changes, ...added] }]);
}

/** Takes back every saved change, the newest first. It refuses if that would overwrite a later edit. */
export async function undoChanges(recording: Recording): Promise<Change[]> {
  const { file, changes } = await savedChanges(recording);
  const present = spelled(recording);
  const edited = changes.find(({ path, was, now }, i) => {
    const isNewest = !changes
      .slice(i + 1)
      .some((later) => path.every((step, k) => isDeepStrictEqual(step, later.path[k])));
    return isNewest && ![was, now].some((value) => isDeepStrictEqual(value, path.reduce(childOf, present)));
  });
  if (edited) {
    const cure = 'To keep that edit and undo the rest, remove its entry from "undo".';
    throw new InputError(
      `${nameOfPath(edited.path)} has been edited since it was corrected, so nothing was undone. ${cure}`,
      { file },
    );
  }
  const edits = changes.toReversed().map(({ path, was }) => ({ path, value: was }));
  await updateRecording(recording.folder, [...edits, { path: ['undo'], value: undefined }]);
  return changes;
}
