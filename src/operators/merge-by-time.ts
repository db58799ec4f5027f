import { Observable, type ObservedValueOf } from 'rxjs';
import { TimeHeap } from '../math/time-heap.js';
import { requireNonNegative } from '../model/errors.js';
import { link } from '../runtime/link.js';
import { currentContext, withContext } from '../runtime/run-context.js';
import type { Timed } from '../model/samples.js';
import { Valve } from '../runtime/valve.js';
import { JumpGuard } from './parts/jump-guard.js';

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

interface Input {
  readonly source: Observable<Timed>;
  readonly name: string;
  readonly valve: Valve;
  /** Its latest time: Infinity once it has completed. */
  newest: number;
  subscribed?: boolean;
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
 * older than the last one emitted is late: it is counted and dropped. When all sources have completed, or the run is
 * stopped, the rest is emitted. An error from any source ends the stream.
 *
 * A live source whose stamps jump ahead does not take the others with it: those values wait or, past 5 s, are counted
 * drops. A jump is believed once no source has used the old time for a tenth of the jump, up to 5 s.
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
    let waiting = new TimeHeap<T>();
    const inputs = sources.map((source, i): Input => {
      return { source, name: `source ${i + 1}`, valve: new Valve(context.valve), newest: -Infinity };
    });
    let released = -Infinity;

    // A source that emits as it is subscribed must not run ahead of those after it.
    const settledBy = ({ newest: own, valve, subscribed }: Input): number =>
      Math.max(own - window, valve.obeyed || !subscribed ? -Infinity : guard.front - patience);

    function release(): void {
      let settled = Infinity;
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
      if (inputs.every((input) => input.newest === Infinity)) subscriber.complete();
    }

    function drop(input: Input, value: T, code: string, what: string): void {
      context.diagnostics.drop({
        code,
        source: input.name,
        message: `${describe(value)} (${input.name}) ${what}`,
      });
    }

    function admit(input: Input, value: T): void {
      input.newest = Math.max(input.newest, value.time);
      if (value.time >= released) waiting.push(value);
      else {
        const late = `came ${(guard.front - value.time).toFixed(2)} s late. Check its clock, or raise window and maxWait.`;
        drop(input, value, 'late-sample', late);
      }
    }

    function reject(input: Input, value: T, lead: number): void {
      const ahead = `was stamped ${lead.toFixed(2)} s in the future. Check its clock, and that its times are in seconds.`;
      drop(input, value, 'impossible-time', ahead);
    }

    function retract(): boolean {
      if (released > -Infinity) return false;
      waiting = new TimeHeap();
      for (const input of inputs) if (input.newest < Infinity) input.newest = -Infinity;
      return true;
    }

    const guarded = inputs.map((input) => ({
      admit: (value: T) => admit(input, value),
      reject: (value: T, lead: number) => reject(input, value, lead),
    }));
    const guard = new JumpGuard(guarded, patience, retract);

    function take(input: Input, index: number, value: T): void {
      if (!Number.isFinite(value.time))
        drop(input, value, 'impossible-time', `has no usable time (${value.time}).`);
      else if (input.valve.obeyed) guard.trust(index, value);
      else guard.take(index, value);
      // What is subscribed further down must not take this input's valve for its own.
      withContext(context, release);
    }

    function end(input: Input, index: number): void {
      guard.end(index);
      input.newest = Infinity;
      withContext(context, release);
    }

    for (const [index, input] of inputs.entries()) {
      const observer = {
        next: (value: Timed) => take(input, index, value as T),
        error: (error: unknown) => withContext(context, () => subscriber.error(error)),
        complete: () => end(input, index),
      };
      withContext({ ...context, valve: input.valve }, () => link(input.source, subscriber, observer));
      input.subscribed = true;
    }
    release();
    return context.onStop(() => inputs.forEach(end));
  });
}
