import { randomBytes } from 'node:crypto';
import { renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** Characters of the final name kept in a draft's. At four bytes each, the whole still fits in 255. */
const NAME_LENGTH = 56;

const unfinished = new Set<string>();

function removeUnfinished(): void {
  for (const path of unfinished) rmSync(path, { recursive: true, force: true });
}

/** A place to build a file or folder that is renamed once it is whole. */
export interface Draft {
  readonly path: string;
  /** Removes whatever is still at the draft's path. If this is never called, the process does so as it exits. */
  readonly remove: () => void;
  /** Saves the draft from removal, under a new name if the disk allows that. Returns where it is. */
  readonly keepAs: (path: string) => string;
}

/** Names a draft beside its final place, where renaming is one step: `poses.csv.1f3a9c02.partial`. */
export function draftFor(finalPath: string): Draft {
  const name = basename(finalPath).slice(0, NAME_LENGTH);
  const path = join(dirname(finalPath), `${name}.${randomBytes(4).toString('hex')}.partial`);
  if (unfinished.size === 0) process.on('exit', removeUnfinished);
  unfinished.add(path);
  function forget(): boolean {
    const known = unfinished.delete(path);
    if (unfinished.size === 0) process.off('exit', removeUnfinished);
    return known;
  }
  return {
    path,
    remove() {
      if (forget()) rmSync(path, { recursive: true, force: true });
    },
    keepAs(keptPath) {
      forget();
      try {
        renameSync(path, keptPath);
        return keptPath;
      } catch {
        return path;
      }
    },
  };
}
