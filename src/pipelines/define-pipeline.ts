import type { Observable } from 'rxjs';
import type { Sink } from '../runtime/sink.js';

/** A stream and where it ends. */
export interface Pipeline<T> {
  readonly source: Observable<T>;
  readonly sinks: readonly Sink<NoInfer<T>>[];
}

/** Builds a pipeline, once for each run. */
export type PipelineDefinition<T> = () => Pipeline<T> | Promise<Pipeline<T>>;

/**
 * The default export of a config file. Returns its argument, and checks that the sinks fit the source.
 *
 * @example
 * export default definePipeline(async () => {
 *   const recording = await openRecording({ folder: 'tuesday' });
 *   const source = recordingSource({ recording }).pipe(trackPoses({ setup: recording.setup }));
 *   return { source, sinks: [csvSink({ path: 'poses.csv' })] };
 * });
 */
export function definePipeline<T>(definition: PipelineDefinition<T>): PipelineDefinition<T> {
  return definition;
}
