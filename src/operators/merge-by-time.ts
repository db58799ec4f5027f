import { Observable, type ObservedValueOf } from 'rxjs';
import { TimeHeap } from '../math/time-heap.js';
import { requireNonNegative } from '../model/errors.js';
import { currentContext, withContext } from '../runtime/run-context.js';
import type { Timed } from '../model/samples.js';
import { Valve } from '../runtime/valve.js';

/** Options of `mergeByTime`. */
export interface MergeByTimeOptions {
  /** Seconds by which one source's own values may be out of order. Every value waits this long. Default 0.2. */
  readonly window?: number | undefined;
  /** Seconds of data time for which a silent or lagging live source holds up the others. Default 0.5. */
  readonly maxWait?: number | undefined;
}

/** With this many values waiting, files that are ahead are paused. */
const PAUSE_AT = 5000;
/** Past this many, the oldest leaves without waiting any longer. */
const CAPACITY = 500_000;
/** Seconds. A live value this far ahead of all before it is believed only if the next from its source agrees. */
const MAX_JUMP = 5;

interface Input<T> {
  readonly name: string;
  readonly valve: Valve;
  /** Its latest time: Infinity once it has completed. */
  newest: number;
  suspect?: T | undefined;
  resume?: (() => void) | undefined;
}

/** Says whose a value is, as far as it tells. */
function describe(value: Timed): string {
  const { kind = 'timed', athlete } = value as { kind?: string; athlete?: string };
  return `A ${kind} sample${athlete === undefined ? '' : ` of athlete ${athlete}`}`;
}

/**
 * Merges sources of any rates into one stream in the order of data time.
 *
 * A value is emitted once every source has gone `window` past it. A live source that falls silent is waited for only
 * until another is `maxWait` past the value. A file is always waited for, and one that runs ahead is paused. A value
 * older than the last one emitted is late: it is counted and dropped, as is a lone stamp far in the future. When all
 * sources have completed, or the run is stopped, the rest is emitted. An error from any source ends the stream.
 *
 * @example
 * const samples = mergeByTime([pozyxSerial(uwb), ximu3Serial(frame), ximu3Serial(wheel)], { window: 0.1 });
 */
export function mergeByTime<Source extends Observable<Timed>>(
  sources: readonly Source[],
  { window = 0.2, maxWait = 0.5 }: MergeByTimeOptions = {},
): Observable<ObservedValueOf<Source>> {
  type T = ObservedValueOf<Source> & Timed;
  const patience = Math.max(requireNonNegative('window', window), requireNonNegative('maxWait', maxWait));

  return new Observable<T>((subscriber) => {
    const context = currentContext();
    const waiting = new TimeHeap<T>();
    const inputs = sources.map((_, i): Input<T> => {
      return { name: `source ${i + 1}`, valve: new Valve(context.valve), newest: -Infinity };
    });
    let newest = -Infinity;
    let released = -Infinity;
    let subscribed = false;

    const settledBy = ({ newest: own, valve }: Input<T>): number =>
      Math.max(own - window, valve.obeyed ? -Infinity : newest - patience);

    function release(): void {
      // A source that emits as it is subscribed must not run ahead of those after it.
      let settled = subscribed ? Infinity : -Infinity;
      for (const input of inputs) settled = Math.min(settled, settledBy(input));
      while (waiting.size > 0 && (waiting.firstTime <= settled || waiting.size > CAPACITY)) {
        released = waiting.firstTime;
        subscriber.next(waiting.pop());
      }
      for (const input of inputs) {
        if (waiting.size >= PAUSE_AT && settledBy(input) > settled) {
          input.resume ??= input.valve.hold();
        } else {
          input.resume?.();
          input.resume = undefined;
        }
      }
      if (subscribed && inputs.every((input) => input.newest === Infinity)) subscriber.complete();
    }

    function drop(input: Input<T>, value: T, code: string, what: string): void {
      context.diagnostics.drop({
        code,
        source: input.name,
        message: `${describe(value)} (${input.name}) ${what}`,
      });
    }

    function admit(input: Input<T>, value: T): void {
      input.newest = Math.max(input.newest, value.time);
      if (value.time < released) {
        const late = `came ${(newest - value.time).toFixed(2)} s late. Check its clock, or raise window and maxWait.`;
        drop(input, value, 'late-sample', late);
        return;
      }
      newest = Math.max(newest, value.time);
      waiting.push(value);
    }

    function take(input: Input<T>, value: T): void {
      const { suspect } = input;
      input.suspect = undefined;
      if (suspect && value.time > suspect.time - MAX_JUMP) admit(input, suspect);
      else if (suspect)
        drop(input, suspect, 'impossible-time', `was stamped far in the future (${suspect.time}).`);

      if (!Number.isFinite(value.time))
        drop(input, value, 'impossible-time', `has no usable time (${value.time}).`);
      else if (value.time - newest > MAX_JUMP && newest > -Infinity && !input.valve.obeyed)
        input.suspect = value;
      else admit(input, value);
      release();
    }

    function end(input: Input<T>): void {
      if (input.suspect) admit(input, input.suspect);
      input.suspect = undefined;
      input.newest = Infinity;
      release();
    }

    inputs.forEach((input, i) => {
      const observer = {
        next: (value: Timed) => take(input, value as T),
        error: (error: unknown) => subscriber.error(error),
        complete: () => end(input),
      };
      subscriber.add(withContext({ ...context, valve: input.valve }, () => sources[i]?.subscribe(observer)));
    });
    subscribed = true;
    release();
    return context.onStop(() => inputs.forEach(end));
  });
}
