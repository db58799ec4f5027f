/** Corrections of samples, which `recording.json` lists under `corrections` in just this form. */
import type { GyroSensor, Sample } from './samples.js';

export const CORRECTED_STREAMS = ['ranges', 'gyros', 'odometry'] as const;

/** A change that is made to samples as they are read. A list of them is applied in order. */
export interface SampleCorrection {
  /** `gyros` covers IMUs too. */
  readonly stream: (typeof CORRECTED_STREAMS)[number];
  /** Default: every athlete. */
  readonly athlete?: string;
  /** For `gyros`. Default: every sensor. */
  readonly sensor?: GyroSensor;
  /** Multiplies a range, a gyro's rates or odometry's yaw rate. -1 reverses a sign. */
  readonly factor?: number;
  /** The samples of `athlete` belong to this athlete, and the other way round. */
  readonly swapWith?: string;
  /** For `gyros`: `left` is the right wheel, and the other way round. */
  readonly swapSides?: boolean;
}

/** Whose a sample is. */
export interface SampleOwner {
  readonly athlete: string;
  readonly sensor?: GyroSensor | undefined;
}

const OTHER_SIDE = { frame: 'frame', left: 'right', right: 'left' } as const;

/** Whose a stream's samples really are, and the factor for their values. */
export function correctOwner(
  corrections: readonly SampleCorrection[],
  stream: SampleCorrection['stream'],
  { athlete, sensor }: SampleOwner,
): SampleOwner & { readonly factor: number } {
  let factor = 1;
  for (const each of corrections) {
    if (each.stream !== stream || (each.sensor ?? sensor) !== sensor) continue;
    if ((each.athlete ?? athlete) === athlete) athlete = each.swapWith ?? athlete;
    else if (each.swapWith === athlete) athlete = each.athlete ?? athlete;
    else continue;
    factor *= each.factor ?? 1;
    if (each.swapSides) sensor &&= OTHER_SIDE[sensor];
  }
  return { athlete, sensor, factor };
}

/** A sample as it should have been. */
export function correctSample<T extends Sample>(sample: T, corrections: readonly SampleCorrection[]): T {
  const given: Sample = sample;
  if (corrections.length === 0 || given.kind === 'sync' || given.kind === 'position') return sample;
  const stream = given.kind === 'range' ? 'ranges' : given.kind === 'odometry' ? 'odometry' : 'gyros';
  const { athlete, sensor, factor } = correctOwner(corrections, stream, given);
  switch (given.kind) {
    case 'range':
      return { ...sample, athlete, range: given.range * factor };
    case 'odometry':
      return { ...sample, athlete, yawRate: given.yawRate * factor };
    case 'gyro':
      return { ...sample, athlete, sensor, rate: given.rate * factor };
    case 'imu':
      return {
        ...sample,
        athlete,
        sensor,
        gx: given.gx * factor,
        gy: given.gy * factor,
        gz: given.gz * factor,
      };
  }
}
