import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError, codeOf, messageOf } from '../model/errors.js';

/** The config file's name unless told otherwise. */
export const STARTER_NAME = 'wheeltrack.config.ts';

/** The starter is an example like the others, so it is type-checked and tested. */
const TEMPLATE = new URL('../../examples/live.config.ts', import.meta.url);

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Writes the starter config to a new TypeScript file, or into a folder. Returns the file's path. */
export function writeStarterConfig({ path: wanted }: { readonly path: string }): string {
  const named = /\.m?ts$/.test(wanted);
  if (!named && /[^/\\.]\.\w+$/.test(wanted) && !isFolder(wanted)) {
    throw new InputError('A config is TypeScript. Give a name that ends in .ts, or a folder.', {
      file: wanted,
    });
  }
  const path = named ? wanted : join(wanted, STARTER_NAME);
  const text = readFileSync(TEMPLATE, 'utf8');
  try {
    if (!isFolder(dirname(path))) mkdirSync(dirname(path), { recursive: true });
  } catch (cause) {
    throw new InputError(`Cannot make its folder (${messageOf(cause)}). Give another.`, {
      file: path,
      cause,
    });
  }
  try {
    writeFileSync(path, text, { flag: 'wx' });
    return path;
  } catch (cause) {
    // The file was made, and could not be filled.
    if (codeOf(cause) === 'ENOSPC') rmSync(path, { force: true });
    const why = codeOf(cause) === 'EEXIST' ? 'It exists already, and is left as it is' : messageOf(cause);
    throw new InputError(`${why}. Give "wheeltrack init" another file name.`, {
      file: path,
      cause,
    });
  }
}
