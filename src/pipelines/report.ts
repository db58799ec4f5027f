import { map, tap, throwIfEmpty, type Observable } from 'rxjs';
import type { Diagnostics } from '../runtime/diagnostics.js';
import type { RunSummary } from '../model/diagnostic.js';
import { InputError } from '../model/errors.js';
import type { Report } from '../model/report.js';
import type { Thresholds } from '../model/thresholds.js';
import { checkClocks } from '../operators/check-clocks.js';
import { checkSetup } from '../operators/check-setup.js';
import { matchReport } from '../operators/match-report.js';
import { reportSink, type ReportSinkOptions } from '../sinks/report-sink.js';
import { dataNotices } from '../sinks/report/notices.js';
import { recordingSource, type Recording } from '../sources/recording/index.js';
import { failIfInterrupted } from '../operators/fail-if-interrupted.js';
import { openForTracking } from '../sources/recording/open-for-tracking.js';
import { titleOf } from '../sources/recording/title.js';
import { fanOut } from '../runtime/link.js';
import { runPipeline } from './run-pipeline.js';
import { trackPoses } from './track-poses.js';

export { THRESHOLDS, THRESHOLD_NAMES, type Thresholds } from '../model/thresholds.js';
export { reportFormatOf, type ReportFormat, type ReportSinkOptions } from '../sinks/report-sink.js';

/** How a recording's report is made. */
export interface ReportRunOptions {
  readonly thresholds: Partial<Thresholds>;
  /** Seconds. Default: the recording's own. */
  readonly videoOffset?: number | undefined;
  /** Aborting it fails the run: a report of half a match would pass for a whole one. */
  readonly signal: AbortSignal;
  readonly onProgress: (fraction: number) => void;
}

/** Options of `reportRecording`. */
export interface ReportRecordingOptions extends ReportRunOptions {
  readonly folder: string;
  readonly outputs: readonly ReportSinkOptions[];
  readonly diagnostics: Diagnostics;
}

function nobodyTracked(folder: string): InputError {
  return new InputError(
    'No position was found for any athlete, so there is nothing to report. An athlete needs ranges to three ' +
      'anchors, positions or wheel data. `wheeltrack track` lists the samples that were dropped and why.',
    { file: folder },
  );
}

/** Tracks a recording with the default method, and emits its one report. */
export function reportOf(recording: Recording, options: ReportRunOptions): Observable<Report> {
  const { thresholds, videoOffset = recording.setup.videoOffset, signal, onProgress } = options;
  const setup = { ...recording.setup, name: titleOf(recording), videoOffset };
  let setupFindings: readonly string[] = [];
  return recordingSource({ recording, onProgress }).pipe(
    checkSetup({
      setup,
      onCheck: ({ findings }) => (setupFindings = findings.map(({ message }) => message)),
    }),
    checkClocks({ setup }),
    fanOut((samples) => samples.pipe(trackPoses({ setup }), matchReport({ setup, thresholds, samples }))),
    map((report) => ({ ...report, setupFindings })),
    throwIfEmpty(() => nobodyTracked(recording.folder)),
    failIfInterrupted(signal, 'no report was written'),
  );
}

/** Tracks a recording and writes its report. */
export function reportRecording(options: ReportRecordingOptions): Promise<RunSummary> {
  const { folder, outputs, diagnostics } = options;
  const tellNotices = (report: Report): void => {
    for (const message of dataNotices(report)) diagnostics.note({ code: 'report-notice', message });
  };
  return runPipeline(
    async () => {
      const recording = await openForTracking(
        folder,
        outputs.map(({ path }) => path),
      );
      const source = reportOf(recording, options).pipe(tap(tellNotices));
      return { source, sinks: outputs.map((output) => reportSink(output)) };
    },
    { diagnostics },
  );
}
