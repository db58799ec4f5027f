import { Diagnostics } from '../src/runtime/diagnostics.js';
import { DEFAULT_RATE } from '../src/model/grid.js';
import type { Pose, TrackPoint } from '../src/model/pose.js';
import type { Sink } from '../src/runtime/sink.js';
import { mergeByTime } from '../src/operators/merge-by-time.js';
import { runPipeline } from '../src/pipelines/run-pipeline.js';
import { trackLive } from '../src/pipelines/track-poses.js';
import { webSocketSink } from '../src/sinks/web-socket-sink.js';
import { fromBatches } from '../src/runtime/from-batches.js';
import { matchBatches } from '../src/sources/simulator/index.js';
import { ellipseHolds } from './accuracy.js';

/** One hour of a live run. */
export interface Hour {
  /** Of the smoothed poses, in metres. */
  readonly rmse: number;
  /** The share of them whose 95 % ellipse holds the truth. */
  readonly inEllipse: number;
  /** Heap and buffers in use at its end, after a garbage collection. */
  readonly megabytes: number;
}

/** Runs ten simulated athletes through the live pipeline as fast as it goes. Needs `node --expose-gc`. */
export async function soak(hours: number): Promise<{ hours: Hour[]; faults: number }> {
  const { setup, batches } = matchBatches({ seconds: hours * 3600 });
  const truth = new Map<number, TrackPoint[]>();
  const stepOf = (time: number): number => Math.round(time * DEFAULT_RATE);
  const samples = fromBatches(function* () {
    for (const batch of batches()) {
      for (const point of batch.truth) {
        const step = stepOf(point.time);
        truth.set(step, [...(truth.get(step) ?? []), point]);
        truth.delete(step - 10 * DEFAULT_RATE);
      }
      yield batch.samples;
    }
  });

  const results: Hour[] = [];
  let [count, squares, held] = [0, 0, 0];
  function endHour(): void {
    // Buffers that one collection finds dead are only counted as free after the next.
    gc!();
    gc!();
    const { heapUsed, external } = process.memoryUsage();
    results.push({
      rmse: Math.sqrt(squares / count),
      inEllipse: held / count,
      megabytes: (heapUsed + external) / 2 ** 20,
    });
    [count, squares, held] = [0, 0, 0];
  }
  function judge(pose: Pose): void {
    const actual =
      pose.stage === 'smoothed' &&
      truth.get(stepOf(pose.time))?.find(({ athlete }) => athlete === pose.athlete);
    if (!actual) return;
    count++;
    squares += (pose.x - actual.x) ** 2 + (pose.y - actual.y) ** 2;
    held += Number(ellipseHolds(pose, actual));
    // Some seconds early, so that the last hour too is measured while everything is still running.
    if (pose.time >= (results.length + 1) * 3600 - 10) endHour();
  }
  const judging: Sink<Pose> = {
    open: () => ({ write: judge, close: () => undefined, abort: () => undefined }),
  };

  const diagnostics = new Diagnostics();
  const source = mergeByTime([samples]).pipe(trackLive({ setup }));
  const summary = await runPipeline(() => ({ source, sinks: [webSocketSink({ setup, port: 0 }), judging] }), {
    diagnostics,
  });
  const faults = summary.diagnostics.filter(
    ({ code }) => code === 'covariance-repaired' || code === 'athlete-failed',
  );
  return { hours: results, faults: faults.reduce((sum, fault) => sum + fault.count, 0) };
}
