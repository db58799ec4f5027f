import { Observable, asyncScheduler } from 'rxjs';
import type { MonoTypeOperatorFunction, SchedulerLike, Subscription } from 'rxjs';
import { requirePositive, requireNonNegative } from '../model/errors.js';
import { link } from '../runtime/link.js';
import { currentContext, withContext } from '../runtime/run-context.js';
import type { Timed } from '../model/samples.js';
import { Valve } from '../runtime/valve.js';

/** Options of `pace`. */
export interface PaceOptions {
  /** Seconds of data per second on the clock. Default 1. */
  readonly speed?: number;
  /** Seconds of data time: a longer hole is shortened to this. Default 2. */
  readonly maxGap?: number;
  /** The clock. Default: real time. */
  readonly scheduler?: SchedulerLike;
}

/** Values read ahead, so that the next one is there on time while the source fetches a batch. */
const READ_AHEAD = 500;
/** Values held for a source that ignores the valve. Past it the oldest leave early. */
const MAX_HELD = 1_000_000;
/** Milliseconds behind, as after a laptop's sleep, past which it carries on from there and does not race. */
const MAX_CATCH_UP = 1000;
/** The longest delay that a timer takes, in milliseconds. */
const MAX_TIMER = 2 ** 31 - 1;

/**
 * Plays recorded or simulated values as if they were live: the first is emitted at once, and each later one
 * when its `time` is due. One that is older than an earlier one follows at once. The source is read no faster
 * than needed. Completion waits for the last value, unless the run is stopped, which emits what is held.
 *
 * @example
 * recordingSource({ recording }).pipe(pace({ speed: 2 }), trackLive({ setup: recording.setup }));
 */
export function pace<T extends Timed>({
  speed = 1,
  maxGap = 2,
  scheduler = asyncScheduler,
}: PaceOptions = {}): MonoTypeOperatorFunction<T> {
  const millisecondsPerSecond = 1000 / requirePositive('speed', speed);
  requireNonNegative('maxGap', maxGap);
  return (source) =>
    new Observable<T>((subscriber) => {
      const context = currentContext();
      const valve = new Valve(context.valve);
      valve.pace();
      const held: T[] = [];
      let head = 0;
      /** The newest time that was emitted, and when it was due. */
      let last: { time: number; due: number } | undefined;
      let timer: Subscription | undefined;
      let release: (() => void) | undefined;
      let [completed, stopped] = [false, false];

      // What is subscribed further down must not take this operator's valve for its own.
      const emitWhatIsDue = (): void => withContext(context, emitUntilNow);

      function emitUntilNow(): void {
        timer?.unsubscribe();
        timer = undefined;
        const now = scheduler.now();
        for (let value = held[head]; value && !subscriber.closed; value = held[++head]) {
          last ??= { time: value.time, due: now };
          const step = value.time > last.time ? Math.min(value.time - last.time, maxGap) : 0;
          // Only a clock that was set back puts the last value's turn in the future.
          if (last.due > now + 1) last.due = now;
          const due = last.due + step * millisecondsPerSecond;
          const wait = Math.round(due - now);
          if (wait > 0 && !stopped && held.length - head <= MAX_HELD) {
            timer = scheduler.schedule(emitWhatIsDue, Math.min(wait, MAX_TIMER));
            break;
          }
          if (!(value.time <= last.time)) last = { time: value.time, due: -wait > MAX_CATCH_UP ? now : due };
          subscriber.next(value);
        }
        if (head * 2 >= held.length) head -= held.splice(0, head).length;
        if (held.length - head < READ_AHEAD) {
          release?.();
          release = undefined;
        }
        if (completed && held.length === 0) subscriber.complete();
      }

      subscriber.add(() => timer?.unsubscribe());
      subscriber.add(
        context.onStop(() => {
          stopped = true;
          if (timer) emitWhatIsDue();
        }),
      );
      withContext({ ...context, valve }, () =>
        link(source, subscriber, {
          next(value) {
            const waiting = held.push(value) - head;
            if (waiting >= READ_AHEAD) release ??= valve.hold();
            if (waiting === 1 || waiting > MAX_HELD) emitWhatIsDue();
          },
          error: (error: unknown) => withContext(context, () => subscriber.error(error)),
          complete() {
            completed = true;
            if (head === held.length) emitWhatIsDue();
          },
        }),
      );
    });
}
