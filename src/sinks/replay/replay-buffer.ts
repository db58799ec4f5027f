import { EventEmitter, once } from 'node:events';
import { deserialize, serialize } from 'node:v8';
import { deflateSync, inflateSync } from 'node:zlib';
import type { Observable } from 'rxjs';
import type { Timed } from '../../model/samples.js';
import { fromBatches } from '../../runtime/from-batches.js';

/** Values that are compressed together: some seconds of a match, unpacked in a few milliseconds. */
const CHUNK = 256;

/** Values in time order, kept compressed, that can be read from any place while more are being added. */
export class ReplayBuffer<T extends Timed> {
  /** The times of the first and the last value; 0 while there is none. */
  start = 0;
  end = 0;
  /** Memory taken. */
  bytes = 0;
  readonly #chunks: { readonly end: number; readonly packed: Buffer }[] = [];
  #tail: T[] = [];
  #finished = false;
  // A reader that left while it waited is let go at the next change.
  readonly #events = new EventEmitter().setMaxListeners(0);

  get length(): number {
    return this.#chunks.length * CHUNK + this.#tail.length;
  }

  add(value: T): void {
    if (this.length === 0) this.start = value.time;
    this.end = value.time;
    if (this.#tail.push(value) === CHUNK) {
      // Copied, since zlib returns a part of a larger buffer.
      const packed = Buffer.from(deflateSync(serialize(this.#tail), { level: 1 }));
      this.#chunks.push({ end: value.time, packed });
      this.bytes += packed.length;
      this.#tail = [];
    }
    this.#events.emit('change');
  }

  /** Nothing more will be added. */
  finish(): void {
    this.#finished = true;
    this.#events.emit('change');
  }

  /** The place of the first value whose time passes a test that all later ones pass too, or else the length. */
  find(isLateEnough: (time: number) => boolean): number {
    const chunk = this.#chunks.findIndex(({ end }) => isLateEnough(end));
    const first = (chunk < 0 ? this.#chunks.length : chunk) * CHUNK;
    const offset = this.#restOfChunk(first).findIndex(({ time }) => isLateEnough(time));
    return offset < 0 ? this.length : first + offset;
  }

  /** The values from one place up to another. */
  slice(from: number, to: number): T[] {
    const values: T[] = [];
    const count = Math.min(to, this.length) - from;
    while (values.length < count) values.push(...this.#restOfChunk(from + values.length));
    return values.slice(0, count);
  }

  /** The values from a place on, waiting for those still to come. It completes at the end of a finished buffer. */
  read(from: number): Observable<T> {
    return fromBatches(() => this.#batches(from));
  }

  async *#batches(from: number): AsyncGenerator<T[]> {
    for (let place = from; place < this.length || !this.#finished;) {
      const batch = this.#restOfChunk(place);
      place += batch.length;
      if (batch.length > 0) yield batch;
      else await once(this.#events, 'change');
    }
  }

  #restOfChunk(place: number): T[] {
    const chunk = this.#chunks[Math.floor(place / CHUNK)];
    return (chunk ? (deserialize(inflateSync(chunk.packed)) as T[]) : this.#tail).slice(place % CHUNK);
  }
}
