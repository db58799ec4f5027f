import { defer, filter, map, type Observable } from 'rxjs';
import { athleteSpans } from '../../math/comparison/excerpt.js';
import { gainOver, scoreTracks, type TrackScores } from '../../math/comparison/score.js';
import {
  againstRanges,
  againstTruth,
  byAthlete,
  type ErrorMetric,
} from '../../math/comparison/error-metric.js';
import type { AthleteSpan, Comparison, Outcome, OutcomeGroup } from '../../model/comparison.js';
import { Diagnostics } from '../../runtime/diagnostics.js';
import type { RunSummary } from '../../model/diagnostic.js';
import { InputError } from '../../model/errors.js';
import { comparisonSink, type ComparisonOutput } from '../../sinks/comparison/index.js';
import { recordingSource, trackSource, type Recording } from '../../sources/recording/index.js';
import { failIfInterrupted } from '../../operators/fail-if-interrupted.js';
import { openForTracking } from '../../sources/recording/open-for-tracking.js';
import { titleOf } from '../../sources/recording/title.js';
import { collect, runPipeline } from '../../pipelines/run-pipeline.js';
import { trackPoses } from '../../pipelines/track-poses.js';
import { keyOf, lineups, type Breadth, type Runnable } from './variants.js';

export type { ComparisonOutput };

/** Options of `compareRecording`. */
export interface CompareOptions {
  readonly folder: string;
  /** A truth table, or `false` to judge by the ranges. Default: the recording's own truth, if it has any. */
  readonly truth?: string | false | undefined;
  /** Seconds left out at each athlete's start. */
  readonly skip: number;
  readonly breadth: Breadth;
  readonly outputs: readonly ComparisonOutput[];
  /** Gets what reading the truth and the first run report. The other runs would only repeat it. */
  readonly diagnostics: Diagnostics;
  /** Aborting it fails the run, since variants that saw different parts of the data do not compare. */
  readonly signal: AbortSignal;
  readonly onProgress: (fraction: number) => void;
}

function whole<T>(source: Observable<T>, signal: AbortSignal, diagnostics = new Diagnostics()): Promise<T[]> {
  return collect(source.pipe(failIfInterrupted(signal, 'no comparison was written')), { diagnostics });
}

async function findErrorMetric(recording: Recording, options: CompareOptions): Promise<ErrorMetric> {
  const { setup, streams, folder } = recording;
  const { truth = streams.truth ?? false, skip, signal, diagnostics } = options;
  if (truth !== false) {
    return againstTruth(setup, await whole(trackSource({ path: truth }), signal, diagnostics), skip);
  }
  if (streams.ranges === undefined) {
    const message =
      'Poses are compared with truth or with ranges. Add truth.csv or ranges.csv, or give --truth.';
    throw new InputError(message, { file: folder });
  }
  const ranges = recordingSource({ recording }).pipe(filter((sample) => sample.kind === 'range'));
  return againstRanges(setup, await whole(ranges, signal), skip);
}

function nothingToCompare({ measure }: ErrorMetric, { folder, skip }: CompareOptions): InputError {
  const [marks, check] =
    measure === 'position'
      ? ['truth', "Check the truth's athlete ids and clock (`wheeltrack sync`)."]
      : ['range', 'An athlete needs ranges to three anchors.'];
  const skipped = skip > 0 ? ` after the first ${skip} s` : '';
  return new InputError(`No method has a pose at the time of any ${marks}${skipped}. ${check}`, {
    file: folder,
  });
}

async function compare(options: CompareOptions): Promise<Comparison> {
  const { folder, skip, breadth, signal, diagnostics, onProgress } = options;
  const recording = await openForTracking(
    folder,
    options.outputs.map(({ path }) => path),
    diagnostics,
  );
  const { setup, streams } = recording;
  const metric = await findErrorMetric(recording, options);
  if (metric.marks.size === 0) throw nothingToCompare(metric, options);

  const planned = lineups(streams.ranges === undefined ? 'positions' : 'ranges', breadth);
  const runs = new Set(planned.flatMap(({ entries }) => entries.map(({ variant }) => keyOf(variant)))).size;
  const scored = new Map<string, TrackScores>();
  let spans: AthleteSpan[] | undefined;

  // One variant's poses are held at a time.
  async function scoresOf(variant: Runnable): Promise<TrackScores> {
    const earlier = scored.get(keyOf(variant));
    if (earlier) return earlier;
    const done = scored.size;
    const poses = recordingSource({
      recording,
      onProgress: (share) => onProgress((done + share) / runs),
    }).pipe(
      trackPoses({ ...variant, setup }),
      map(({ time, athlete, x, y, heading }) => ({ time, athlete, x, y, heading })),
    );
    const tracks = byAthlete(await whole(poses, signal, done === 0 ? diagnostics : undefined));
    spans ??= athleteSpans(metric, tracks);
    const scores = scoreTracks(metric, spans, tracks);
    scored.set(keyOf(variant), scores);
    return scores;
  }

  const groups: OutcomeGroup[] = [];
  for (const { name, entries } of planned) {
    const outcomes: Outcome[] = [];
    let reference: TrackScores | undefined;
    for (const { label, variant } of entries) {
      const scores = await scoresOf(variant);
      reference ??= scores;
      const { score, quantiles, athletes } = scores;
      outcomes.push({ label, variant, score, quantiles, athletes, gain: gainOver(reference, scores) });
    }
    groups.push({ name, outcomes });
  }
  if ([...scored.values()].every(({ score }) => score.coverage === 0))
    throw nothingToCompare(metric, options);

  const title = titleOf(recording);
  return { title, setup, measure: metric.measure, skip, athletes: spans ?? [], groups };
}

/** Tracks a recording in every way worth comparing, and writes how each did. The outputs are opened first. */
export function compareRecording(options: CompareOptions): Promise<RunSummary> {
  const pipeline = { source: defer(() => compare(options)), sinks: options.outputs.map(comparisonSink) };
  return runPipeline(() => pipeline, { diagnostics: options.diagnostics });
}
