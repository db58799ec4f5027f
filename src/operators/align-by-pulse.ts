import { defaultIfEmpty, filter, map, merge, pipe, take, takeWhile } from 'rxjs';
import type { MonoTypeOperatorFunction, Observable, OperatorFunction } from 'rxjs';
import { InputError, requirePositive } from '../model/errors.js';
import type { Reading } from '../model/samples.js';
import { fanOut } from '../runtime/link.js';
import { detectPulses, type DetectPulsesOptions } from './detect-pulses.js';
import { stateful } from './stateful.js';

/** Options of `alignByPulse`. The levels and `debounce` hold for both streams. */
export interface AlignByPulseOptions extends DetectPulsesOptions {
  /** The stream whose clock is right. It is subscribed until its first pulse, so `share()` one that opens a port. */
  readonly reference: Observable<Reading>;
  /** The reference's channel that has the pulse. Default: any. */
  readonly referenceChannel?: string | undefined;
  /** This stream's channel that has the pulse. Default: any. */
  readonly channel?: string | undefined;
  /** Readings that may wait for the pulse. Default 100,000. */
  readonly maxHeld?: number | undefined;
}

/** A stream's first pulse. Without a time, the stream ended before it had one. */
interface FirstPulse {
  readonly kind: 'pulse';
  readonly of: 'stream' | 'reference';
  readonly time: number | undefined;
}

/**
 * Moves a stream to the clock of another, by the first rising edge of a sync signal that both saw.
 *
 * Readings are held until both edges are known, then emitted in order with their new times; later ones pass at
 * once. Past `maxHeld` the oldest are counted drops. If either stream ends without a pulse while readings wait, that
 * is an `InputError`. One pulse gives no drift; `wheeltrack sync` finds that afterwards.
 *
 * @example
 * const uwb = bridgeSerial({ path: '/dev/ttyACM0' }).pipe(share());
 * mergeByTime([uwb, gyros.pipe(alignByPulse({ reference: uwb }))]);
 */
export function alignByPulse<T extends Reading>({
  reference,
  referenceChannel,
  channel,
  maxHeld = 100_000,
  ...detection
}: AlignByPulseOptions): MonoTypeOperatorFunction<T> {
  requirePositive('maxHeld', maxHeld);
  const edges = detectPulses(detection);
  const firstPulse = (
    of: FirstPulse['of'],
    name: string | undefined,
  ): OperatorFunction<Reading, FirstPulse> =>
    pipe(
      edges,
      filter((edge) => edge.edge === 'rising' && edge.channel === (name ?? edge.channel)),
      take(1),
      defaultIfEmpty(undefined),
      map((edge) => ({ kind: 'pulse', of, time: edge?.time })),
    );

  const shift = stateful<T | FirstPulse, T>((emit, { diagnostics }) => {
    const pulses = new Map<FirstPulse['of'], number | undefined>();
    // A ring: once it is full, each reading takes the place of the oldest.
    let held: T[] = [];
    let oldest = 0;
    let offset = NaN;

    function hold(reading: T): void {
      if (held.length < maxHeld) return void held.push(reading);
      held[oldest] = reading;
      oldest = (oldest + 1) % held.length;
      const message = `More than ${maxHeld} readings came before the sync pulse, so the oldest were left out.`;
      diagnostics.drop({ code: 'before-pulse', message });
    }

    function release(): void {
      const missing = [...pulses].find(([, time]) => time === undefined)?.[0];
      if (missing && held.length > 0) {
        throw new InputError(`The ${missing} ended without a sync pulse. Check its channel and levels.`);
      }
      offset = (pulses.get('reference') ?? NaN) - (pulses.get('stream') ?? NaN);
      if (Number.isNaN(offset)) return;
      const waiting = [...held.slice(oldest), ...held.slice(0, oldest)];
      held = [];
      for (const reading of waiting) emit({ ...reading, time: reading.time + offset });
    }

    return {
      next(value) {
        if (value.kind === 'pulse') pulses.set(value.of, value.time);
        else if (Number.isNaN(offset)) hold(value);
        else emit({ ...value, time: value.time + offset });
        if (Number.isNaN(offset)) release();
      },
    };
  });

  return pipe(
    fanOut((stream: Observable<T>) =>
      merge(
        stream,
        stream.pipe(firstPulse('stream', channel)),
        reference.pipe(firstPulse('reference', referenceChannel)),
      ),
    ),
    // Once the stream has ended without a pulse, there is no point in waiting for the reference.
    takeWhile(
      (value) => value.kind !== 'pulse' || value.of === 'reference' || value.time !== undefined,
      true,
    ),
    shift,
  );
}
