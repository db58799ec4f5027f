import { InputError } from '../../model/errors.js';
import type { Timed } from '../../model/samples.js';
import { ENOUGH_VOTES, type UnitCheck } from './unit-checks.js';

/** What a table's stamps should be like. */
export interface TimeRules<T> {
  /** Seconds between one sensor's samples that no device of this kind takes. */
  readonly slowest: number;
  /** Names the sensor that a value is from. */
  readonly channelOf: (value: T) => string;
}

/** Seconds between samples that no sensor reaches: 5 kHz. */
const FASTEST = 2e-4;
/** Steps that it takes to call a table too slow, and to call it too fast. */
const LEAST_STEPS = { slow: 20, fast: 100 };

/** Catches stamps that are not in the unit that their header names, or that have been rounded too far. */
export function timeCheck<T extends Timed>(file: string, { slowest, channelOf }: TimeRules<T>): UnitCheck<T> {
  const latest = new Map<string, number>();
  const steps = { all: 0, zero: 0, slowForward: 0, slowBackward: 0, seconds: 0 };
  let line: number | undefined;
  return {
    see(value, at) {
      if (steps.all === ENOUGH_VOTES || !Number.isFinite(value.time)) return;
      const channel = channelOf(value);
      const step = value.time - (latest.get(channel) ?? NaN);
      latest.set(channel, value.time);
      if (Number.isNaN(step)) return;
      line ??= at;
      steps.all++;
      steps.seconds += Math.abs(step);
      if (step === 0) steps.zero++;
      if (step >= slowest) steps.slowForward++;
      if (step <= -slowest) steps.slowBackward++;
    },
    finish(diagnostics) {
      // A shuffled file has long steps too, but they go both ways.
      const slow = Math.max(steps.slowForward, steps.slowBackward);
      if (slow >= LEAST_STEPS.slow && slow > 0.9 * (steps.all - steps.zero)) {
        const cause = `Each sensor's samples are ${slowest} s or more apart, so the times look like milliseconds or microseconds`;
        throw new InputError(`${cause}. Name the unit in the header: time_ms or time_us.`, { file, line });
      }
      if (steps.all < LEAST_STEPS.fast) return;
      if (steps.seconds < FASTEST * steps.all) {
        const cause =
          "The time hardly moves: the header names too small a unit, or these are a spreadsheet's days or rounded numbers";
        throw new InputError(`${cause}. Save the times in seconds, with all their digits, as time_s.`, {
          file,
          line,
        });
      }
      if (steps.zero > 0.6 * steps.all) {
        const message = `${file}: Most samples have the same time as their sensor's last one, which costs accuracy. Were the times rounded?`;
        diagnostics.warn({ code: 'coarse-times', source: file, message });
      }
    },
  };
}
