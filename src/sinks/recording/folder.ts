import { mkdirSync, readdirSync, rmdirSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../model/errors.js';
import { RECORDING_FILE, toRecordingJson } from '../../model/recording-file.js';
import { STREAM_NAMES, type ClockCorrection, type Setup } from '../../model/setup.js';
import { writing } from '../output/write-error.js';
import { fileOf } from './rows.js';

const RECORDING_FILES = new Set([RECORDING_FILE, ...STREAM_NAMES.map(fileOf)]);

/** The text of `recording.json`. */
export function describeRecording(setup: Setup, clocks?: readonly ClockCorrection[]): string {
  return `${JSON.stringify(toRecordingJson(setup, clocks), null, 2)}\n`;
}

/** A file in a folder that a recording there would replace, or take for its own. Other files do not matter. */
export function earlierFileIn(folder: string): string | undefined {
  return writing(folder, () => readdirSync(folder)).find((name) => RECORDING_FILES.has(name.toLowerCase()));
}

/** Makes a folder and its parents. Returns the function that removes again those that are new and still empty. */
export function makeFolder(folder: string): () => void {
  if (folder === '') throw new InputError('The name of the folder is empty. Give it one.');
  const first = writing(folder, () => {
    if (statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) {
      throw new InputError('This is a file, and a recording is a folder. Choose another name.', {
        file: folder,
      });
    }
    return mkdirSync(resolve(folder), { recursive: true });
  });
  return () => {
    if (first === undefined) return;
    for (let made = resolve(folder); made.startsWith(first); made = dirname(made)) {
      if (readdirSync(made).length > 0) return;
      rmdirSync(made);
    }
  };
}
