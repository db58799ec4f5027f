import { Observable, type OperatorFunction } from 'rxjs';
import { InputError } from '../model/errors.js';
import { DEFAULT_RATE, gridIndex, requireRate } from '../model/grid.js';
import { link } from '../runtime/link.js';
import type { Measurement } from '../model/measurement.js';
import { currentContext } from '../runtime/run-context.js';
import { isSample } from '../model/sample-faults.js';
import { impossibleValue } from '../model/sample-kinds.js';
import type { Reading, Sample, Timed } from '../model/samples.js';
import type { Athlete } from '../model/setup.js';
import { quote } from '../model/quote.js';
import { AthleteLane } from './parts/athlete-lane.js';
import { cutOffAfterStop } from './parts/cut-off-after-stop.js';
import { SlipCheck } from './parts/slips.js';

/** Options of `perAthlete`. */
export interface PerAthleteOptions {
  /** Ticks per second of data time. Give the rate of the poses. Default 20. */
  readonly rate?: number | undefined;
}

/** Values emitted at completion between two looks at the valve. */
const BURST = 1000;

/** Milliseconds after a stop at which the source is cut off, so that the smoothers can flush. */
const STOP_GRACE = 2000;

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
 * Samples of an unknown athlete or kind are counted drops. When one athlete's operators fail, that is a diagnostic and they
 * start afresh a second later. Only an `InputError` ends the stream, or a failure or slip that leaves no output at all.
 *
 * @example
 * samples.pipe(perAthlete(athletes, (athlete) => pipe(wheelOdometry({ athlete }), ukf({ venue, athlete }), fixedLagRts({ lag: 1 }))));
 */
export function perAthlete<T extends Timed>(
  athletes: readonly Athlete[],
  operatorsFor: (athlete: Athlete) => OperatorFunction<Reading, T>,
  { rate = DEFAULT_RATE }: PerAthleteOptions = {},
): OperatorFunction<Sample | Measurement, T> {
  requireRate(rate);
  const repeated = athletes.find(({ id }, i) => athletes.findIndex((other) => other.id === id) < i);
  if (repeated)
    throw new InputError(`Athlete ${quote(repeated.id)} is listed twice. Give each their own id.`);

  return (source) =>
    new Observable<T>((subscriber) => {
      const context = currentContext();
      const { diagnostics, valve } = context;
      const slips = new SlipCheck(diagnostics);
      let pending: T[] = [];
      let emitted = false;
      let cell = -Infinity;
      let inputDone = false;

      function drain(values: readonly T[], from: number): void {
        for (let i = from; i < values.length && !subscriber.closed; i++) {
          if (i % BURST === BURST - 1 && !valve.open) {
            void valve.opened().then(() => drain(values, i));
            return;
          }
          subscriber.next(values[i] as T);
        }
        subscriber.complete();
      }

      function finishIfDone(): void {
        if (!inputDone || all.some((lane) => lane.running)) return;
        inputDone = false;
        const failed = all.find((lane) => lane.failure);
        const hadOutput = emitted || pending.length > 0;
        const failure = failed && !hadOutput ? failed.failure?.error : slips.finish(hadOutput);
        if (failure === undefined) drain(pending.sort(byTime), 0);
        else subscriber.error(failure);
      }

      const all: AthleteLane<T>[] = athletes.map(
        (athlete) =>
          new AthleteLane(athlete, operatorsFor(athlete), context, {
            next: (value) => pending.push(value),
            error: (error: unknown) => subscriber.error(error),
            complete: finishIfDone,
          }),
      );
      const lanes = new Map(all.map((lane) => [lane.id, lane]));
      subscriber.add(() => all.forEach((lane) => lane.close()));

      function tick(time: number): void {
        const value = { kind: 'tick', time } as const;
        for (const lane of all) lane.tick(value);
        const values = pending.sort(byTime);
        pending = [];
        emitted ||= values.length > 0;
        for (const output of values) subscriber.next(output);
      }

      function route(sample: Sample | Measurement): void {
        if (!slips.isKnown(sample) || sample.kind === 'sync') return;
        const lane = lanes.get(sample.athlete);
        const index = gridIndex(sample.time, rate);
        if (!lane) slips.dropStranger(sample.athlete);
        else if (!Number.isSafeInteger(index) || typeof sample.time !== 'number')
          slips.dropUntimed(sample.time);
        else {
          // A replay never sees an impossible sample, so a tick must not take its time from one if that can be helped.
          if (index > cell && !(index === cell + 1 && isSample(sample) && impossibleValue(sample))) {
            cell = index;
            tick(sample.time);
          }
          slips.see(sample);
          lane.send(sample);
        }
      }

      function complete(): void {
        for (const lane of all) lane.complete();
        inputDone = true;
        finishIfDone();
      }

      for (const lane of all) lane.start();
      const observer = { next: route, error: (error: unknown) => subscriber.error(error), complete };
      link(source.pipe(cutOffAfterStop(STOP_GRACE)), subscriber, observer);
    });
}
