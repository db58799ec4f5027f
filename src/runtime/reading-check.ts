import type { Diagnostics } from './diagnostics.js';
import { isSample, valueFault } from '../model/sample-faults.js';
import type { Reading } from '../model/samples.js';
import type { Athlete, Venue } from '../model/setup.js';
import { quote } from '../model/quote.js';

/** Makes a check that passes one athlete's readings if a filter can use them, and counts each one that it cannot. */
export function readingChecker(
  venue: Venue,
  { id: athlete }: Athlete,
  diagnostics: Diagnostics,
): (reading: Reading) => boolean {
  const anchors = new Set(venue.anchors.map(({ id }) => id));
  let newest = -Infinity;

  function refuse(code: string, what: string, anchor?: string): false {
    diagnostics.drop({ code, athlete, anchor, message: `Athlete ${quote(athlete)}: ${what}` });
    return false;
  }

  function isPossible(reading: Reading): boolean {
    if (reading.kind === 'range' && !anchors.has(reading.anchor)) {
      const { anchor } = reading;
      return refuse(
        'unknown-anchor',
        `a range to anchor ${quote(anchor)}, which is not in the venue.`,
        anchor,
      );
    }
    const fault = isSample(reading) ? valueFault(reading) : undefined;
    return !fault || refuse(fault.code, `${fault.message}.`);
  }

  return (reading) => {
    if (!(reading.time >= newest && Number.isFinite(reading.time))) {
      if (reading.kind === 'tick') return false;
      return refuse('late-sample', 'a sample out of time order. Put live sources through mergeByTime.');
    }
    if (!isPossible(reading)) return false;
    newest = reading.time;
    return true;
  };
}
