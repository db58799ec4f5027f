import { tap, throwIfEmpty } from 'rxjs';
import type { Diagnostics } from '../runtime/diagnostics.js';
import type { RunSummary } from '../model/diagnostic.js';
import { InputError } from '../model/errors.js';
import type { Report } from '../model/report.js';
import type { Thresholds } from '../model/thresholds.js';
import { checkClocks } from '../operators/check-clocks.js';
import { matchReport } from '../operators/match-report.js';
import { reportSink, type ReportSinkOptions } from '../sinks/report-sink.js';
import { notices } from '../sinks/report/notices.js';
import { recordingSource } from '../sources/recording/index.js';
import { failIfInterrupted } from '../operators/fail-if-interrupted.js';
import { openForTracking } from '../sources/recording/open-for-tracking.js';
import { titleOf } from '../sources/recording/title.js';
import { runPipeline } from './run-pipeline.js';
import { trackPoses } from './track-poses.js';

export { THRESHOLDS, THRESHOLD_NAMES, type Thresholds } from '../model/thresholds.js';
export { reportFormatOf, type ReportFormat, type ReportSinkOptions } from '../sinks/report-sink.js';

/** Options of `reportRecording`. */
export interface ReportRecordingOptions {
  readonly folder: string;
  readonly outputs: readonly ReportSinkOptions[];
  readonly thresholds: Partial<Thresholds>;
  readonly diagnostics: Diagnostics;
  /** Aborting it fails the run: a report of half a match would pass for a whole one. */
  readonly signal: AbortSignal;
  readonly onProgress: (fraction: number) => void;
}

function nobodyTracked(folder: string): InputError {
  return new InputError(
    'No position was found for any athlete, so there is nothing to report. An athlete needs ranges to three ' +
      'anchors, or positions. `wheeltrack track` lists the samples that were dropped and why.',
    { file: folder },
  );
}

/** Tracks a recording with the default method and writes its report. */
export function reportRecording(options: ReportRecordingOptions): Promise<RunSummary> {
  const { folder, outputs, thresholds, diagnostics, signal, onProgress } = options;
  const tellNotices = (report: Report): void => {
    for (const message of notices(report)) diagnostics.note({ code: 'report-notice', message });
  };
  return runPipeline(
    async () => {
      const recording = await openForTracking(
        folder,
        outputs.map(({ path }) => path),
      );
      const setup = { ...recording.setup, name: titleOf(recording) };
      const source = recordingSource({ recording, onProgress }).pipe(
        checkClocks({ setup }),
        trackPoses({ setup }),
        matchReport({ setup, thresholds }),
        throwIfEmpty(() => nobodyTracked(folder)),
        failIfInterrupted(signal, 'no report was written'),
        tap(tellNotices),
      );
      return { source, sinks: outputs.map((output) => reportSink(output)) };
    },
    { diagnostics },
  );
}
