import { fstatSync, lstatSync, readlinkSync, realpathSync, statSync, type BigIntStats } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../model/errors.js';
import { writing } from './write-error.js';

/** What an output path stands for. Only a `file` can be replaced in one step; the rest are written as they are. */
export type Destination =
  | { readonly kind: 'standard'; readonly name: string; readonly fd: 1 | 2 }
  | { readonly kind: 'pipe' | 'device'; readonly name: string }
  | { readonly kind: 'file'; readonly name: string; readonly target: string };

/** Where the system lists a process's open files, as in `/dev/fd/3`. */
const DESCRIPTORS = /^\/(dev|proc\/\d+)\/fd$/;

/** Follows links to where the file is or will be. Undefined for an open file of this process. */
function targetOf(path: string): string | undefined {
  const folder = realpathSync.native(dirname(path));
  if (DESCRIPTORS.test(folder)) return undefined;
  const place = join(folder, basename(path));
  const isLink = lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? targetOf(resolve(folder, readlinkSync(place))) : place;
}

function standardStreamAt({ dev, ino }: BigIntStats): 1 | 2 | undefined {
  return ([1, 2] as const).find((fd) => {
    const standard = fstatSync(fd, { bigint: true });
    return ino !== 0n && standard.ino === ino && standard.dev === dev;
  });
}

/** Looks at what is at a path. No path, or `-`, is standard output. */
export function destinationOf(name: string | undefined): Destination {
  if (name === undefined || name === '-') return { kind: 'standard', name: 'standard output', fd: 1 };
  if (name === '') throw new InputError('The output path is empty. Give the name of a file.');
  return writing(name, (): Destination => {
    const found = statSync(name, { bigint: true, throwIfNoEntry: false });
    if (found?.isDirectory() || /[\\/]$/.test(name)) {
      throw new InputError('This names a folder. Give the name of a file.', { file: name });
    }
    const fd = found && standardStreamAt(found);
    if (fd) return { kind: 'standard', name, fd };
    if (found?.isFIFO()) return { kind: 'pipe', name };
    const target = !found || found.isFile() ? targetOf(name) : undefined;
    return target === undefined ? { kind: 'device', name } : { kind: 'file', name, target };
  });
}
