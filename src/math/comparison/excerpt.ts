import type { AthleteSpan, Line } from '../../model/comparison.js';
import type { TrackPoint } from '../../model/pose.js';
import { median } from '../statistics.js';
import type { ErrorMetric } from './error-metric.js';

/** Seconds of track that are drawn. Much more, and the lines hide each other. */
const EXCERPT = 30;

/** Points drawn of one excerpt: 20 a second. */
const MOST_POINTS = 600;

/** A step this many times the usual one is a hole, which is not drawn across. */
const HOLE_STEPS = 3;

/** The part of a track within an excerpt, thinned, and broken at its holes. */
export function trackWithin(track: readonly TrackPoint[], { start, end }: AthleteSpan['excerpt']): Line {
  const within = track.filter(({ time }) => time >= start && time <= end);
  const stride = Math.max(1, Math.floor(within.length / MOST_POINTS));
  const points = within.filter((_, k) => k % stride === 0);
  const steps = points.slice(1).map(({ time }, k) => time - points[k]!.time);
  const longest = HOLE_STEPS * median(steps);
  return points.flatMap(({ x, y }, k) => ((steps[k] ?? 0) > longest ? [{ x, y }, undefined] : [{ x, y }]));
}

/** The excerpt in which a track covers most ground. Steps are a second long, so that jitter counts for little. */
function busiest(track: readonly TrackPoint[], start: number, end: number): AthleteSpan['excerpt'] {
  const travelled = new Map([[0, 0]]);
  let last = track[0];
  for (const point of track) {
    if (!last || point.time - last.time < 1) continue;
    const part = Math.floor((point.time - start) / EXCERPT);
    const counts = point.time - last.time < 2 && point.time >= start && point.time <= end;
    if (counts)
      travelled.set(part, (travelled.get(part) ?? 0) + Math.hypot(point.x - last.x, point.y - last.y));
    last = point;
  }
  const [part] = [...travelled].reduce((best, each) => (each[1] > best[1] ? each : best));
  const from = Math.max(start, Math.min(start + part * EXCERPT, end - EXCERPT));
  return { start: from, end: Math.min(end, from + EXCERPT) };
}

/** Each athlete's span, with the excerpt chosen on the truth or, without it, on these tracks. */
export function athleteSpans(
  { marks, measure }: ErrorMetric,
  tracks: ReadonlyMap<string, readonly TrackPoint[]>,
): AthleteSpan[] {
  return Array.from(marks, ([id, own]) => {
    const [start, end] = [own[0]!.time, own.at(-1)!.time];
    const truth = measure === 'position' ? own : undefined;
    const excerpt = busiest(truth ?? tracks.get(id) ?? [], start, end);
    return { id, start, end, excerpt, truth: trackWithin(truth ?? [], excerpt) };
  });
}
