import { EMPTY, merge, tap, type Observable, type OperatorFunction } from 'rxjs';
import { reportBuilder } from '../math/metrics/report-builder.js';
import type { Pose, PoseStage } from '../model/pose.js';
import type { Report } from '../model/report.js';
import type { Sample } from '../model/samples.js';
import type { Setup } from '../model/setup.js';
import { quote } from '../model/quote.js';
import { requirePose } from '../model/require-pose.js';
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
  /** The samples that the poses come from, shared with `connect`. A frame's IMU shows the impacts. Default: none. */
  readonly samples?: Observable<Sample>;
}

/**
 * Gathers all that a report shows, for `reportSink`. It keeps events and totals and no poses, so it can follow a
 * live run for hours.
 *
 * Emits one report on completion, or none if there was no pose. Poses of athletes who are not in the setup are
 * counted as dropped.
 *
 * @example
 * const source = samples.pipe(trackPoses({ setup }), matchReport({ setup }));
 * return { source, sinks: [reportSink({ path: 'report.html' })] };
 */
export function matchReport(options: MatchReportOptions): OperatorFunction<Pose, Report> {
  const { setup, stage = 'smoothed', thresholds = {}, samples = EMPTY } = options;
  resolveThresholds(thresholds);
  const gather = stateful<Pose | Sample, Report>((emit, { diagnostics }) => {
    const builder = reportBuilder(setup, thresholds);
    return {
      next(value) {
        if ('kind' in value) builder.addSample(value);
        else if (value.stage === stage && !builder.add(value)) {
          const message = `Athlete ${quote(value.athlete)} is not in the setup, and so not in the report.`;
          diagnostics.drop({ code: 'unreported-athlete', athlete: value.athlete, message });
        }
      },
      flush() {
        const report = builder.finish(diagnostics.summary());
        if (report) emit(report);
      },
    };
  });
  return (poses) => merge(samples, poses.pipe(tap<Pose>(requirePose))).pipe(gather);
}
