import { existsSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { OperatorFunction } from 'rxjs';
import { DEFAULT_RATE } from '../model/grid.js';
import type { Pose } from '../model/pose.js';
import type { Sample } from '../model/samples.js';
import { routeToLanes } from '../operators/parts/route-to-lanes.js';
import type { Recording } from '../sources/recording/index.js';
import { packedLanes } from './threads/packed-lanes.js';
import { ThreadLanes, WORKER_FILE } from './threads/thread-lanes.js';
import { trackPoses, type TrackOptions } from './track-poses.js';

/** Bytes of tables that are worth one thread, which takes some tenths of a second to start and warm up. */
const BYTES_PER_THREAD = 1_000_000;

/** How many threads should track a recording, given at most `jobs`. With 0, the thread that reads it does. */
export function threadsFor({ streams }: Recording, jobs = availableParallelism()): number {
  const tables = Object.entries(streams).filter(([stream]) => stream !== 'truth');
  const bytes = tables.reduce(
    (sum, [, path]) => sum + (statSync(path, { throwIfNoEntry: false })?.size ?? 0),
    0,
  );
  const threads = Math.min(jobs, Math.floor(bytes / BYTES_PER_THREAD));
  // A bundler, or running the sources as they are, leaves no script to start a thread with.
  return threads > 1 && existsSync(WORKER_FILE) ? threads : 0;
}

/**
 * `trackPoses` for a recording, with the athletes shared among at most `threads` worker threads. The poses and their
 * order are the same for any number. While the threads are behind, it holds the valve.
 */
export function trackOnThreads(options: TrackOptions, threads: number): OperatorFunction<Sample, Pose> {
  // This also refuses bad options.
  const here = trackPoses(options);
  const { setup, method, solver, rounds, lag = Infinity, rate = DEFAULT_RATE } = options;
  const count = Math.min(threads, setup.athletes.length);
  if (count === 0 && (lag < Infinity || method === 'uwb')) return here;
  const plain = { setup, method, solver, rounds, lag, rate } satisfies Record<keyof TrackOptions, unknown>;
  return routeToLanes(setup.athletes, rate, (output, context) =>
    count === 0 ? packedLanes(plain, output, context) : new ThreadLanes(plain, count, output, context),
  );
}
