import type { Observable } from 'rxjs';
import { channelOwner } from '../../model/clocks.js';
import { InputError } from '../../model/errors.js';
import { KIND_NAMES, SAMPLE_KINDS, compareSamples } from '../../model/sample-kinds.js';
import type { Sample } from '../../model/samples.js';
import { fromBatches } from '../../runtime/from-batches.js';
import { imuPrecedence } from './imu-precedence.js';
import { inTimeOrder } from './in-time-order.js';
import type { Recording } from './open-recording.js';
import { sampleTable } from './sample-tables.js';
import { scan, type Scan, type TimedFile } from './scan.js';
import { checkSpan, type RowCluster } from './timeline.js';

/** Options of `recordingSource`. */
export interface RecordingSourceOptions {
  /** From `openRecording`. */
  readonly recording: Recording;
  /** Called with the share that has been emitted, from 0 to 1. */
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** Seconds before and after the measurements in which a pulse can still belong to them. */
const PULSE_MARGIN = 600;

/** The tables of measurements, in the order in which they are checked: `imus.csv` before `gyros.csv`. */
function measuredTables(recording: Recording): TimedFile<Sample>[] {
  const preferImus = recording.streams.imus && recording.streams.gyros ? imuPrecedence() : undefined;
  const tables = KIND_NAMES.toReversed().flatMap((kind): TimedFile<Sample>[] => {
    const path = recording.streams[SAMPLE_KINDS[kind].stream];
    if (path === undefined || kind === 'sync') return [];
    const table = sampleTable(kind, path, recording);
    return [preferImus && (kind === 'imu' || kind === 'gyro') ? preferImus(table) : table];
  });
  if (tables.length > 0) return tables;
  const cure =
    'Add ranges.csv, positions.csv, imus.csv or gyros.csv, or import your logs with `wheeltrack import`.';
  throw new InputError(`This recording has no table of samples. ${cure}`, { file: recording.folder });
}

/** The levels in `sync.csv`, without the truth's and without those on a clock that nothing has aligned. */
function pulseTable(
  source: string,
  recording: Recording,
  measured: readonly RowCluster[],
): TimedFile<Sample> {
  const table = sampleTable('sync', source, recording);
  const isNear = (time: number): boolean =>
    measured.some(({ first, last }) => time > first.time - PULSE_MARGIN && time < last.time + PULSE_MARGIN);
  return {
    ...table,
    read: (block, diagnostics, visit) =>
      table.read(block, diagnostics, (sample, line) => {
        if (channelOwner(sample.channel)?.stream === 'truth') return;
        if (isNear(sample.time)) visit(sample, line);
        else {
          const message = `${source}:${line}: A sync level lies far from all the measurements.`;
          diagnostics.drop({ code: 'far-pulse', source, message });
        }
      }),
  };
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
    for (const table of measuredTables(recording)) scans.push(yield* scan(table, diagnostics));
    const measured = scans.flatMap(({ stretches }) => stretches);
    checkSpan(measured);
    const { sync } = recording.streams;
    if (sync !== undefined) scans.push(yield* scan(pulseTable(sync, recording, measured), diagnostics));
    yield* inTimeOrder(
      scans.flatMap(({ pieces }) => pieces),
      compareSamples,
      onProgress,
    );
  });
}
