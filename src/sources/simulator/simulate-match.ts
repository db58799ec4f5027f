import type { Observable } from 'rxjs';
import type { TrackPoint } from '../../model/pose.js';
import type { Sample } from '../../model/samples.js';
import type { Setup } from '../../model/setup.js';
import { fromBatches } from '../../runtime/from-batches.js';
import { matchBatches } from './match-batches.js';
import type { SimulateMatchOptions } from './options.js';

/** A simulated match. Each subscription plays it from time 0, as fast as the run allows, and gets the same values. */
export interface SimulatedMatch {
  /** The venue and the athletes, with the chairs as they were measured: slightly off. */
  readonly setup: Setup;
  /** Ranges, and gyro rates or IMU samples, in time order. */
  readonly samples: Observable<Sample>;
  /** Every athlete's true pose, 20 times a second. */
  readonly truth: Observable<TrackPoint>;
}

/**
 * Simulates two teams playing, and what their tags and gyros measure. The match is made as it is read, so its
 * length costs no memory.
 *
 * @example
 * const { setup, samples } = simulateMatch({ athletes: 4, seconds: 60, seed: 7 });
 * const poses = samples.pipe(trackPoses({ setup }));
 */
export function simulateMatch(options: SimulateMatchOptions = {}): SimulatedMatch {
  const { setup, batches } = matchBatches(options);
  const withoutGyros = matchBatches({ ...options, gyros: [], imus: [] });
  return {
    setup,
    samples: fromBatches(function* () {
      for (const { samples } of batches()) yield samples;
    }),
    truth: fromBatches(function* () {
      for (const { truth } of withoutGyros.batches()) yield truth;
    }),
  };
}
