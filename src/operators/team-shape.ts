import type { OperatorFunction } from 'rxjs';
import { teamShapes } from '../math/metrics/team-shapes.js';
import type { TeamShape } from '../model/metrics.js';
import type { Pose, PoseStage } from '../model/pose.js';
import type { Setup } from '../model/setup.js';
import { requirePose } from '../model/require-pose.js';
import { resolveThresholds, type Thresholds } from '../model/thresholds.js';
import { stateful } from './stateful.js';

/** Options of `teamShape`. */
export interface TeamShapeOptions {
  /** Says who is in which team. Athletes without one are left out. */
  readonly setup: Setup;
  /** The poses that count. Those of the other stage are ignored. Default `smoothed`. */
  readonly stage?: PoseStage;
  /** Default: the threshold's own. */
  readonly thresholds?: Partial<Pick<Thresholds, 'benchDistance'>>;
}

/**
 * Each team's centroid, spread and area at every pose time, from those of its athletes who are on court.
 *
 * Emits the shapes of a moment when the first pose of a later one arrives. Completion emits the last moment's.
 *
 * @example
 * samples.pipe(trackLive({ setup }), teamShape({ setup, stage: 'live' }));
 */
export function teamShape(options: TeamShapeOptions): OperatorFunction<Pose, TeamShape> {
  const { setup, stage = 'smoothed' } = options;
  const { benchDistance } = resolveThresholds(options.thresholds ?? {});
  return stateful((emit) => {
    const { next, flush } = teamShapes(setup, benchDistance, emit);
    return {
      next(pose) {
        requirePose(pose);
        if (pose.stage === stage) next(pose);
      },
      flush,
    };
  });
}
