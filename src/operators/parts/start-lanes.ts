import type { OperatorFunction } from 'rxjs';
import type { Reading } from '../../model/samples.js';
import type { Athlete } from '../../model/setup.js';
import type { RunContext } from '../../runtime/run-context.js';
import { AthleteLane } from './athlete-lane.js';
import type { LaneFailure, Lanes } from './route-to-lanes.js';

/** What comes out of `startLanes`, as it comes. */
export interface LaneResults<T> {
  readonly next: (lane: number, value: T) => void;
  readonly error: (error: unknown) => void;
  /** The input has ended, and so has every lane. */
  readonly complete: (failure: LaneFailure | undefined) => void;
}

/** Starts some athletes' operators on this thread. */
export function startLanes<T>(
  athletes: readonly Athlete[],
  operatorsFor: (athlete: Athlete) => OperatorFunction<Reading, T>,
  context: RunContext,
  output: LaneResults<T>,
): Lanes {
  let inputDone = false;

  function completeIfDone(): void {
    if (!inputDone || lanes.some(({ running }) => running)) return;
    inputDone = false;
    output.complete(lanes.find(({ failure }) => failure)?.failure);
  }

  const lanes: AthleteLane<T>[] = athletes.map(
    (athlete, lane) =>
      new AthleteLane(athlete, operatorsFor(athlete), context, {
        next: (value) => output.next(lane, value),
        error: output.error,
        complete: completeIfDone,
      }),
  );
  for (const lane of lanes) lane.start();

  return {
    send: (lane, reading) => lanes[lane]?.send(reading),
    tick(time) {
      const tick = { kind: 'tick', time } as const;
      for (const lane of lanes) lane.tick(tick);
    },
    complete() {
      for (const lane of lanes) lane.complete();
      inputDone = true;
      completeIfDone();
    },
    close: () => lanes.forEach((lane) => lane.close()),
  };
}
