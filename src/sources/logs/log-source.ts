import type { Observable } from 'rxjs';
import { fromBatches } from '../../runtime/from-batches.js';
import { Scratch } from './channel.js';
import { Log } from './log.js';
import { inBatches } from './sequences.js';

/** How to read a table's stamps and sync signal. */
export interface TableMapping {
  /** The headings of columns whose names are not usual ones. Default: none. */
  readonly columns?: { readonly time?: string | undefined; readonly sync?: string | undefined } | undefined;
  /** `s`, `ms`, `us` or `ns`. Default: what the heading says, or else the format's own unit. */
  readonly timeUnit?: string | undefined;
  /** For date-times that name no zone, such as `Europe/Amsterdam`. Default: UTC, with a warning. */
  readonly timeZone?: string | undefined;
}

/** A source of what `read` gets out of a log. */
export function logSource<T>(path: string, read: (log: Log) => Iterable<T>): Observable<T> {
  return fromBatches(function* ({ diagnostics }) {
    const scratch = new Scratch();
    try {
      yield* inBatches(read(new Log(path, scratch, diagnostics)));
    } finally {
      scratch.close();
    }
  });
}
