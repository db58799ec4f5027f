import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { map, type Observable } from 'rxjs';
import type { EstimatedPoint } from '../../model/estimated-point.js';
import type { TrackPoint } from '../../model/pose.js';
import { fromBatches } from '../../runtime/from-batches.js';
import { inTimeOrder } from './in-time-order.js';
import { findRecordingFile, readRecordingFile } from './open-recording.js';
import type { RecordingFile } from './parse-recording-json.js';
import { compareText } from './sample-tables.js';
import { scan } from './scan.js';
import { checkSpan } from './timeline.js';
import { openTrackFile } from './track-files.js';

/** Options of `trackSource`. */
export interface TrackSourceOptions {
  /** A truth file, or a pose file in CSV or JSON Lines. */
  readonly path: string;
}

async function recordingOfTruth(path: string): Promise<RecordingFile | undefined> {
  if (basename(path).toLowerCase() !== 'truth.csv' || !existsSync(path)) return undefined;
  const file = await findRecordingFile(dirname(path));
  return file === undefined ? undefined : readRecordingFile(file);
}

/** By time, and then by content. */
export const comparePoints = (a: TrackPoint, b: TrackPoint): number =>
  a.time - b.time || compareText(a.athlete, b.athlete) || a.x - b.x || a.y - b.y;

/** Like `trackSource`, with each pose's speed, sd and status where the file has them. */
export function estimateSource({ path }: TrackSourceOptions): Observable<EstimatedPoint> {
  return fromBatches<EstimatedPoint>(async function* ({ diagnostics }) {
    const recording = await recordingOfTruth(path);
    if (recording?.clocks.some(({ stream }) => stream === 'truth')) {
      const message = `${path}: Its times are corrected by the "clocks" of recording.json.`;
      diagnostics.note({ code: 'corrected-truth', source: path, message });
    }
    const { pieces, stretches } = yield* scan(openTrackFile(path, recording), diagnostics);
    checkSpan(stretches);
    yield* inTimeOrder(pieces, comparePoints);
  });
}

/**
 * The points of a truth or pose file in time order. A `truth.csv` in a recording folder gets that recording's
 * clock correction. Rows without a position are counted drops; bad input is an `InputError` before the first point.
 *
 * @example
 * const truth = trackSource({ path: 'tuesday/truth.csv' });
 */
export function trackSource({ path }: TrackSourceOptions): Observable<TrackPoint> {
  return estimateSource({ path }).pipe(
    map(({ time, athlete, x, y, heading }) => ({ time, athlete, x, y, heading })),
  );
}
