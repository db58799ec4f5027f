import type { Timed } from '../../model/samples.js';
import { clamp } from '../../model/units.js';

/** Seconds ahead of the others past which a value is not worth waiting with. */
const MAX_LEAD = 5;
/** A wrong jump stops everything for as long as it is, so it must last for this share of that to be believed. */
const PROOF_SHARE = 0.1;
/** The most seconds that a jump has to last. */
const MAX_PROOF = 5;
/** The most seconds that one value adds to that. */
const MAX_CREDIT = 1;
/** Values that are held for one source, past which the oldest is dropped. */
const CAPACITY = 100_000;

/** One source, as the guard sees it. */
export interface GuardedSource<T> {
  /** Takes a value whose time is believed. */
  readonly admit: (value: T) => void;
  /** Takes a value that is so many seconds ahead of the others. */
  readonly reject: (value: T, lead: number) => void;
}

interface SourceState<T> extends GuardedSource<T> {
  /** Its values that are ahead of the front. */
  held: T[];
  /** Its latest time ahead of the front, or NaN. */
  aheadTo: number;
  /** Seconds for which it has gone on ahead since the front last moved, or NaN. */
  lasted: number;
  /** Whether it has had a value admitted. */
  joined: boolean;
  ended: boolean;
}

interface Admitted<T> {
  readonly source: SourceState<T>;
  readonly value: T;
}

/**
 * Keeps one live source's bad clock from moving data time for all. The `front` is the latest time that is believed.
 * A value more than `step` ahead of it is held. It is admitted when the front gets there, and rejected when its source
 * or the others carry on far behind it. The front jumps only once nothing has come near it for a while.
 */
export class JumpGuard<T extends Timed> {
  front = -Infinity;
  readonly #step: number;
  readonly #sources: SourceState<T>[];
  readonly #retract: () => boolean;
  /** The values admitted so far, while they span so little time that they may all be garbled. */
  #opening: Admitted<T>[] | undefined = [];

  /** `retract` takes back all that was admitted, and returns whether that was still possible. */
  constructor(sources: readonly GuardedSource<T>[], step: number, retract: () => boolean) {
    const fresh = { aheadTo: NaN, lasted: NaN, joined: false, ended: false };
    this.#sources = sources.map((source) => ({ ...source, ...fresh, held: [] }));
    this.#step = step;
    this.#retract = retract;
  }

  /** Takes a value of a source whose clock is beyond doubt, as a file's is. */
  trust(index: number, value: T): void {
    this.#opening = undefined;
    const source = this.#sources[index];
    if (source) this.#accept(source, value);
  }

  take(index: number, value: T): void {
    const source = this.#sources[index];
    if (!source) return;
    const opening = this.#opening;
    if (opening && value.time < this.front - MAX_LEAD && this.#retract())
      this.#startAgain(source, value, opening);
    else if (value.time <= this.front + this.#step || this.front === -Infinity) this.#accept(source, value);
    else this.#hold(source, value);
  }

  /** Nothing more can show what a source that has ended still holds, so it gets its turn without moving the front. */
  end(index: number): void {
    const source = this.#sources[index];
    if (!source) return;
    source.ended = true;
    for (const value of source.held.splice(0)) source.admit(value);
  }

  /** The first stamps may have been garbled. They become a jump ahead of this one, and have to prove themselves. */
  #startAgain(from: SourceState<T>, earlier: T, opening: readonly Admitted<T>[]): void {
    this.front = -Infinity;
    this.#opening = [];
    for (const { source } of opening) source.joined = false;
    this.#accept(from, earlier);
    for (const { source, value } of opening) {
      if (source.ended) source.admit(value);
      else source.held.push(value);
    }
  }

  #accept(source: SourceState<T>, value: T): void {
    this.#admit(source, value);
    if (value.time > this.front) this.#advance(value.time);
    if (source.held.length > 0) this.#reject(source, source.held.splice(0));
    source.aheadTo = source.lasted = NaN;
  }

  #admit(source: SourceState<T>, value: T): void {
    source.joined = true;
    source.admit(value);
    const first = this.#opening?.[0]?.value ?? value;
    const isOpening = Math.abs(value.time - first.time) <= this.#step && this.#opening?.length !== CAPACITY;
    if (isOpening) this.#opening?.push({ source, value });
    else this.#opening = undefined;
  }

  #reject(source: SourceState<T>, values: readonly T[]): void {
    for (const value of values) source.reject(value, value.time - this.front);
  }

  #advance(time: number): void {
    this.front = time;
    for (const source of this.#sources) {
      source.lasted = NaN;
      if (source.aheadTo <= time + this.#step) source.aheadTo = NaN;
      if (source.held.length === 0) continue;
      for (const value of source.held.splice(0)) {
        if (value.time <= time + this.#step) this.#admit(source, value);
        else if (value.time <= time + MAX_LEAD + this.#step) source.held.push(value);
        else this.#reject(source, [value]);
      }
    }
  }

  #hold(source: SourceState<T>, value: T): void {
    const step = value.time - source.aheadTo;
    // Wild stamps rise in great steps, which are no proof that time has passed.
    source.lasted = step > -MAX_LEAD && source.lasted >= 0 ? source.lasted + clamp(step, 0, MAX_CREDIT) : 0;
    source.aheadTo = step > -MAX_LEAD && step < 0 ? source.aheadTo : value.time;
    if (source.held.push(value) > CAPACITY) this.#reject(source, source.held.splice(0, CAPACITY / 10));

    const running = this.#sources.filter(({ ended }) => !ended);
    const agreeing = running.filter(({ aheadTo }) => Math.abs(aheadTo - source.aheadTo) <= MAX_LEAD);
    const earliest = Math.min(source.aheadTo, ...agreeing.map(({ aheadTo }) => aheadTo));
    const jump = earliest - this.front;
    const isLowRisk = jump <= MAX_LEAD || (this.#opening !== undefined && running.length > 1);
    const isShared = isLowRisk && agreeing.length === running.length;
    // The first source to speak may be the one with the wrong clock.
    const newcomers = agreeing.filter(({ joined }) => !joined).length;
    const isOutvoted = newcomers > Math.max(1, running.filter(({ joined }) => joined).length);
    const proof = Math.max(this.#step, Math.min(PROOF_SHARE * (jump - source.lasted), MAX_PROOF));
    if (isShared || isOutvoted || (source.lasted > 0 && source.lasted >= proof)) this.#advance(earliest);
  }
}
