import { messageOf } from '../../model/errors.js';
import type { ChairState, Measurement } from '../../model/measurement.js';
import { quote } from '../../model/quote.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';

/** Config files are not always type-checked. */
function faultOf({ value, sd, model }: Partial<Measurement>): string | undefined {
  if (!Number.isFinite(value)) return `a measurement whose value is ${String(value)}. It must be a number`;
  if (!(Number.isFinite(sd) && Number(sd) > 0))
    return `a measurement whose sd is ${String(sd)}. It must be above zero`;
  return typeof model === 'function' ? undefined : 'a measurement without a model function';
}

/**
 * A user's measurement as the tracker can take it, or undefined if it is impossible. Where its model throws or gives no
 * number, the copy's gives NaN, which the tracker skips. Each such measurement is counted once.
 */
export function guardMeasurement(
  measurement: Measurement,
  diagnostics: Diagnostics,
): Measurement | undefined {
  const { athlete } = measurement;
  let dropped = false;
  function drop(what: string): number {
    const message = `Athlete ${quote(athlete)}: ${what}.`;
    if (!dropped) diagnostics.drop({ code: 'impossible-measurement', athlete, message });
    dropped = true;
    return NaN;
  }
  function model(chair: ChairState): number {
    try {
      const expected = measurement.model(chair);
      if (Number.isFinite(expected)) return expected;
      return drop(
        `the model of a measurement returned ${expected}. It must give a number for any state of the chair`,
      );
    } catch (error) {
      return drop(`the model of a measurement failed: ${messageOf(error)}`);
    }
  }
  const fault = faultOf(measurement);
  if (fault === undefined) return { ...measurement, model };
  drop(fault);
  return undefined;
}
