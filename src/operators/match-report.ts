import type { OperatorFunction } from 'rxjs';
import { reportBuilder } from '../math/metrics/report-builder.js';
import type { Pose, PoseStage } from '../model/pose.js';
import type { Report } from '../model/report.js';
import type { Setup } from '../model/setup.js';
import { quote } from '../model/quote.js';
import { resolveThresholds, type Thresholds } from '../model/thresholds.js';
import { stateful } from './stateful.js';

/** Options of `matchReport`. */
export interface MatchReportOptions {
  /** The court, the athletes with their teams, and the periods. */
  readonly setup: Setup;
  /** The poses that count. Those of the other stage are ignored. Default `smoothed`. */
  readonly stage?: PoseStage;
  /** Default: each threshold's own. */
  readonly thresholds?: Partial<Thresholds>;
}

/**
 * Gathers all that a report shows, for `reportSink`. Its memory is bounded, so it can follow a live run for hours.
 *
 * Emits one report on completion, or none if there was no pose. Poses of athletes who are not in the setup are
 * counted as dropped.
 *
 * @example
 * const source = samples.pipe(trackPoses({ setup }), matchReport({ setup }));
 * return { source, sinks: [reportSink({ path: 'report.html' })] };
 */
export function matchReport(options: MatchReportOptions): OperatorFunction<Pose, Report> {
  const { setup, stage = 'smoothed' } = options;
  const thresholds = resolveThresholds(options.thresholds ?? {});
  return stateful((emit, { diagnostics }) => {
    const builder = reportBuilder(setup, thresholds);
    return {
      next(pose) {
        if (pose.stage !== stage || builder.add(pose)) return;
        const message = `Athlete ${quote(pose.athlete)} is not in the setup, and so not in the report.`;
        diagnostics.drop({ code: 'unreported-athlete', athlete: pose.athlete, message });
      },
      flush() {
        const report = builder.finish(diagnostics.summary());
        if (report) emit(report);
      },
    };
  });
}
