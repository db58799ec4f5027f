import type { Series } from '../../model/imu-log.js';

/** Which stretch of time to cut into bins, in seconds. */
export interface Bins {
  readonly start: number;
  readonly end: number;
  readonly width: number;
}

/** The mean value in each bin, and NaN in an empty one. */
export function binMeans({ time, value }: Series, { start, end, width }: Bins): Float64Array {
  const sums = new Float64Array(Math.max(0, Math.floor((end - start) / width)));
  const counts = new Uint32Array(sums.length);
  time.forEach((moment, i) => {
    const bin = Math.floor((moment - start) / width);
    if (bin < 0 || bin >= sums.length) return;
    sums[bin]! += value[i]!;
    counts[bin]!++;
  });
  return sums.map((sum, bin) => sum / counts[bin]!);
}
