import type { OperatorFunction } from 'rxjs';
import { DEBOUNCE, EdgeDetector, type Edge } from '../math/clock/edge-detector.js';
import { InputError, requireNonNegative } from '../model/errors.js';
import type { Reading } from '../model/samples.js';
import { stateful } from './stateful.js';

/** A sync signal going on or off. */
export interface SyncEdge extends Edge {
  readonly channel: string;
}

/** Options of `detectPulses`. */
export interface DetectPulsesOptions {
  /** The signal is off at or below this level. Default 0.3. */
  readonly low?: number | undefined;
  /** The signal is on at or above this level; between the two it stays as it was. Default 0.7. */
  readonly high?: number | undefined;
  /** Seconds for which a change must last. Default 0.02. */
  readonly debounce?: number | undefined;
}

/** More inputs than any set of devices has, so that junk cannot grow memory. */
const MAX_CHANNELS = 2000;
const TOO_MANY = { code: 'too-many-channels', message: `There are more than ${MAX_CHANNELS} sync channels.` };

/**
 * Finds the edges of each channel's sync signal, in a stream that is on one clock. An edge has the time of its first
 * crossing, however the signal bounces after that, and is emitted with the first reading of any kind that comes
 * `debounce` after the last bounce. A channel's first level is no edge. Completion emits a change that is still
 * waiting. Other readings only tell the time, and are not passed on.
 *
 * @example
 * samples.pipe(detectPulses({ low: 1, high: 2.3 }), filter(({ edge }) => edge === 'rising'));
 */
export function detectPulses({
  low = 0.3,
  high = 0.7,
  debounce = DEBOUNCE,
}: DetectPulsesOptions = {}): OperatorFunction<Reading, SyncEdge> {
  requireNonNegative('debounce', debounce);
  if (!(low < high)) throw new InputError(`low must be below high, but they are ${low} and ${high}.`);

  return stateful((emit, { diagnostics }) => {
    const detectors = new Map<string, EdgeDetector>();

    function advance(time: number): void {
      const edges: SyncEdge[] = [];
      for (const [channel, detector] of detectors) {
        const edge = detector.advance(time);
        if (edge) edges.push({ ...edge, channel });
      }
      for (const edge of edges.sort((a, b) => a.time - b.time)) emit(edge);
    }

    return {
      next(reading) {
        advance(reading.time);
        if (reading.kind !== 'sync') return;
        const { channel, time, level } = reading;
        if (!detectors.has(channel) && detectors.size < MAX_CHANNELS) {
          detectors.set(channel, new EdgeDetector({ low, high, debounce }));
        }
        const detector = detectors.get(channel);
        if (detector) detector.add(time, level);
        else diagnostics.drop(TOO_MANY);
      },
      flush: () => advance(Infinity),
    };
  });
}
