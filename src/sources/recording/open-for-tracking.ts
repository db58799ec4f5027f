import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { InputError } from '../../model/errors.js';
import { RECORDING_FILE } from '../../model/recording-file.js';
import { openRecording, type Recording } from './index.js';

/** A result may be a .csv or .json file, and so is one slip of tab completion away from the raw data. */
function refuseOwnFile({ folder, streams }: Recording, path: string | undefined): void {
  if (path === undefined || !existsSync(path)) return;
  const own = [join(folder, RECORDING_FILE), ...Object.values(streams)].filter((file) => existsSync(file));
  if (own.some((file) => realpathSync(file) === realpathSync(path))) {
    throw new InputError('This file is part of the recording. Give --out another name.', { file: path });
  }
}

/** Opens a recording for a command that tracks it and writes to `outputs`, and refuses what cannot work. */
export async function openForTracking(
  folder: string,
  outputs: readonly (string | undefined)[],
  diagnostics?: Diagnostics,
): Promise<Recording> {
  const recording = await openRecording({ folder, diagnostics });
  for (const path of outputs) refuseOwnFile(recording, path);
  return recording;
}
