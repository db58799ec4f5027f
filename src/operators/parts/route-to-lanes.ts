import { Observable, type OperatorFunction } from 'rxjs';
import { InputError } from '../../model/errors.js';
import { gridIndex, requireRate } from '../../model/grid.js';
import type { Measurement } from '../../model/measurement.js';
import { quote } from '../../model/quote.js';
import { isSample } from '../../model/sample-faults.js';
import { impossibleValue } from '../../model/sample-kinds.js';
import type { Reading, Sample } from '../../model/samples.js';
import type { Athlete } from '../../model/setup.js';
import { link } from '../../runtime/link.js';
import { currentContext, type RunContext } from '../../runtime/run-context.js';
import { cutOffAfterStop } from './cut-off-after-stop.js';
import { SlipCheck } from './slips.js';

/** Every athlete's operators, on this thread or on others. A lane is an athlete's place in the list. */
export interface Lanes<In = Reading> {
  readonly send: (lane: number, reading: In) => void;
  readonly tick: (time: number) => void;
  /** The input has ended. */
  readonly complete: () => void;
  /** Releases everything, at any moment. */
  readonly close: () => void;
}

/** The first failure of an athlete's operators. */
export interface LaneFailure {
  readonly error: unknown;
}

/** Where the lanes' results go, in their final order. */
export interface LanesOutput<T> {
  readonly next: (value: T) => void;
  readonly error: (error: unknown) => void;
  /** All lanes have ended. The rest is taken as fast as the valve allows. */
  readonly complete: (rest: Iterator<T>, failure: LaneFailure | undefined) => void;
}

/** Values emitted at completion between two looks at the valve. */
const BURST = 1000;

/** Milliseconds after a stop at which the source is cut off, so that the smoothers can flush. */
const STOP_GRACE = 2000;

/** The part of `perAthlete` that sees all athletes: it checks and routes samples, makes the ticks, and ends the output. */
export function routeToLanes<In extends Sample | Measurement, T>(
  athletes: readonly Athlete[],
  rate: number,
  open: (output: LanesOutput<T>, context: RunContext) => Lanes<In>,
): OperatorFunction<In, T> {
  requireRate(rate);
  const laneOf = new Map(athletes.map(({ id }, lane) => [id, lane]));
  const repeated = athletes.find(({ id }, lane) => laneOf.get(id) !== lane);
  if (repeated)
    throw new InputError(`Athlete ${quote(repeated.id)} is listed twice. Give each their own id.`);

  return (source) =>
    new Observable<T>((subscriber) => {
      const context = currentContext();
      const { diagnostics, valve } = context;
      const slips = new SlipCheck(diagnostics);
      const error = (cause: unknown): void => subscriber.error(cause);
      let emitted = false;
      let cell = -Infinity;

      function drain(rest: Iterator<T>, first: IteratorResult<T>): void {
        for (let step = first, count = 1; !step.done && !subscriber.closed; step = rest.next()) {
          if (count++ % BURST === 0 && !valve.open) {
            void valve.opened().then(() => drain(rest, step));
            return;
          }
          subscriber.next(step.value);
        }
        subscriber.complete();
      }

      function next(value: T): void {
        emitted = true;
        subscriber.next(value);
      }

      function complete(rest: Iterator<T>, failure: LaneFailure | undefined): void {
        const first = rest.next();
        const hasOutput = emitted || !first.done;
        const cause = failure && !hasOutput ? failure.error : slips.finish(hasOutput);
        if (cause === undefined) drain(rest, first);
        else error(cause);
      }

      const lanes = open({ next, error, complete }, context);
      subscriber.add(() => lanes.close());

      function route(input: In): void {
        const sample: Sample | Measurement = input;
        if (!slips.isKnown(sample) || sample.kind === 'sync') return;
        const lane = laneOf.get(sample.athlete);
        const index = typeof sample.time === 'number' ? gridIndex(sample.time, rate) : NaN;
        if (lane === undefined) slips.dropStranger(sample.athlete);
        else if (!Number.isSafeInteger(index)) slips.dropUntimed(sample.time);
        else {
          const measured = isSample(sample);
          // A replay never sees an impossible sample, so a tick must not take its time from one if that can be helped.
          if (index > cell && !(index === cell + 1 && measured && impossibleValue(sample))) {
            cell = index;
            lanes.tick(sample.time);
          }
          slips.see(sample);
          if (measured) diagnostics.countSample(sample.kind);
          lanes.send(lane, input);
        }
      }

      link(source.pipe(cutOffAfterStop(STOP_GRACE)), subscriber, {
        next: route,
        error,
        complete: () => lanes.complete(),
      });
    });
}
