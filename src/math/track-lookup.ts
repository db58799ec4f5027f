/** Reads a track at any time between its points, but never across a hole. */
import { TIME_TOLERANCE } from '../model/grid.js';
import type { EstimatedPoint } from '../model/estimated-point.js';
import type { TrackPoint } from '../model/pose.js';
import { wrapAngle } from '../model/units.js';
import { median } from './statistics.js';

/** A step this many times the usual one has at least one pose missing from it. */
const HOLE_STEPS = 1.5;

/** Seconds past which a step is a hole even in a track made of such steps: a chair crosses a key in less. */
const LONGEST_STEP = 2;

/** Each athlete's finite points, in time order. */
export function tracksOf<T extends TrackPoint>(points: readonly T[]): Map<string, T[]> {
  const tracks = new Map<string, T[]>();
  for (const point of points) {
    if (!Number.isFinite(point.time + point.x + point.y)) continue;
    const track = tracks.get(point.athlete);
    if (track) track.push(point);
    else tracks.set(point.athlete, [point]);
  }
  for (const track of tracks.values()) track.sort((a, b) => a.time - b.time);
  return tracks;
}

function longestBridgedStep(track: readonly TrackPoint[]): number {
  const steps = track.slice(1).map(({ time }, i) => time - track[i]!.time);
  const usual = median(steps.filter((step) => step > TIME_TOLERANCE));
  return Math.min(HOLE_STEPS * usual, LONGEST_STEP) + TIME_TOLERANCE;
}

function between(from: EstimatedPoint, to: EstimatedPoint, time: number): EstimatedPoint {
  const share = (time - from.time) / (to.time - from.time);
  const heading =
    from.heading === undefined || to.heading === undefined
      ? undefined
      : wrapAngle(from.heading + share * wrapAngle(to.heading - from.heading));
  const [x, y] = [from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)];
  const mix = (a?: number, b?: number) =>
    a === undefined || b === undefined ? undefined : a + share * (b - a);
  return {
    time,
    athlete: from.athlete,
    x,
    y,
    heading,
    sdX: mix(from.sdX, to.sdX),
    sdY: mix(from.sdY, to.sdY),
  };
}

/** Gives a track's point at times that do not fall, or undefined outside the track and in its holes. */
export function follow(track: readonly EstimatedPoint[]): (time: number) => EstimatedPoint | undefined {
  const longest = longestBridgedStep(track);
  let next = 0;
  return (time) => {
    while (next < track.length && track[next]!.time < time - TIME_TOLERANCE) next++;
    const [from, to] = [track[next - 1], track[next]];
    if (to && to.time <= time + TIME_TOLERANCE) return to;
    return from && to && to.time - from.time <= longest ? between(from, to, time) : undefined;
  };
}

/**
 * Gives the mean rate of a quantity over `window` seconds round times that do not fall. `gain` is its change from
 * one point to the next. The result is NaN if the window meets a hole, a step longer than itself or a gain of NaN.
 */
export function meanRate<T extends TrackPoint>(
  track: readonly T[],
  window: number,
  gain: (from: T, to: T) => number,
): (time: number) => number {
  const longest = Math.min(longestBridgedStep(track), window + TIME_TOLERANCE);
  let first = 0;
  return (time) => {
    const [start, end] = [time - window / 2, time + window / 2];
    while (first + 1 < track.length && track[first + 1]!.time <= start + TIME_TOLERANCE) first++;
    if (!(track[first] && track[first]!.time <= start + TIME_TOLERANCE)) return NaN;
    let total = 0;
    for (let i = first; track[i]!.time < end - TIME_TOLERANCE; i++) {
      const [from, to] = [track[i]!, track[i + 1]];
      if (!to || !(to.time - from.time <= longest)) return NaN;
      const inside = Math.min(to.time, end) - Math.max(from.time, start);
      if (inside > 0) total += (gain(from, to) * inside) / (to.time - from.time);
    }
    return total / window;
  };
}
