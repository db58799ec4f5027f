import type { MonoTypeOperatorFunction } from 'rxjs';
import { ClockWatch, type Suspicion } from '../math/clock/clock-watch.js';
import type { TimeSpan } from '../math/clock/series.js';
import type { Sample } from '../model/samples.js';
import type { Setup } from '../model/setup.js';
import { stateful } from './stateful.js';

/** Options of `checkClocks`. */
export interface CheckClocksOptions {
  readonly setup: Setup;
}

const CURE = 'The clocks look misaligned: run `wheeltrack sync` on the recording.';
const OTHER_CAUSES = 'If that does not help, run `wheeltrack check` on it to find the cause.';

const during = ({ start, end }: TimeSpan): string => `${start.toFixed(1)} to ${end.toFixed(1)} s`;

/** Continues a sentence that starts with whose it is. */
function describe(suspicion: Suspicion): string {
  switch (suspicion.kind) {
    case 'delayed': {
      const delay = `${Math.abs(suspicion.seconds).toFixed(1)} s ${suspicion.seconds > 0 ? 'later' : 'earlier'}`;
      return `wheel data are stamped about ${delay} than the UWB data. ${CURE}`;
    }
    case 'apart':
      return `wheel data (${during(suspicion.wheels)}) and UWB data (${during(suspicion.uwb)}) overlap little or not at all. ${CURE}`;
    case 'unrelated':
      return `wheels do not speed up and slow down when the UWB tag does. ${CURE} ${OTHER_CAUSES}`;
    case 'wheels-differ':
      return `two wheel sensors disagree on when the chair turns. ${CURE} ${OTHER_CAUSES}`;
    case 'gyros-differ':
      return `frame gyro does not turn when the wheels say so. ${CURE} ${OTHER_CAUSES}`;
  }
}

/**
 * Passes samples on unchanged and at once, and warns when the wheel data and the UWB data seem to be on different
 * clocks. It judges every three minutes of data and at completion, in fixed memory.
 *
 * @example
 * recordingSource({ recording }).pipe(checkClocks({ setup }), trackPoses({ setup }));
 */
export function checkClocks({ setup }: CheckClocksOptions): MonoTypeOperatorFunction<Sample> {
  return stateful((emit, { diagnostics }) => {
    const watches = new Map<string, ClockWatch>();
    for (const athlete of setup.athletes) {
      const warn = (suspicion: Suspicion): void =>
        diagnostics.warn({
          code: 'clocks-misaligned',
          message: `Athlete ${athlete.id}'s ${describe(suspicion)}`,
        });
      watches.set(athlete.id, new ClockWatch(athlete, setup.anchors, warn));
    }
    return {
      next(sample) {
        if (sample.kind !== 'sync') watches.get(sample.athlete)?.add(sample);
        emit(sample);
      },
      flush: () => watches.forEach((watch) => watch.finish()),
    };
  });
}
