import type { MonoTypeOperatorFunction } from 'rxjs';
import { ClockWatch, type Suspicion } from '../math/clock/clock-watch.js';
import type { Sample } from '../model/samples.js';
import type { Setup } from '../model/setup.js';
import { stateful } from '../operators/stateful.js';

/** Options of `checkClocks`. */
export interface CheckClocksOptions {
  readonly setup: Setup;
}

/** From a first sample to a last, in seconds. */
class Span {
  first = Infinity;
  last = -Infinity;

  add(time: number): void {
    if (time < this.first) this.first = time;
    if (time > this.last) this.last = time;
  }

  toString(): string {
    return `${this.first.toFixed(1)} to ${this.last.toFixed(1)} s`;
  }
}

const CURE = 'The clocks look misaligned: run `wheeltrack sync` on the recording.';

/** Seconds of data below which two streams may miss each other by chance. */
const LEAST_SPAN = 2;

function describe(suspicion: Suspicion): string {
  if (suspicion.kind === 'delayed') {
    const { seconds } = suspicion;
    return `wheel data are stamped about ${Math.abs(seconds).toFixed(1)} s ${seconds > 0 ? 'later' : 'earlier'} than the UWB data. ${CURE}`;
  }
  const [what, other] =
    suspicion.kind === 'unrelated'
      ? ['wheels do not speed up and slow down when the UWB tag does', 'that they are of the same chair']
      : ['frame gyro does not turn when the wheels say so', "the gyros' signs"];
  return `${what}. ${CURE} If that does not help, check ${other}.`;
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
    const warn = (athlete: string, text: string): void =>
      diagnostics.warn({ code: 'clocks-misaligned', message: `Athlete ${athlete}'s ${text}` });
    const athletes = new Map(
      setup.athletes.map((athlete) => {
        const watch = new ClockWatch(athlete, setup.anchors, (suspicion) =>
          warn(athlete.id, describe(suspicion)),
        );
        return [
          athlete.id,
          {
            watch,
            uwb: new Span(),
            frame: new Span(),
            left: new Span(),
            right: new Span(),
            odometry: new Span(),
          },
        ];
      }),
    );
    return {
      next(sample) {
        const own = sample.kind === 'sync' ? undefined : athletes.get(sample.athlete);
        if (own && sample.kind !== 'sync') {
          own.watch.add(sample);
          own[sample.kind === 'gyro' ? sample.sensor : sample.kind === 'odometry' ? 'odometry' : 'uwb'].add(
            sample.time,
          );
        }
        emit(sample);
      },
      flush() {
        for (const [id, { watch, uwb, ...wheels }] of athletes) {
          const missesUwb = ({ first, last }: Span): boolean => {
            const shorter = Math.min(last - first, uwb.last - uwb.first);
            return (
              shorter >= LEAST_SPAN && Math.min(last, uwb.last) - Math.max(first, uwb.first) < shorter / 3
            );
          };
          const [name, span] = Object.entries(wheels).find(([, each]) => missesUwb(each)) ?? [];
          if (!span) watch.judge();
          else
            warn(
              id,
              `${name === 'odometry' ? name : `${name ?? ''} gyro`} data (${span.toString()}) and UWB data (${uwb.toString()}) overlap little or not at all. ${CURE}`,
            );
        }
      },
    };
  });
}
