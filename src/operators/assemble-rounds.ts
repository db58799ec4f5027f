import type { MonoTypeOperatorFunction } from 'rxjs';
import { ROUND_MODES, RoundAssembler, type RoundMode } from '../math/round-assembler.js';
import { requireOneOf, requirePositive } from '../model/errors.js';
import { isPossibleRange } from '../model/limits.js';
import type { Reading } from '../model/samples.js';
import { DelayLine, lateValue } from './parts/delay-line.js';
import { stateful } from './stateful.js';

export { ROUND_MODES, type RoundMode };

/** Options of `assembleRounds`. */
export interface AssembleRoundsOptions {
  /** Default `interpolate`. */
  readonly mode?: RoundMode | undefined;
  /**
   * The longest silence of an anchor that is ever bridged, in seconds, and the delay of `interpolate` and `first`.
   * Default 5, which suits even a tag that is heard twice a second. Live, 0.5 is enough for 7 rounds a second.
   */
  readonly maxGap?: number | undefined;
}

/**
 * Turns one athlete's ranges into rounds: one for each sweep of the anchors, at the time of the sweep's first range.
 * An anchor is left out of a round when it is silent for longer than `maxGap`, or for both half a second and three
 * of its usual turns. Impossible ranges, and readings out of time order, are counted drops.
 *
 * The output is in time order. For that, rounds and all other readings, ticks included, are emitted `maxGap` late in
 * data time; with `hold` they wait only for the next tick or later reading. Completion emits what is held.
 *
 * @example
 * readings.pipe(assembleRounds({ mode: 'hold' }), trilaterate({ venue, athlete }));
 */
export function assembleRounds({
  mode = 'interpolate',
  maxGap = 5,
}: AssembleRoundsOptions = {}): MonoTypeOperatorFunction<Reading> {
  requirePositive('maxGap', maxGap);
  requireOneOf('mode', mode, ROUND_MODES);

  return stateful((emit, { diagnostics }) => {
    const assembler = new RoundAssembler(mode, maxGap);
    const line = new DelayLine<Reading>(assembler.delay, (reading) => {
      // A range stamped with a round's own time may still come, and must not change what was emitted.
      emit(reading.kind === 'round' ? { ...reading, ranges: [...reading.ranges] } : reading);
    });
    return {
      next(reading) {
        if (line.isLate(reading)) {
          diagnostics.drop(lateValue('assembleRounds'));
          return;
        }
        if (reading.kind !== 'range') {
          line.add(reading);
        } else if (isPossibleRange(reading.range)) {
          const round = assembler.add(reading);
          if (round) line.add(round);
        } else {
          const { athlete, anchor, range } = reading;
          const message = `Athlete ${athlete} has an impossible range to anchor ${anchor}, such as ${range} m.`;
          diagnostics.drop({ code: 'impossible-range', athlete, anchor, message });
        }
        line.advance(reading);
      },
      flush: () => line.flush(),
    };
  });
}
