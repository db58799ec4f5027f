import { InputError } from '../../model/errors.js';
import { GRAVITY, type VectorSeries } from '../../model/imu-log.js';
import { checkOneRun, middleOf, spreadBatches, timeOrder } from './stamps.js';

export const NO_READINGS: VectorSeries = { time: [], x: [], y: [], z: [] };

/** Collects three-axis readings in file order. */
export class VectorRows {
  /** Seconds. */
  time: number[] = [];
  readonly #lines: number[] = [];
  readonly #axes: [number[], number[], number[]] = [[], [], []];

  add(time: number, reading: readonly [number, number, number], line?: number): void {
    this.time.push(time);
    this.#axes[0].push(reading[0]);
    this.#axes[1].push(reading[1]);
    this.#axes[2].push(reading[2]);
    if (line !== undefined) this.#lines.push(line);
  }

  /** The readings in time order. Refuses a wild stamp and a clock that restarts. */
  sorted(file: string): VectorSeries {
    checkOneRun(file, this.time, this.#lines);
    const [x, y, z] = this.#axes;
    if (this.time.every((time, i, all) => time >= (all[i - 1] ?? time))) return { time: this.time, x, y, z };
    const order = timeOrder(this.time);
    const pick = (values: readonly number[]): number[] => order.map((i) => values[i] ?? NaN);
    return { time: pick(this.time), x: pick(x), y: pick(y), z: pick(z) };
  }

  /** The same, for readings that carry the stamp of their batch. One of NaN only holds its place in the batch. */
  spread(file: string): VectorSeries {
    const series = this.sorted(file);
    const time = series.time.length === 0 ? [] : spreadBatches(series.time);

    if (time) return filterSeries({ ...series, time }, (i) => !Number.isNaN(series.x[i]));
    throw new InputError('All its readings have one stamp, so their rate is unknown. Use a longer log.', {
      file,
    });
  }
}

/** The readings at the places that pass a test. */
export function filterSeries(series: VectorSeries, keep: (index: number) => boolean): VectorSeries {
  const { time, x, y, z } = series;
  const kept = (values: readonly number[]): number[] => values.filter((_, i) => keep(i));
  return time.every((_, i) => keep(i)) ? series : { time: kept(time), x: kept(x), y: kept(y), z: kept(z) };
}

/** The usual length of a reading. */
export function usualLength({ x, y, z }: VectorSeries): number {
  return middleOf(x.map((first, i) => Math.hypot(first, y[i] ?? 0, z[i] ?? 0)));
}

/** Every reading times a factor. */
export function scaleSeries({ time, x, y, z }: VectorSeries, factor: number): VectorSeries {
  const scale = (values: readonly number[]): number[] => values.map((value) => value * factor);
  return { time, x: scale(x), y: scale(y), z: scale(z) };
}

/** Accelerations in g, from g, m/s² or mg: gravity is always there, and shows which it is. */
export function inG(acceleration: VectorSeries): VectorSeries {
  const usual = usualLength(acceleration);
  const unit = [1000, GRAVITY].find((size) => usual > size / 3);
  return unit === undefined ? acceleration : scaleSeries(acceleration, 1 / unit);
}
