import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fstatSync,
  fsyncSync,
  openSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import type { SinkWriter } from '../../runtime/sink.js';
import { draftFor } from './draft.js';
import { writing } from './write-error.js';

/**
 * Writes a draft beside the target and renames it on `close`, so the target is only ever the earlier file or the
 * whole new one. Writes are synchronous: a disk needs no buffer and no valve that way.
 */
export function fileWriter(name: string, target: string): SinkWriter<string> {
  const earlier = statSync(target, { throwIfNoEntry: false });
  // Renaming would replace a read-only file without complaint.
  if (earlier) writing(name, () => accessSync(target, constants.W_OK));
  const draft = draftFor(target);
  const fd = writing(name, () => openSync(draft.path, 'wx', earlier?.mode));
  return {
    write: (text) => writing(name, () => writeFileSync(fd, text)),
    close: () =>
      writing(name, () => {
        try {
          flushAndClose(fd, earlier?.mode);
          renameSync(draft.path, target);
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

function flushAndClose(fd: number, mode: number | undefined): void {
  try {
    // The umask may have taken away permissions that the earlier file had.
    if (mode !== undefined && fstatSync(fd).mode !== mode) fchmodSync(fd, mode);
    fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}
