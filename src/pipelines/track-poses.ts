import {
  connect,
  defer,
  filter,
  identity,
  map,
  merge,
  pipe,
  type MonoTypeOperatorFunction,
  type OperatorFunction,
} from 'rxjs';
import { AnchorPool } from '../math/tracking/fusion/anchor-pool.js';
import { SOLVERS, type Solver } from '../math/trilateration/index.js';
import { InputError, requireNonNegative, requireOneOf } from '../model/errors.js';
import type { Measurement } from '../model/measurement.js';
import type { Pose, PoseStage } from '../model/pose.js';
import type { Reading, Sample } from '../model/samples.js';
import type { Athlete, Setup } from '../model/setup.js';
import { ROUND_MODES, assembleRounds, type RoundMode } from '../operators/assemble-rounds.js';
import { checkSetup } from '../operators/check-setup.js';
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

/** Seconds that a second pass smooths at once. It bounds the memory, and leaves each pose five minutes of later data. */
const FULL_LAG_HOLD = 1500;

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

/** One athlete's operators, by default as `trackPoses` makes them. */
export function athleteTracker(
  options: TrackOptions,
  athlete: Athlete,
  pool: AnchorPool,
  stages: readonly PoseStage[] = ['smoothed'],
): OperatorFunction<Reading, Pose> {
  const { setup, method = 'ranges', lag = Infinity, rate } = options;
  if (method === 'uwb') return bareFixes(options, athlete, stages);
  const live = stages.includes('live');
  const passes = lag === Infinity && !live ? 2 : 1;
  const smooth = fixedLagRts({ lag, hold: passes === 2 && method === 'ranges' ? FULL_LAG_HOLD : Infinity });
  return pipe(
    wheelOdometry({ athlete }),
    method === 'baseline' ? fixes(options, athlete) : identity,
    ukf({ venue: setup, athlete, model: method, rate, pool, passes }),
    live ? connect((estimates) => merge(estimates.pipe(livePoses()), estimates.pipe(smooth))) : smooth,
  );
}

/** Config files are not always type-checked. */
function requireSetup(options: Partial<TrackOptions> | undefined): void {
  if (!options?.setup)
    throw new InputError('The tracker needs a setup in its options, as in trackPoses({ setup }).');
}

function track(
  options: TrackOptions,
  stages: readonly PoseStage[],
): OperatorFunction<Sample | Measurement, Pose> {
  const { setup, method = 'ranges', solver = 'larsson', lag = Infinity, rate } = options;
  requireOneOf('method', method, METHODS);
  requireOneOf('solver', solver, SOLVERS);
  requireNonNegative('lag', lag);
  const sharing = (pool: AnchorPool): OperatorFunction<Sample | Measurement, Pose> =>
    perAthlete(setup.athletes, (athlete) => athleteTracker(options, athlete, pool, stages), {
      rate,
      beforeEnd: () => pool.settle(pool.evidence()),
    });
  // Bad options are refused now, and not at the first subscription.
  sharing(new AnchorPool());
  return (source) => defer(() => source.pipe(sharing(new AnchorPool())));
}

/**
 * The whole tracker: samples in time order become every athlete's `smoothed` poses, in time order on one grid.
 * With the default lag they are all emitted at completion.
 *
 * @example
 * recordingSource({ recording }).pipe(trackPoses({ setup: recording.setup }));
 */
export function trackPoses(options: TrackOptions): OperatorFunction<Sample | Measurement, Pose> {
  requireSetup(options);
  return track(options, ['smoothed']);
}

/**
 * The whole tracker for a live view: each pose is emitted at once as `live`, and after the lag as `smoothed`. It also
 * watches the health of the anchors, tags and gyros.
 *
 * @example
 * mergeByTime(sources).pipe(trackLive({ setup }));
 */
export function trackLive(options: TrackOptions): OperatorFunction<Sample | Measurement, Pose> {
  requireSetup(options);
  const { setup, rounds = 'hold', lag = 1 } = options;
  return pipe(
    watchHealth<Sample | Measurement>({ setup }),
    checkSetup({ setup, live: true }),
    track({ ...options, rounds, lag }, ['live', 'smoothed']),
  );
}
