import type { MonoTypeOperatorFunction } from 'rxjs';
import { stateful, type Pose } from 'wheeltrack';

/** Passes one athlete's poses from when the speed reaches `start` until it falls below `stop`, both in m/s. */
export function whileFasterThan(limits: { start: number; stop: number }): MonoTypeOperatorFunction<Pose> {
  return stateful((emit, { diagnostics }) => {
    let sprinting = false;
    return {
      next(pose) {
        if (pose.speed === undefined) {
          diagnostics.drop({ code: 'no-speed', athlete: pose.athlete, message: 'A pose had no speed.' });
          return;
        }
        sprinting = pose.speed >= (sprinting ? limits.stop : limits.start);
        if (sprinting) emit(pose);
      },
    };
  });
}
