import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ClockOwner } from '../../model/clocks.js';
import type { TrackPoint } from '../../model/pose.js';
import { KIND_NAMES, specOf } from '../../model/sample-kinds.js';
import type { GyroSensor, Sample } from '../../model/samples.js';
import type { StreamName } from '../../model/setup.js';
import { inTimeOrder } from '../recording/in-time-order.js';
import { mapped, type Entry } from './sequences.js';

export type { Entry };

/** Rows that a channel holds in memory. */
const BLOCK_ROWS = 512;

/** A temporary file for the rows of channels. It has no name, so nothing is left when the process ends. */
export class Scratch {
  #descriptor: number | undefined;
  #size = 0;

  /** Returns where the block now is. */
  write(block: Float64Array): number {
    if (this.#descriptor === undefined) {
      const path = join(tmpdir(), `wheeltrack-${randomUUID()}`);
      this.#descriptor = openSync(path, 'wx+', 0o600);
      rmSync(path);
    }
    writeFileSync(this.#descriptor, block);
    return (this.#size += block.byteLength) - block.byteLength;
  }

  read(offset: number, into: Float64Array): Float64Array {
    readSync(this.#descriptor ?? -1, into, 0, into.byteLength, offset);
    return into;
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }
}

type Owner = ClockOwner & { readonly athlete: string };

/**
 * The rows of one table that share a clock: one athlete's, or one sensor's. They are kept on disk, as a match has
 * tens of millions. In the table `sync`, the signal's name stands in for the athlete.
 */
export class Channel implements ClockOwner {
  readonly stream: StreamName;
  sensor: GyroSensor | undefined;
  /** Starts as the log's own name for its tag or body. */
  athlete: string;
  /** Seconds, on its own clock. */
  start = Infinity;
  end = -Infinity;
  length = 0;
  /** Whether its rows were added in time order. */
  isSorted = true;
  anchors: string[] = [];
  readonly #scratch: Scratch;
  readonly #blocks: { offset: number; first: number }[] = [];
  #tail = new Float64Array(0);
  #first = Infinity;

  constructor({ stream, athlete, sensor }: Owner, scratch: Scratch) {
    [this.stream, this.athlete, this.sensor, this.#scratch] = [stream, athlete, sensor, scratch];
  }

  /** Every row must have as many values as the first. */
  add(time: number, values: readonly number[], line = 0): void {
    const width = values.length + 2;
    if (this.length === 0) this.#tail = new Float64Array(BLOCK_ROWS * width);
    const at = (this.length++ % BLOCK_ROWS) * width;
    this.#tail[at] = time;
    this.#tail[at + 1] = line;
    this.#tail.set(values, at + 2);
    this.isSorted &&= time >= this.end;
    this.start = Math.min(this.start, time);
    this.end = Math.max(this.end, time);
    this.#first = Math.min(this.#first, time);
    if (this.length % BLOCK_ROWS > 0) return;
    this.#blocks.push({ offset: this.#scratch.write(this.#tail), first: this.#first });
    this.#first = Infinity;
  }

  addRange(time: number, anchor: string, range: number, line = 0): void {
    const known = this.anchors.indexOf(anchor);
    this.add(time, [range, known < 0 ? this.anchors.push(anchor) - 1 : known], line);
  }

  /** A channel like this one, with other rows. */
  with(rows: Iterable<Entry>, owner: Partial<Owner> = {}): Channel {
    const { stream, athlete, sensor } = this;
    const channel = new Channel({ stream, athlete, sensor, ...owner }, this.#scratch);
    channel.anchors = this.anchors;
    for (const { time, values, line } of rows) channel.add(time, values, line);
    return channel;
  }

  /** A channel like this one, with what `change` gives in place of each row's own. */
  map(change: (row: Entry) => Partial<Entry>): Channel {
    return this.with(mapped(this.rows(), (row) => ({ ...row, ...change(row) })));
  }

  /** A channel like this one, with its values times a factor. */
  times(factor: number): Channel {
    return this.map(({ values }) => ({ values: values.map((value) => factor * value + 0) }));
  }

  /** The rows of some blocks, in the order in which they were added. */
  *asAdded(from = 0, to = this.#blocks.length): Generator<Entry> {
    const [buffer, width] = [new Float64Array(this.#tail.length), this.#tail.length / BLOCK_ROWS];
    for (let index = from; index <= to; index++) {
      const stored = this.#blocks[index];
      const block = stored ? this.#scratch.read(stored.offset, buffer) : this.#tail;
      const end = (stored ? BLOCK_ROWS : this.length % BLOCK_ROWS) * width;
      for (let at = 0; at < end; at += width) {
        const values: number[] = [];
        for (let i = 2; i < width; i++) values.push(block[at + i] ?? NaN);
        yield { time: block[at] ?? NaN, line: block[at + 1] ?? 0, values };
      }
    }
  }

  /** The rows in time order. */
  rows(): Generator<Entry> {
    return this.isSorted ? this.asAdded() : this.#sorted();
  }

  /** The rows as a recording holds them. */
  *samples(): Generator<Sample | TrackPoint> {
    const { athlete, sensor, anchors } = this;
    const spec = KIND_NAMES.map(specOf).find(({ stream }) => stream === this.stream);
    for (const { time, values } of this.rows()) {
      const [x = NaN, y = NaN, heading = NaN] = values;
      if (spec) yield spec.make(time, athlete, sensor ?? anchors[y] ?? '', values, 0);
      else yield { time, athlete, x, y, heading: Number.isNaN(heading) ? undefined : heading };
    }
  }

  *#sorted(): Generator<Entry> {
    const pieces = [...this.#blocks, { first: this.#first }].map(({ first }, index) => ({
      file: 'A log',
      first,
      load: () => [...this.asAdded(index, index)],
    }));
    for (const rows of inTimeOrder(pieces, (a, b) => a.time - b.time || a.line - b.line)) yield* rows;
  }
}

/** Whether a channel places its athlete on the court. */
export const isUwb = ({ stream }: ClockOwner): boolean => stream === 'ranges' || stream === 'positions';
