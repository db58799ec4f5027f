import type { MonoTypeOperatorFunction } from 'rxjs';
import { requirePositive } from '../model/errors.js';
import { DEFAULT_RATE, TIME_TOLERANCE, gridIndex, requireRate } from '../model/grid.js';
import type { Timed } from '../model/samples.js';
import { wrapAngle } from '../model/units.js';
import { DelayLine, lateValue } from './parts/delay-line.js';
import { stateful } from './stateful.js';

/** Options of `resample`. */
export interface ResampleOptions {
  /** Values per second in each series. Default 20. */
  readonly rate?: number | undefined;
  /** Seconds between two values past which nothing is made up between them. It is also the delay. Default 1.5. */
  readonly maxGap?: number | undefined;
  /** The fields that hold angles in radians, which go the short way round. Default `['heading']`. */
  readonly angles?: readonly string[] | undefined;
}

type Properties = Record<string, unknown>;

/** Values that agree in these fields form one series. */
const SERIES_FIELDS = ['kind', 'athlete', 'anchor', 'sensor', 'channel', 'stage'];

/** A fix's number of anchors has no values in between. */
const COUNT_FIELD = 'anchors';

/** Linear in each number that both ends have. Text comes from the nearer end; a number that one lacks is unknown. */
function between<T extends Timed>(from: T, to: T, time: number, angles: readonly string[]): T {
  const share = (time - from.time) / (to.time - from.time);
  const result = { ...(share < 0.5 ? from : to) } as Properties;
  for (const name in result) {
    if (typeof result[name] !== 'number' || name === COUNT_FIELD) continue;
    const [a, b] = [(from as Properties)[name], (to as Properties)[name]];
    if (typeof a !== 'number' || typeof b !== 'number') result[name] = undefined;
    else result[name] = angles.includes(name) ? wrapAngle(a + share * wrapAngle(b - a)) : a + share * (b - a);
  }
  result.time = time;
  return result as T;
}

/**
 * Interpolates samples, track points or poses linearly onto the multiples of 1/rate. Each athlete, kind, anchor,
 * sensor and channel is a series of its own. Nothing is made up before a series starts, after it ends or in a gap,
 * and nothing is filtered, so a low rate aliases fast motion. Ticks and rounds pass as they are.
 *
 * Input and output are in time order: everything is emitted `maxGap` late in data time, and a value out of order is a
 * counted drop. Completion emits what is held.
 *
 * @example
 * trackSource({ path: 'truth.csv' }).pipe(resample({ rate: 100, maxGap: 0.1 }));
 */
export function resample<T extends Timed>({
  rate = DEFAULT_RATE,
  maxGap = 1.5,
  angles = ['heading'],
}: ResampleOptions = {}): MonoTypeOperatorFunction<T> {
  requirePositive('maxGap', maxGap);
  requireRate(rate);

  return stateful((emit, { diagnostics }) => {
    const line = new DelayLine(maxGap, emit);
    const series = new Map<string, { readonly last: T; readonly nextIndex: number }>();

    function extendSeries(value: T): void {
      const key = JSON.stringify(SERIES_FIELDS.map((name) => (value as Properties)[name]));
      const { last = value, nextIndex = -Infinity } = series.get(key) ?? {};
      const from = value.time - last.time <= maxGap + TIME_TOLERANCE ? last : value;
      let index = Math.max(nextIndex, gridIndex(from.time, rate));
      // Stamps too large to count in steps of 1/rate would never let the loop end.
      for (; Number.isSafeInteger(index) && index / rate <= value.time + TIME_TOLERANCE; index++) {
        const time = index / rate;
        const exact = from === value || time >= value.time - TIME_TOLERANCE;
        line.add(exact ? { ...value, time } : between(from, value, time, angles));
      }
      series.set(key, { last: value, nextIndex: index });
    }

    return {
      next(value) {
        if (line.isLate(value)) {
          diagnostics.drop(lateValue('resample'));
          return;
        }
        const { kind } = value as Properties;
        if (kind === 'tick' || kind === 'round') line.add(value);
        else extendSeries(value);
        line.advance(value);
      },
      flush: () => line.flush(),
    };
  });
}
