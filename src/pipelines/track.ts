import { filter, identity, type MonoTypeOperatorFunction } from 'rxjs';
import type { RunSummary } from '../model/diagnostic.js';
import { InputError } from '../model/errors.js';
import { DEFAULT_RATE } from '../model/grid.js';
import { LIMITS } from '../model/limits.js';
import type { Pose } from '../model/pose.js';
import type { Setup } from '../model/setup.js';
import { quote } from '../model/quote.js';
import { POSE_NEEDS } from '../operators/parts/slips.js';
import { stateful } from '../operators/stateful.js';
import { requireKinexonRate } from '../sinks/kinexon-sink.js';
import { POSE_FORMATS, poseFileSink, type PoseFormat } from '../sinks/pose-file-sink.js';
import { recordingSource } from '../sources/recording/index.js';
import { checkClocks } from '../operators/check-clocks.js';
import { checkSetup } from '../operators/check-setup.js';
import { failIfInterrupted } from '../operators/fail-if-interrupted.js';
import { openForTracking } from '../sources/recording/open-for-tracking.js';
import { runPipeline, type RunOptions } from './run-pipeline.js';
import { threadsFor, trackOnThreads } from './track-on-threads.js';
import { METHODS, ROUND_MODES, SOLVERS, type TrackOptions } from './track-poses.js';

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
  /** The id of the only athlete to track. Default: all. */
  readonly athlete?: string | undefined;
  /** Default: standard output. */
  readonly out?: string | undefined;
  readonly format?: PoseFormat | undefined;
  /** The most threads that track. Default: the number of cores. */
  readonly jobs?: number | undefined;
  readonly onProgress?: (fraction: number) => void;
}

function withOnly(setup: Setup, id: string): Setup {
  const athletes = setup.athletes.filter((athlete) => athlete.id === id);
  if (athletes.length > 0) return { ...setup, athletes };
  const known = setup.athletes.map((athlete) => quote(athlete.id)).join(', ');
  throw new InputError(`The recording has no athlete ${quote(id)}. Give --athlete one of ${known}.`);
}

/** Passes poses on, and at completion warns of each athlete who got none. */
function warnOfUntracked({ athletes }: Setup): MonoTypeOperatorFunction<Pose> {
  return stateful((emit, { diagnostics }) => {
    const untracked = new Set(athletes.map(({ id }) => id));
    return {
      next(pose) {
        if (untracked.size > 0) untracked.delete(pose.athlete);
        emit(pose);
      },
      flush() {
        for (const athlete of untracked) {
          const message = `Athlete ${quote(athlete)} has no poses. ${POSE_NEEDS}`;
          diagnostics.warn({ code: 'not-tracked', athlete, message });
        }
      },
    };
  });
}

/** Tracks a recording folder into a pose file. An interrupted run fails, so that it leaves no file. */
export function trackRecording(options: TrackRecordingOptions): Promise<RunSummary> {
  const { folder, athlete, out, format, onProgress, diagnostics, signal } = options;
  return runPipeline<Pose>(
    async () => {
      if (format === 'kinexon') requireKinexonRate(options.rate ?? DEFAULT_RATE);
      const recording = await openForTracking(folder, [out]);
      const setup = athlete === undefined ? recording.setup : withOnly(recording.setup, athlete);
      const source = recordingSource({ recording, onProgress }).pipe(
        checkSetup({ setup: recording.setup }),
        athlete === undefined
          ? identity
          : filter((sample) => sample.kind === 'sync' || sample.athlete === athlete),
        checkClocks({ setup }),
        trackOnThreads({ ...options, setup }, threadsFor(recording, options.jobs)),
        warnOfUntracked(setup),
        failIfInterrupted(signal, 'the poses are not complete'),
      );
      return { source, sinks: [poseFileSink({ format, path: out, setup })] };
    },
    { diagnostics },
  );
}
