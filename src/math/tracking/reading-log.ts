import type { Measurement } from '../../model/measurement.js';
import type {
  GyroSample,
  LevelAcceleration,
  OdometrySample,
  PositionSample,
  RangeSample,
  Reading,
} from '../../model/samples.js';

/** Numbers kept of each reading: its shape's index, its time and up to three values. */
const WIDTH = 5;
/** Readings in one block of memory. */
const BLOCK = 8192;

type Kept = RangeSample | PositionSample | GyroSample | OdometrySample | LevelAcceleration | Measurement;

/** A reading like `shape` with other numbers. Spreading `shape` would give objects that are slower to read. */
function refill(shape: Kept, time: number, a: number, b: number, c: number): Kept {
  const { kind, athlete } = shape;
  if (kind === 'range') return { kind, time, athlete, anchor: shape.anchor, range: a };
  if (kind === 'position') return { kind, time, athlete, x: a, y: b };
  if (kind === 'gyro') return { kind, time, athlete, sensor: shape.sensor, rate: a };
  if (kind === 'acceleration') return { kind, time, athlete, x: a, y: b, aligned: c > 0 };
  if (kind === 'measurement') return shape;
  return { kind, time, athlete, speed: a, yawRate: b, sensors: shape.sensors, skid: c };
}

/**
 * Holds one athlete's readings for a second pass. As plain numbers they take a third of the memory that the objects
 * would, and none that the garbage collector has to walk. Of the kinds that no tracker uses, only the last tick is kept.
 */
export class ReadingLog {
  readonly #blocks: Float64Array[] = [];
  /** One reading for each combination of kind and text fields, and where it is by that combination. */
  readonly #shapes: Kept[] = [];
  readonly #indices: Partial<Record<Kept['kind'], Map<string, number>>> = {};
  #count = 0;
  #endTick: Reading | undefined;

  add(reading: Reading): void {
    this.#endTick = reading.kind === 'tick' ? reading : undefined;
    if (reading.kind === 'range') this.#store(reading, reading.anchor, reading.range);
    else if (reading.kind === 'position') this.#store(reading, '', reading.x, reading.y);
    else if (reading.kind === 'gyro') this.#store(reading, reading.sensor, reading.rate);
    else if (reading.kind === 'acceleration')
      this.#store(reading, '', reading.x, reading.y, Number(reading.aligned));
    // Each may have a model of its own, so it is kept whole.
    else if (reading.kind === 'measurement')
      this.#write(this.#shapes.push(reading) - 1, reading.time, 0, 0, 0);
    else if (reading.kind === 'odometry') {
      this.#store(reading, reading.sensors?.join() ?? '', reading.speed, reading.yawRate, reading.skid);
    }
  }

  /** Gives the readings back in order, and forgets them. */
  *drain(): Generator<Reading, void> {
    for (let block = this.#blocks.shift(); block; block = this.#blocks.shift()) {
      for (let at = 0; at < block.length && this.#count > 0; at += WIDTH, this.#count--) {
        yield refill(
          this.#shapes[block[at]!]!,
          block[at + 1]!,
          block[at + 2]!,
          block[at + 3]!,
          block[at + 4]!,
        );
      }
    }
    if (this.#endTick) yield this.#endTick;
  }

  #store(reading: Kept, text: string, a: number, b = 0, c = 0): void {
    const indices = (this.#indices[reading.kind] ??= new Map<string, number>());
    let index = indices.get(text);
    if (index === undefined) indices.set(text, (index = this.#shapes.push(reading) - 1));
    this.#write(index, reading.time, a, b, c);
  }

  #write(index: number, time: number, a: number, b: number, c: number): void {
    const at = (this.#count++ % BLOCK) * WIDTH;
    if (at === 0) this.#blocks.push(new Float64Array(BLOCK * WIDTH));
    const block = this.#blocks[this.#blocks.length - 1]!;
    block[at] = index;
    block[at + 1] = time;
    block[at + 2] = a;
    block[at + 3] = b;
    block[at + 4] = c;
  }
}
