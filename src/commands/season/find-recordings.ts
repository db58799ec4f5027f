import { readdir, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, codeOf } from '../../model/errors.js';
import { RECORDING_FILE } from '../../model/recording-file.js';
import { isDate } from '../../model/session.js';
import { STREAM_NAMES } from '../../model/setup.js';

/** Levels of folders that are searched, as in `2026/march/tuesday`. */
const DEPTH = 3;

const TABLES = new Set(STREAM_NAMES.map((name) => `${name}.csv`));

/** The names in a folder. A file has none, and a folder that cannot be read is undefined. */
async function namesIn(path: string): Promise<string[] | undefined> {
  try {
    return await readdir(path);
  } catch (error) {
    return codeOf(error) === 'ENOTDIR' ? [] : undefined;
  }
}

/**
 * The recordings under a folder, as paths from it, in the order of their names. It finds none in a folder that is a
 * recording itself. Broken ones are listed too, so that they are named: tables alone, or a folder that cannot be read.
 */
export async function findRecordings(root: string): Promise<string[]> {
  const seen = new Set<string>();
  async function search(parts: readonly string[]): Promise<string[]> {
    const path = join(root, ...parts);
    const names = await namesIn(path);
    const own = parts.length > 0 ? [parts.join('/')] : [];
    if (!names) return own;
    // A link such as `latest` must not count a recording twice.
    if (seen.size === seen.add(await realpath(path)).size) return [];
    if (names.some((name) => name.toLowerCase() === RECORDING_FILE)) return own;
    const found: string[] = [];
    const visible = parts.length < DEPTH ? names.filter((name) => !name.startsWith('.')) : [];
    for (const name of visible.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })))
      found.push(...(await search([...parts, name])));
    return found.length === 0 && names.some((name) => TABLES.has(name.toLowerCase())) ? own : found;
  }
  return search([]);
}

/** The date in a folder's name, as `2026-03-04`. */
export function dateInName(folder: string): string | undefined {
  const date = /(?<!\d)(20\d\d)[-_./]?(\d\d)[-_./]?(\d\d)(?!\d)/.exec(folder)?.slice(1).join('-');
  return date !== undefined && isDate(date) ? date : undefined;
}

/** The files of a recording that its figures come from. */
export async function sourceFilesOf(folder: string): Promise<string[]> {
  const isSource = (name: string): boolean => name === RECORDING_FILE || TABLES.has(name);
  const names = (await readdir(folder)).filter((name) => isSource(name.toLowerCase()));
  return names.sort().map((name) => join(folder, name));
}

/** Refuses an output that would replace a file of one of the recordings. */
export async function refuseRecordingFiles(
  root: string,
  folders: readonly string[],
  outputs: readonly (string | undefined)[],
): Promise<void> {
  const real = (path = ''): Promise<string | undefined> => realpath(path).catch(() => undefined);
  const sources = await Promise.all(
    folders.map((folder) => sourceFilesOf(join(root, folder)).catch(() => [])),
  );
  const own = new Set(await Promise.all(sources.flat().map((file) => real(file))));
  for (const path of outputs) {
    const target = await real(path);
    if (target !== undefined && own.has(target))
      throw new InputError('This file is part of a recording. Give --out another name.', { file: path });
  }
}
