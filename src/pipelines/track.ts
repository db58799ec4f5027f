import { tap } from 'rxjs';
import type { RunSummary } from '../model/diagnostics.js';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import type { Pose } from '../model/pose.js';
import { POSE_FORMATS, poseFileSink, type PoseFormat } from '../sinks/pose-file-sink.js';
import { openRecording, recordingSource, type Recording } from '../sources/recording/index.js';
import { runPipeline, type RunOptions } from './run-pipeline.js';
import { METHODS, ROUND_MODES, SOLVERS, trackPoses, type TrackOptions } from './track-poses.js';

/** What the flags of `track` may be. */
export const TRACK_CHOICES = {
  methods: METHODS,
  solvers: SOLVERS,
  rounds: ROUND_MODES,
  formats: POSE_FORMATS,
  maxRate: LIMITS.rate,
} as const;

/** Options of `trackRecording`. */
export interface TrackRecordingOptions extends Omit<TrackOptions, 'setup'>, RunOptions {
  readonly folder: string;
  /** Default: standard output. */
  readonly out?: string | undefined;
  readonly format?: PoseFormat | undefined;
  readonly onProgress?: (fraction: number) => void;
}

function requireUwb({ folder, streams }: Recording): void {
  if (streams.ranges ?? streams.positions) return;
  const cure = 'Add ranges.csv or positions.csv, as with `wheeltrack import`.';
  throw new InputError(`This recording has no UWB data, so no position can be found. ${cure}`, {
    file: folder,
  });
}

/** Tracks a recording folder into a pose file. An interrupted run fails, so that it leaves no file. */
export function trackRecording(options: TrackRecordingOptions): Promise<RunSummary> {
  const { folder, out, format, onProgress, signal } = options;
  const failIfInterrupted = (): void => {
    if (signal?.aborted) throw new Error('Interrupted, so the poses are not complete.');
  };
  return runPipeline<Pose>(async () => {
    const recording = await openRecording({ folder });
    requireUwb(recording);
    const { setup } = recording;
    const source = recordingSource({ recording, onProgress }).pipe(
      tap({ complete: failIfInterrupted }),
      trackPoses({ ...options, setup }),
    );
    return { source, sinks: [poseFileSink({ format, path: out, setup })] };
  }, options);
}
