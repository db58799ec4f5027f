import type { OperatorFunction } from 'rxjs';
import { DEFAULT_RATE } from '../model/grid.js';
import type { Measurement } from '../model/measurement.js';
import type { Reading, Sample, Timed } from '../model/samples.js';
import type { Athlete } from '../model/setup.js';
import { routeToLanes } from './parts/route-to-lanes.js';
import { startLanes } from './parts/start-lanes.js';

/** Options of `perAthlete`. */
export interface PerAthleteOptions {
  /** Ticks per second of data time. Give the rate of the poses. Default 20. */
  readonly rate?: number | undefined;
  /** @internal Called when the source has completed, before any athlete's input does. */
  readonly beforeEnd?: (() => void) | undefined;
}

const byTime = (a: Timed, b: Timed): number => a.time - b.time;

/**
 * Gives each athlete's samples, which must be in time order, to operators of their own, and merges the results.
 *
 * Whenever data time passes a multiple of 1/rate, all athletes get a tick, and what their operators have emitted
 * since the last one goes out sorted by time. So the output is in time order if the operators delay all athletes
 * alike, and a silent athlete holds nobody up. Completion completes every athlete's operators and emits the rest, as
 * fast as the valve allows.
 *
 * An athlete's samples of one moment are put in a fixed order, so a replay gives what the live run gave.
 *
 * Samples of an unknown athlete or kind are counted drops. When one athlete's operators fail, that is a diagnostic and
 * they start afresh a second later. The stream ends only in an `InputError`, or when a fault leaves no output at all.
 *
 * @example
 * samples.pipe(perAthlete(athletes, (athlete) => pipe(wheelOdometry({ athlete }), ukf({ venue, athlete }), fixedLagRts({ lag: 1 }))));
 */
export function perAthlete<T extends Timed>(
  athletes: readonly Athlete[],
  operatorsFor: (athlete: Athlete) => OperatorFunction<Reading, T>,
  options: PerAthleteOptions = {},
): OperatorFunction<Sample | Measurement, T> {
  const { rate = DEFAULT_RATE, beforeEnd } = options;
  return routeToLanes<Sample | Measurement, T>(athletes, rate, (output, context) => {
    const pending = athletes.map((): T[] => []);

    function takePending(): T[] {
      const values: T[] = [];
      for (const own of pending) {
        for (const value of own) values.push(value);
        own.length = 0;
      }
      return values.sort(byTime);
    }

    const lanes = startLanes(athletes, operatorsFor, context, {
      next: (lane, value) => pending[lane]?.push(value),
      error: output.error,
      complete: (failure) => output.complete(takePending().values(), failure),
    });
    return {
      ...lanes,
      tick(time) {
        lanes.tick(time);
        for (const value of takePending()) output.next(value);
      },
      complete() {
        beforeEnd?.();
        lanes.complete();
      },
    };
  });
}
