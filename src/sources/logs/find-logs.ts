import { readdirSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { InputError } from '../../model/errors.js';
import { accelerationFileOf } from './gyro-log.js';
import { isGyroFormat, recognise, type LogFormat, type RangeHints } from './recognise.js';

/** Past these a folder is not one session's logs, but a home folder or a disk. */
const MAX_FOLDER = { files: 5000, depth: 6 };

/** Files that are worth looking into when they are found in a folder. */
const MAY_BE_LOG = /(^[^.]+|\.(csv|tsv|txt|log|json|jsonl|ndjson|dat|dump|out))$/i;
/** What a phone app logs beside the gyro, in the same layout. */
const OTHER_QUANTITY = /(?<![a-z])(acc|accel\w*|magn?|magnetometer|ecg|hr)(?![a-z])/i;

/** A file whose format is known. */
export interface LogFile {
  readonly path: string;
  readonly format: LogFormat;
}

/** Every file in a folder and those below it, by name. Hidden ones, links to folders and `except` are left out. */
export function filesIn(folder: string, except?: string): string[] {
  const files: string[] = [];
  function walk(path: string, depth: number): void {
    const entries = readdirSync(path, { withFileTypes: true }).filter(
      ({ name }) => !/^(\.|__MACOSX$)/.test(name),
    );
    for (const entry of entries.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))) {
      const child = join(path, entry.name);
      if (depth > MAX_FOLDER.depth || files.length > MAX_FOLDER.files) {
        const limit = `${MAX_FOLDER.files} files or ${MAX_FOLDER.depth} levels of folders`;
        throw new InputError(`It holds more than ${limit}. Name the folder of one session.`, {
          file: folder,
        });
      }
      if (except !== undefined && resolve(child) === resolve(except)) continue;
      if (entry.isDirectory()) walk(child, depth + 1);
      else if (statSync(child, { throwIfNoEntry: false })?.isFile()) files.push(child);
    }
  }
  walk(folder, 0);
  return files;
}

export const isFolder = (path: string): boolean =>
  statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

/** The log that a file in a folder is, if it is one. */
export function logIn(path: string, hints?: RangeHints): LogFile | undefined {
  const name = basename(path);
  if (!MAY_BE_LOG.test(name)) return undefined;
  let format;
  try {
    format = recognise(path, hints);
  } catch (error) {
    // It is not text.
    if (!(error instanceof InputError)) throw error;
  }
  const otherQuantity =
    format?.startsWith('Movesense') && OTHER_QUANTITY.test(name) && !/gyr|imu/i.test(name);
  return format === undefined || otherQuantity ? undefined : { path, format };
}

/** The files that are read with these logs, as their accelerations. */
export function companionsOf(logs: readonly LogFile[]): string[] {
  return logs.flatMap(({ path, format }) => (isGyroFormat(format) ? (accelerationFileOf(path) ?? []) : []));
}
