/** The pipelines of `demo` and `replay`. */
import { EMPTY, catchError, defer, filter, map, merge, type Observable, type OperatorFunction } from 'rxjs';
import { Diagnostics } from '../runtime/diagnostics.js';
import { messageOf } from '../model/errors.js';
import { DEFAULT_RATE, gridIndex } from '../model/grid.js';
import type { TruthPoint } from '../format/live-messages.js';
import type { Pose, TrackPoint } from '../model/pose.js';
import { fanOut } from '../runtime/link.js';
import { currentContext } from '../runtime/run-context.js';
import type { Sample } from '../model/samples.js';
import type { Setup } from '../model/setup.js';
import { mergeByTime } from '../operators/merge-by-time.js';
import type { PipelineDefinition } from './define-pipeline.js';
import { runPipeline } from './run-pipeline.js';
import { printedDiagnostics, untilInterrupted } from '../runtime/terminal.js';
import { trackLive } from './track-poses.js';

/** The setup's athletes' truth, no denser than poses. Truth is an extra, so a fault in it is only a warning. */
function shownTruth(truth: Observable<TrackPoint>, { athletes }: Setup): Observable<TruthPoint> {
  return defer(() => {
    const { diagnostics } = currentContext();
    const steps = new Map(athletes.map(({ id }) => [id, -Infinity]));
    return truth.pipe(
      filter(({ athlete, time }) => {
        const step = gridIndex(time, DEFAULT_RATE);
        return step > (steps.get(athlete) ?? Infinity) && Boolean(steps.set(athlete, step));
      }),
      map((point): TruthPoint => ({ ...point, stage: 'truth' })),
      catchError((error) => {
        diagnostics.warn({ code: 'truth-unreadable', message: `Truth is left out. ${messageOf(error)}` });
        return EMPTY;
      }),
    );
  });
}

/** Samples and truth in one time order. */
export function withTruth(
  samples: Observable<Sample>,
  truth: Observable<TrackPoint>,
  setup: Setup,
): Observable<Sample | TruthPoint> {
  return mergeByTime([samples, shownTruth(truth, setup)]);
}

/** Tracks the samples. The truth goes round the tracker. */
export function trackBesideTruth(setup: Setup): OperatorFunction<Sample | TruthPoint, Pose | TruthPoint> {
  return fanOut((values) =>
    merge(
      values.pipe(filter((value) => 'stage' in value)),
      values.pipe(
        filter((value) => 'kind' in value),
        trackLive({ setup }),
      ),
    ),
  );
}

/** Runs until Ctrl-C. The viewer's address is the result, so it goes to standard output. */
export async function serveUntilInterrupted<T>(definition: PipelineDefinition<T>): Promise<void> {
  const [diagnostics, printed] = [new Diagnostics(), printedDiagnostics('batch')];
  diagnostics.listen((diagnostic) => {
    if (diagnostic.code === 'viewer-listening') {
      process.stdout.write(`${diagnostic.message}\n`);
      printed.note({ code: 'hint', message: 'Open it in a browser. Ctrl-C stops.' });
    } else if (diagnostic.kind === 'warning') printed.warn(diagnostic);
    else if (diagnostic.kind === 'note') printed.note(diagnostic);
  });
  await untilInterrupted((signal) => runPipeline(definition, { diagnostics, signal }));
}
