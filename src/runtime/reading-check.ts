import type { Diagnostics } from './diagnostics.js';
import { LIMITS, isPossibleRange } from '../model/limits.js';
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
    if (reading.kind === 'range') {
      const { anchor, range } = reading;
      if (!anchors.has(anchor)) {
        return refuse(
          'unknown-anchor',
          `a range to anchor ${quote(anchor)}, which is not in the venue.`,
          anchor,
        );
      }
      return isPossibleRange(range) || refuse('impossible-range', `an impossible range (${range} m).`);
    }
    if (reading.kind === 'position') {
      const { x, y } = reading;
      return (
        Math.hypot(x, y) <= LIMITS.coordinate ||
        refuse('impossible-position', `an impossible position (${x}, ${y}).`)
      );
    }
    if (reading.kind === 'odometry') {
      const possible =
        Math.abs(reading.speed) <= LIMITS.speed && Math.abs(reading.yawRate) <= LIMITS.gyroRate;
      return (
        possible ||
        refuse('impossible-odometry', `impossible odometry (${reading.speed} m/s, ${reading.yawRate} rad/s).`)
      );
    }
    return true;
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
