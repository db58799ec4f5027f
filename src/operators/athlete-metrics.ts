import type { OperatorFunction } from 'rxjs';
import { createMeter, type Meter } from '../math/metrics/meter.js';
import { ALL_TIME } from '../math/metrics/spans.js';
import { Tally } from '../math/metrics/tally.js';
import { requirePositive } from '../model/errors.js';
import { TIME_TOLERANCE } from '../model/grid.js';
import type { AthleteMetrics } from '../model/metrics.js';
import type { Pose, PoseStage } from '../model/pose.js';
import { requirePose } from '../model/require-pose.js';
import { resolveThresholds, type Thresholds } from '../model/thresholds.js';
import { stateful } from './stateful.js';

/** Options of `athleteMetrics`. */
export interface AthleteMetricsOptions {
  /** Seconds of data time between two updates of an athlete. Default: no updates before the end. */
  readonly every?: number;
  /** The poses that count. Those of the other stage are ignored. Default `smoothed`. */
  readonly stage?: PoseStage;
  /** Default: each threshold's own. */
  readonly thresholds?: Partial<Thresholds>;
}

/**
 * Keeps running totals for each athlete, in constant memory: distance, speeds, zones, sprints, turns and pushes.
 *
 * Emits an athlete's figures each time `every` seconds of their poses have gone by. A sprint or turn is counted
 * once it is over. Completion ends those under way and emits every athlete's final figures.
 *
 * @example
 * samples.pipe(trackLive({ setup }), athleteMetrics({ every: 10, thresholds: { sprintSpeed: 2.5 } }));
 */
export function athleteMetrics(options: AthleteMetricsOptions = {}): OperatorFunction<Pose, AthleteMetrics> {
  const { stage = 'smoothed' } = options;
  const every = options.every === undefined ? Infinity : requirePositive('every', options.every);
  const thresholds = resolveThresholds(options.thresholds ?? {});

  return stateful((emit) => {
    const athletes = new Map<string, { readonly tally: Tally; readonly meter: Meter; updated: number }>();

    function update(athlete: string, tally: Tally): void {
      const metrics = tally.metrics(athlete);
      if (metrics) emit(metrics);
    }

    return {
      next(pose) {
        requirePose(pose);
        if (pose.stage !== stage) return;
        let state = athletes.get(pose.athlete);
        if (!state) {
          const tally = new Tally(thresholds, ALL_TIME);
          state = { tally, meter: createMeter(thresholds, tally), updated: pose.time };
          athletes.set(pose.athlete, state);
        }
        state.meter.add(pose);
        if (pose.time - state.updated < every - TIME_TOLERANCE) return;
        state.updated = pose.time;
        update(pose.athlete, state.tally);
      },
      flush() {
        for (const [athlete, { meter, tally }] of athletes) {
          meter.flush();
          update(athlete, tally);
        }
      },
    };
  });
}
