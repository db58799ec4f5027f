import type { Observable } from 'rxjs';
import type { Timed } from '../../model/samples.js';
import { fromBatches } from '../../runtime/from-batches.js';
import { inTimeOrder } from './in-time-order.js';
import { scan, type TimedFile } from './scan.js';

/** One table in time order, with no limit on its span: until `sync` has run, its sensors' clocks may be years apart. */
export function tableSource<T extends Timed>(
  table: TimedFile<T>,
  compare: (a: T, b: T) => number,
): Observable<T> {
  return fromBatches<T>(function* ({ diagnostics }) {
    yield* inTimeOrder((yield* scan(table, diagnostics)).pieces, compare);
  });
}
