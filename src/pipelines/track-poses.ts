import {
  connect,
  filter,
  identity,
  map,
  merge,
  pipe,
  type MonoTypeOperatorFunction,
  type OperatorFunction,
} from 'rxjs';
import { SOLVERS, type Solver } from '../math/trilateration/index.js';
import { requireNonNegative, requireOneOf } from '../model/errors.js';
import type { Pose, PoseStage } from '../model/pose.js';
import type { Reading, Sample } from '../model/samples.js';
import type { Athlete, Setup } from '../model/setup.js';
import { ROUND_MODES, assembleRounds, type RoundMode } from '../operators/assemble-rounds.js';
import { fixedLagRts } from '../operators/fixed-lag-rts.js';
import { livePoses } from '../operators/live-poses.js';
import { perAthlete } from '../operators/per-athlete.js';
import { resample } from '../operators/resample.js';
import { trilaterate } from '../operators/trilaterate.js';
import { ukf } from '../operators/ukf.js';
import { watchHealth } from '../operators/watch-health.js';
import { wheelOdometry } from '../operators/wheel-odometry.js';

export { ROUND_MODES, SOLVERS };

export const METHODS = ['ranges', 'baseline', 'uwb'] as const;

/** `ranges` is the self-calibrating tracker, `baseline` filters fixes and odometry, and `uwb` is the bare fixes. */
export type Method = (typeof METHODS)[number];

/** Options of `trackPoses` and `trackLive`. */
export interface TrackOptions {
  readonly setup: Setup;
  /** Default `ranges`. */
  readonly method?: Method | undefined;
  /** For `baseline` and `uwb`. Default `larsson`. */
  readonly solver?: Solver | undefined;
  /** For `baseline` and `uwb`. Default `interpolate`, and `hold` in `trackLive`, since that does not wait. */
  readonly rounds?: RoundMode | undefined;
  /** Seconds of later data that a pose is smoothed with. Default Infinity, and 1 in `trackLive`. */
  readonly lag?: number | undefined;
  /** Poses per second for each athlete. Default 20. */
  readonly rate?: number | undefined;
}

function fixes({ setup, solver, rounds }: TrackOptions, athlete: Athlete): MonoTypeOperatorFunction<Reading> {
  return pipe(assembleRounds({ mode: rounds }), trilaterate({ venue: setup, athlete, solver }));
}

function bareFixes(
  options: TrackOptions,
  athlete: Athlete,
  stages: readonly PoseStage[],
): OperatorFunction<Reading, Pose> {
  return pipe(
    filter(({ kind }) => kind === 'range' || kind === 'position' || kind === 'tick'),
    fixes(options, athlete),
    resample({ rate: options.rate }),
    filter((reading) => reading.kind === 'position'),
    connect((shared) =>
      merge(
        ...stages.map((stage) =>
          shared.pipe(
            map(({ time, x, y, anchors }): Pose => {
              return {
                time,
                athlete: athlete.id,
                stage,
                status: anchors === undefined ? 'positions' : 'ranges',
                x,
                y,
              };
            }),
          ),
        ),
      ),
    ),
  );
}

function track(
  options: TrackOptions,
  lag: number,
  stages: readonly PoseStage[],
): OperatorFunction<Sample, Pose> {
  const { setup, method = 'ranges', solver = 'larsson', rate } = options;
  requireOneOf('method', method, METHODS);
  requireOneOf('solver', solver, SOLVERS);
  requireNonNegative('lag', lag);
  const live = stages.includes('live');

  function operatorsFor(athlete: Athlete): OperatorFunction<Reading, Pose> {
    if (method === 'uwb') return bareFixes(options, athlete, stages);
    const smooth = fixedLagRts({ lag });
    return pipe(
      wheelOdometry({ athlete }),
      method === 'baseline' ? fixes(options, athlete) : identity,
      ukf({ venue: setup, athlete, model: method, rate, passes: lag === Infinity && !live ? 2 : 1 }),
      live ? connect((estimates) => merge(estimates.pipe(livePoses()), estimates.pipe(smooth))) : smooth,
    );
  }

  return perAthlete(setup.athletes, operatorsFor, { rate });
}

/**
 * The whole tracker: samples in time order become every athlete's `smoothed` poses, in time order on one grid.
 * With the default lag they are all emitted at completion.
 *
 * @example
 * recordingSource({ recording }).pipe(trackPoses({ setup: recording.setup }));
 */
export function trackPoses(options: TrackOptions): OperatorFunction<Sample, Pose> {
  return track(options, options.lag ?? Infinity, ['smoothed']);
}

/**
 * The whole tracker for a live view: each pose is emitted at once as `live`, and after the lag as `smoothed`. It also
 * watches the health of the anchors, tags and gyros.
 *
 * @example
 * mergeByTime(sources).pipe(trackLive({ setup }));
 */
export function trackLive(options: TrackOptions): OperatorFunction<Sample, Pose> {
  const { setup, rounds = 'hold', lag = 1 } = options;
  return pipe(watchHealth({ setup }), track({ ...options, rounds }, lag, ['live', 'smoothed']));
}
