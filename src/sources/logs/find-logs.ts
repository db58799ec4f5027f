import { readdirSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { InputError } from '../../model/errors.js';

/** Past these a folder is not one session's logs, but a home folder or a disk. */
const MAX_FOLDER = { files: 5000, depth: 6 };

/** Whether a file in a folder is worth looking into. */
export const mayBeLog = (path: string): boolean =>
  /(^[^.]+|\.(csv|tsv|txt|log|json|jsonl|ndjson|dat|bin|dump|out))$/i.test(basename(path));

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
