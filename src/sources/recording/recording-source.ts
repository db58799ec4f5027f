import type { Observable } from 'rxjs';
import { channelOwner } from '../../model/clocks.js';
import { InputError } from '../../model/errors.js';
import type { Sample } from '../../model/samples.js';
import { fromBatches } from '../from-batches.js';
import { inTimeOrder } from './in-time-order.js';
import type { Recording } from './open-recording.js';
import { SAMPLE_TABLES, compareSamples } from './sample-tables.js';
import { scan, type Scan, type TimedFile } from './scan.js';
import { checkSpan } from './timeline.js';

/** Options of `recordingSource`. */
export interface RecordingSourceOptions {
  /** From `openRecording`. */
  readonly recording: Recording;
  /** Called with the share that has been emitted, from 0 to 1. */
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

const MEASURED = ['ranges', 'positions', 'gyros', 'odometry'] as const;

/** The pulses that the truth's own clock saw are truth too. */
function withoutTruth(file: TimedFile<Sample>): TimedFile<Sample> {
  const isTruth = (sample: Sample): boolean =>
    sample.kind === 'sync' && channelOwner(sample.channel)?.stream === 'truth';
  return {
    ...file,
    read: (block, diagnostics, visit) =>
      file.read(block, diagnostics, (sample, line) => isTruth(sample) || visit(sample, line)),
  };
}

function openTables(recording: Recording): TimedFile<Sample>[] {
  const { folder, streams } = recording;
  const tables = MEASURED.flatMap((stream): TimedFile<Sample>[] => {
    const path = streams[stream];
    return path === undefined ? [] : [SAMPLE_TABLES[stream](path, recording)];
  });
  if (tables.length === 0) {
    const cure = 'Add ranges.csv or positions.csv, or import your logs with `wheeltrack import`.';
    throw new InputError(`This recording has no table of samples. ${cure}`, { file: folder });
  }
  return streams.sync === undefined
    ? tables
    : [...tables, withoutTruth(SAMPLE_TABLES.sync(streams.sync, recording))];
}

/**
 * The samples of a recording folder in time order, with its clock corrections applied. It never reads the truth.
 *
 * The tables are checked from end to end before the first sample, so bad input is an `InputError` before anything
 * has been emitted. They are then streamed, no faster than the sinks allow, in memory that does not grow with
 * their length. Rows with an impossible or missing value are counted drops.
 *
 * @example
 * const recording = await openRecording({ folder: 'tuesday' });
 * const poses = recordingSource({ recording }).pipe(trackPoses({ setup: recording.setup }));
 */
export function recordingSource({ recording, onProgress }: RecordingSourceOptions): Observable<Sample> {
  return fromBatches<Sample>(function* ({ diagnostics }) {
    const scans: Scan<Sample>[] = [];
    for (const table of openTables(recording)) scans.push(yield* scan(table, diagnostics));
    checkSpan(scans.flatMap(({ stretches }) => stretches));
    yield* inTimeOrder(
      scans.flatMap(({ pieces }) => pieces),
      compareSamples,
      onProgress,
    );
  });
}
