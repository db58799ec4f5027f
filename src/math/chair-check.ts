import type { GyroSensor } from '../model/samples.js';
import type { Chair } from '../model/setup.js';
import { toRadians } from '../model/units.js';

/** Rad/s of yaw below which bias and noise, not the chair's shape, set the ratio. */
const MIN_YAW_RATE = 0.5;
/** Radians that the chair must have turned through before it is judged: half a pivot. */
const MIN_TURNING = Math.PI;
/** The ratios are counted in bins this wide, which is under 2 mm of track width. */
const BIN = 0.005;
/** No chair's hubs are this many wheel radii apart, in either direction. */
const MAX_RATIO = 8;
/** Gyros on one clock keep the middle half of the ratios within this share of their median. */
const MAX_SPREAD = 0.15;
/** A tape measure, tyre pressure and the gyros' own scale errors explain this share of the track width. */
const TOLERANCE = 0.08;

/** What the gyros say about a chair's dimensions. */
export type ChairVerdict =
  /** Too little turning, or the three gyros are not on one clock. */
  | { readonly kind: 'unknown' }
  /** The wheels turn the chair one way and the frame gyro the other. */
  | { readonly kind: 'mirrored' }
  /** `trackWidth` is the one that fits, in metres, given the stated radius and camber. */
  | { readonly kind: 'agrees' | 'disagrees'; readonly trackWidth: number };

/**
 * Checks a chair's stated dimensions against its three gyros. Without slip, (right - left) / yaw rate is the
 * distance between the hubs in wheel radii. The median of that ratio is used, so skids do not count. Memory
 * does not grow with the number of samples.
 */
export class ChairCheck {
  readonly #turning = new Float64Array((2 * MAX_RATIO) / BIN + 1);
  #total = 0;

  /** Takes the three rates of one moment in rad/s, and the seconds that they stand for. */
  add({ frame, left, right }: Readonly<Record<GyroSensor, number>>, seconds: number): void {
    const ratio = (right - left) / frame;
    if (!(Math.abs(frame) >= MIN_YAW_RATE) || Number.isNaN(ratio)) return;
    const bin = Math.round((Math.max(-MAX_RATIO, Math.min(MAX_RATIO, ratio)) + MAX_RATIO) / BIN);
    this.#turning[bin]! += Math.abs(frame) * seconds;
    this.#total += Math.abs(frame) * seconds;
  }

  /** Judges a chair by everything added so far. */
  verdict({ wheelRadius, trackWidth, camberDeg }: Chair): ChairVerdict {
    if (this.#total < MIN_TURNING) return { kind: 'unknown' };
    const ratio = this.#quantile(0.5);
    const spread = this.#quantile(0.75) - this.#quantile(0.25);
    if (spread >= MAX_SPREAD * Math.abs(ratio) || Math.abs(ratio) > MAX_RATIO - BIN)
      return { kind: 'unknown' };
    if (ratio < 0) return { kind: 'mirrored' };
    const fitting = wheelRadius * (ratio + 2 * Math.sin(toRadians(camberDeg)));
    const agrees = Math.abs(fitting - trackWidth) <= TOLERANCE * trackWidth;
    return { kind: agrees ? 'agrees' : 'disagrees', trackWidth: fitting };
  }

  #quantile(share: number): number {
    let below = 0;
    return this.#turning.findIndex((turning) => (below += turning) >= share * this.#total) * BIN - MAX_RATIO;
  }
}

/** How a warning about a likely mistake in the set-up ends. */
export const RUN_CHECK = 'Run `wheeltrack check` on the recording to find the cause.';

/** The sentence to warn with, or undefined when the verdict gives no cause. */
export function chairWarning(athlete: string, chair: Chair, verdict: ChairVerdict): string | undefined {
  if (verdict.kind === 'mirrored') {
    return (
      `The wheel gyros of athlete ${athlete} turn the chair one way and the frame gyro the other: ` +
      `left and right are swapped, or a sign is wrong. ${RUN_CHECK}`
    );
  }
  if (verdict.kind !== 'disagrees') return undefined;
  return (
    `The gyros of athlete ${athlete} disagree with a track width of ${chair.trackWidth.toFixed(2)} m. With a ` +
    `wheel radius of ${chair.wheelRadius} m and ${chair.camberDeg} degrees of camber, ` +
    `a track width of ${verdict.trackWidth.toFixed(2)} m fits. Measure it between the tyres, at the floor. ${RUN_CHECK}`
  );
}
