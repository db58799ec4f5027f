import type { Timed } from './samples.js';
import type { Point } from './setup.js';

/** Where a straight, steady run through noisy positions is at one moment. */
export interface FittedMotion extends Point {
  /** M/s. */
  readonly speed: number;
  /** Standard deviation in metres of the positions about the fit, per axis. */
  readonly scatter: number;
}

/** Fits the positions within `halfWindow` seconds of `time` by least squares. There must be at least one. */
export function fitMotion(track: readonly (Timed & Point)[], time: number, halfWindow: number): FittedMotion {
  const points = track.filter((point) => Math.abs(point.time - time) <= halfWindow + 1e-6);
  const mean = (of: (point: Timed & Point) => number): number =>
    points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const [t, x, y] = [mean((p) => p.time - time), mean((p) => p.x), mean((p) => p.y)];
  const tt = mean((p) => (p.time - time - t) ** 2) || 1;
  const vx = mean((p) => (p.time - time - t) * (p.x - x)) / tt;
  const vy = mean((p) => (p.time - time - t) * (p.y - y)) / tt;
  const squared = mean(
    (p) => (p.x - x - vx * (p.time - time - t)) ** 2 + (p.y - y - vy * (p.time - time - t)) ** 2,
  );
  return { x: x - vx * t, y: y - vy * t, speed: Math.hypot(vx, vy), scatter: Math.sqrt(squared / 2) };
}
