import type { AthleteSpan, Line, Outcome, Score } from '../../model/comparison.js';
import type { TrackPoint } from '../../model/pose.js';
import { ascending, mean, rms, sortedQuantile } from '../statistics.js';
import { trackWithin } from './excerpt.js';
import type { Errors, ErrorMetric } from './error-metric.js';

/** What is kept of one variant's poses: little enough to hold for every variant of a whole match. */
export interface TrackScores extends Pick<Outcome, 'score' | 'quantiles' | 'athletes'> {
  /** The error at every mark of every athlete, NaN where there was no pose. */
  readonly distances: Float64Array;
}

/** Enough to draw a smooth violin. */
const QUANTILES = 400;

/** Points of a chart of error over time, each of which takes in at least `LEAST_MARKS`. */
const TIMELINE_POINTS = 240;
const LEAST_MARKS = 8;

const known = (values: Float64Array): Float64Array => values.filter((value) => !Number.isNaN(value));

function joined(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((total, { length }) => total + length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

function scoreOf({ distances, headings }: Errors): Score {
  const sorted = ascending(known(distances));
  return {
    rmse: rms(sorted),
    mean: mean(sorted),
    median: sortedQuantile(sorted, 0.5),
    p95: sortedQuantile(sorted, 0.95),
    max: sortedQuantile(sorted, 1),
    headingRmse: rms(known(headings)),
    coverage: sorted.length / distances.length,
  };
}

function timelineOf(
  marks: readonly TrackPoint[],
  distances: Float64Array,
  { start, end }: AthleteSpan,
): Line {
  const points = Math.min(TIMELINE_POINTS, Math.ceil(marks.length / LEAST_MARKS));
  const width = (end - start) / points;
  let next = 0;
  return Array.from({ length: points }, (_, k) => {
    const [first, until] = [next, k + 1 < points ? start + (k + 1) * width : Infinity];
    while (next < marks.length && marks[next]!.time < until) next++;
    const errors = known(distances.subarray(first, next));
    return errors.length > 0 ? { x: start + (k + 0.5) * width, y: rms(errors) } : undefined;
  });
}

/** Measures one variant's tracks, for each athlete and for all together. */
export function scoreTracks(
  metric: ErrorMetric,
  spans: readonly AthleteSpan[],
  tracks: ReadonlyMap<string, readonly TrackPoint[]>,
): TrackScores {
  const errors = spans.map(({ id }) => metric.errorsOf(id, tracks.get(id) ?? []));
  const athletes = spans.map((span, k) => ({
    id: span.id,
    score: scoreOf(errors[k]!),
    timeline: timelineOf(metric.marks.get(span.id)!, errors[k]!.distances, span),
    track: trackWithin(tracks.get(span.id) ?? [], span.excerpt),
  }));
  const distances = joined(errors.map((each) => each.distances));
  const sorted = ascending(known(distances));
  const length = sorted.length > 0 ? QUANTILES : 0;
  return {
    score: scoreOf({ distances, headings: joined(errors.map((each) => each.headings)) }),
    quantiles: Array.from({ length }, (_, k) => sortedQuantile(sorted, (k + 0.5) / QUANTILES)),
    athletes,
    distances,
  };
}

/**
 * The share by which one RMSE is lower than another. Only marks that both cover count, so that bridging a gap costs a
 * method nothing and leaving out the hard moments gains it nothing.
 */
export function gainOver(reference: TrackScores, { distances }: TrackScores): number {
  const inBoth = (_: number, k: number): boolean => !Number.isNaN(distances[k]! + reference.distances[k]!);
  return 1 - rms(distances.filter(inBoth)) / rms(reference.distances.filter(inBoth));
}
