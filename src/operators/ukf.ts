import type { OperatorFunction } from 'rxjs';
import { BaselineTracker } from '../math/tracking/baseline/baseline-tracker.js';
import { GridDriver } from './parts/grid-driver.js';
import { guardMeasurement } from './parts/guard-measurement.js';
import type { AnchorPool } from '../math/tracking/fusion/anchor-pool.js';
import { FusionTracker } from '../math/tracking/fusion/fusion-tracker.js';
import { ReadingLog } from '../math/tracking/reading-log.js';
import type { Estimate, Tracker } from '../math/tracking/tracker.js';
import { requireOneOf } from '../model/errors.js';
import { DEFAULT_RATE, requireRate } from '../model/grid.js';
import { readingChecker } from '../runtime/reading-check.js';
import type { Reading, Tick } from '../model/samples.js';
import type { Athlete, Venue } from '../model/setup.js';
import { stateful } from './stateful.js';

export type { Estimate };

/** Options of `ukf`. */
export interface UkfOptions {
  readonly venue: Venue;
  readonly athlete: Athlete;
  /**
   * `ranges` takes each range at its own time and calibrates itself. `baseline` takes only positions, so it needs
   * `assembleRounds` and `trilaterate` before it. Default `ranges`.
   */
  readonly model?: 'ranges' | 'baseline' | undefined;
  /** Estimates per second. Default 20. */
  readonly rate?: number | undefined;
  /**
   * With 2, the `ranges` model holds all readings and emits nothing until completion. It learns the calibration and
   * the noise from a first pass, and starts the second with them. For recordings. Default 1.
   */
  readonly passes?: 1 | 2 | undefined;
  /**
   * Where athletes share what they learn about the anchors between two passes.
   * @internal
   */
  readonly pool?: AnchorPool | undefined;
}

/**
 * The Kalman filter of one athlete, on ranges or positions and odometry in time order. It finds its own
 * start and heading, and reports the midpoint of the axle.
 *
 * For each multiple of 1/rate it emits an estimate as soon as a later reading arrives, resting on no later data.
 * While it has no track it emits ticks instead. Completion emits the estimate at the last reading's time, if that is
 * on the grid. Readings that are impossible, out of order or from an unknown anchor are counted and dropped.
 * `fixedLagRts` makes poses of the estimates.
 *
 * @example
 * readings.pipe(wheelOdometry({ athlete }), ukf({ venue, athlete }), fixedLagRts({ lag: 1 }));
 */
export function ukf(options: UkfOptions): OperatorFunction<Reading, Estimate | Tick> {
  const { venue, athlete, model = 'ranges', passes = 1, pool } = options;
  const rate = requireRate(options.rate ?? DEFAULT_RATE);
  requireOneOf('model', model, ['ranges', 'baseline']);
  return stateful((emit, { diagnostics }) => {
    const accepts = readingChecker(venue, athlete, diagnostics);
    const checked = (take: (reading: Reading) => void) => (reading: Reading) => {
      const safe = reading.kind === 'measurement' ? guardMeasurement(reading, diagnostics) : reading;
      if (safe && accepts(safe)) take(safe);
    };
    const drive = (tracker: Tracker): GridDriver => new GridDriver(tracker, { rate, emit, diagnostics });
    if (passes === 1 || model === 'baseline') {
      const driver = drive(
        model === 'ranges' ? new FusionTracker(venue, athlete) : new BaselineTracker(athlete),
      );
      return { next: checked((reading) => driver.push(reading)), flush: () => driver.finish() };
    }
    const first = new FusionTracker(venue, athlete, 'first');
    const log = new ReadingLog();
    pool?.join(athlete.id, () => first.evidence());
    return {
      next: checked((reading) => {
        first.observe(reading);
        log.add(reading);
      }),
      flush() {
        const driver = drive(
          new FusionTracker(venue, athlete, { first, others: pool?.othersOf(athlete.id) ?? [] }),
        );
        for (const reading of log.drain()) driver.push(reading);
        driver.finish();
      },
    };
  });
}
