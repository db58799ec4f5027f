import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { format, parse } from 'node:path';
import { draftFor } from './draft.js';
import type { TextWriter } from './outlasting.js';
import { writing } from './write-error.js';

/**
 * Writes a draft beside the target and renames it on `close`, so the target is only ever the earlier file or the
 * whole new one. Writes are synchronous: a disk needs no buffer and no valve that way.
 */
export function fileWriter(name: string, target: string): TextWriter {
  const earlier = statSync(target, { throwIfNoEntry: false });
  // Renaming would replace a read-only file without complaint.
  if (earlier) writing(name, () => accessSync(target, constants.W_OK));
  const draft = draftFor(target);
  const fd = writing(name, () => openSync(draft.path, 'ax', earlier?.mode));
  let size = 0;
  let kept: string | undefined;
  return {
    write: (text) =>
      writing(name, () => {
        const bytes = Buffer.from(text);
        try {
          writeFileSync(fd, bytes);
          size += bytes.length;
        } catch (error) {
          // A number that was cut short would read as another number.
          ftruncateSync(fd, size);
          throw error;
        }
      }),
    flush: () => fsyncSync(fd),
    keep: () => (kept ??= draft.keepAs(incompleteName(target))),
    close: () =>
      writing(name, () => {
        try {
          flushAndClose(fd, earlier?.mode);
          if (kept === undefined) renameSync(draft.path, target);
        } finally {
          draft.remove();
        }
      }),
    abort() {
      closeSync(fd);
      draft.remove();
    },
  };
}

/** The first free one of `poses.incomplete.csv`, `poses.incomplete-2.csv` and so on. */
function incompleteName(target: string): string {
  const { dir, name, ext } = parse(target);
  for (let copy = 1; ; copy++) {
    const path = format({ dir, name: `${name}.incomplete${copy > 1 ? `-${copy}` : ''}`, ext });
    if (!existsSync(path)) return path;
  }
}

function flushAndClose(fd: number, mode: number | undefined): void {
  try {
    // The umask may have taken away permissions that the earlier file had.
    if (mode !== undefined && fstatSync(fd).mode !== mode) fchmodSync(fd, mode);
    fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}
