import { lastValueFrom, type Observable } from 'rxjs';
import { Diagnostics } from '../runtime/diagnostics.js';
import type { RunSummary } from '../model/diagnostic.js';
import { createContext, withContext, type RunContext } from '../runtime/run-context.js';
import { cutOffAfterStop } from '../operators/parts/cut-off-after-stop.js';
import { writeTo } from '../operators/write-to.js';
import type { PipelineDefinition } from './define-pipeline.js';

/** Options of `runPipeline`. */
export interface RunOptions {
  /** Collects the run's diagnostics; listen to it to see them as they come. Default: a new one. */
  readonly diagnostics?: Diagnostics;
  /** Aborting it ends the run in good order: sources complete, smoothers flush and sinks close. */
  readonly signal?: AbortSignal;
}

/** Milliseconds after a stop at which a source that has not heeded it is cut off. */
const STOP_GRACE = 5000;

function stopsOn(signal: AbortSignal): RunContext['onStop'] {
  const listeners = new Set<() => void>();
  signal.addEventListener('abort', () => listeners.forEach((listener) => listener()), { once: true });
  return (listener) => {
    if (signal.aborted) listener();
    else listeners.add(listener);
    return () => listeners.delete(listener);
  };
}

/** Runs a pipeline until its source completes and its sinks have closed. Rejects with the run's first error. */
export async function runPipeline<T>(
  definition: PipelineDefinition<T>,
  { diagnostics = new Diagnostics(), signal }: RunOptions = {},
): Promise<RunSummary> {
  const failures: Error[] = [];
  const context = createContext({
    diagnostics,
    onStop: signal && stopsOn(signal),
    failAtEnd: (error) => failures.push(error),
  });
  await withContext(context, async () => {
    const { source, sinks } = await definition();
    const written = source.pipe(cutOffAfterStop(STOP_GRACE), writeTo(sinks));
    await lastValueFrom(written, { defaultValue: undefined });
  });
  if (failures[0]) throw failures[0];
  return diagnostics.summary();
}

/** Runs a stream to its end and returns all its values. For streams that are known to fit in memory. */
export async function collect<T>(source: Observable<T>, options?: RunOptions): Promise<T[]> {
  const values: T[] = [];
  const writer = {
    write: (value: T) => void values.push(value),
    close: () => undefined,
    abort: () => undefined,
  };
  await runPipeline(() => ({ source, sinks: [{ open: () => writer }] }), options);
  return values;
}
