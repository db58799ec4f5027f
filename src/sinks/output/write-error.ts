import { InputError, codeOf, messageOf } from '../../model/errors.js';

const NOT_ALLOWED = 'You are not allowed to write here. Choose another place, or change its permissions.';

/** System errors that mean the path was badly chosen. */
const BAD_PATHS = new Map([
  ['ENOENT', 'Its folder does not exist. Create the folder, or choose another place.'],
  ['ENOTDIR', 'A part of this path is a file, not a folder. Choose another place.'],
  ['EISDIR', 'This is a folder. Give the name of a file.'],
  ['EACCES', NOT_ALLOWED],
  ['EPERM', NOT_ALLOWED],
  ['EROFS', 'This disk is read-only. Choose another place.'],
  ['ELOOP', 'This link leads in a circle. Choose another name.'],
  ['ENAMETOOLONG', 'This name is too long. Choose a shorter one.'],
]);

const NO_ROOM = new Map([
  ['ENOSPC', 'the disk is full. Free some space, or choose another place.'],
  ['EDQUOT', 'your share of the disk is full. Free some space, or choose another place.'],
  ['EFBIG', 'the file is as large as this system allows. Choose another place.'],
]);

class WriteError extends Error {}

/** A failure to write, in the user's terms. A broken pipe stays as it is: callers know it by its code. */
export function writeError(file: string, cause: unknown): Error {
  const code = codeOf(cause) ?? '';
  if (
    cause instanceof InputError ||
    cause instanceof WriteError ||
    (cause instanceof Error && code === 'EPIPE')
  )
    return cause;
  const cure = BAD_PATHS.get(code);
  if (cure !== undefined) return new InputError(cure, { file, cause });
  return new WriteError(`Cannot write ${file}: ${NO_ROOM.get(code) ?? messageOf(cause)}`, { cause });
}

/** Does something to a file, and throws what goes wrong as a `writeError`. */
export function writing<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw writeError(file, error);
  }
}
