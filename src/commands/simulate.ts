import { GYRO_SENSORS } from '../model/samples.js';
import { COURT_NAMES } from '../model/setup.js';
import { LIMITS } from '../model/limits.js';
import { writeRecording, type RecordingRow } from '../sinks/write-recording.js';
import { fromBatches } from '../runtime/from-batches.js';
import {
  MAX_SIMULATED_ATHLETES,
  matchBatches,
  type SimulateMatchOptions,
} from '../sources/simulator/index.js';
import { failIfInterrupted } from '../operators/fail-if-interrupted.js';
import { runPipeline } from '../pipelines/run-pipeline.js';

/** What the command's flags may be. */
export const SIMULATION_LIMITS = {
  athletes: MAX_SIMULATED_ATHLETES,
  seconds: LIMITS.timeSpan,
  courts: COURT_NAMES,
  sensors: GYRO_SENSORS,
};

/** Options of `simulateRecording`. */
export interface SimulateOptions extends SimulateMatchOptions {
  readonly folder: string;
  readonly seconds: number;
  /** Aborting it fails the run, and nothing is written. */
  readonly signal: AbortSignal;
  /** Told the fraction that is done. */
  readonly onProgress: (fraction: number) => void;
}

/** Simulates a match into a new recording folder, with its truth. */
export async function simulateRecording({
  folder,
  signal,
  onProgress,
  ...options
}: SimulateOptions): Promise<void> {
  const { setup, batches } = matchBatches(options);
  const source = fromBatches<RecordingRow>(function* () {
    for (const { samples, truth } of batches()) {
      onProgress((truth[0]?.time ?? options.seconds) / options.seconds);
      yield [...samples, ...truth];
    }
  }).pipe(failIfInterrupted(signal, 'nothing was written'));
  await runPipeline(() => ({ source, sinks: [writeRecording({ folder, setup })] }));
  onProgress(1);
}
