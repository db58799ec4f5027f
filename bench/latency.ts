import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { defer, ignoreElements, concat, tap, type MonoTypeOperatorFunction } from 'rxjs';
import { quantile } from '../src/math/statistics.js';
import { Diagnostics } from '../src/runtime/diagnostics.js';
import { DEFAULT_RATE, gridIndex } from '../src/model/grid.js';
import type { Pose } from '../src/model/pose.js';
import type { Sample } from '../src/model/samples.js';
import { mergeByTime } from '../src/operators/merge-by-time.js';
import { pace } from '../src/operators/pace.js';
import { writeTo } from '../src/operators/write-to.js';
import { runPipeline } from '../src/pipelines/run-pipeline.js';
import { trackLive } from '../src/pipelines/track-poses.js';
import { webSocketSink } from '../src/sinks/web-socket-sink.js';
import { simulateMatch } from '../src/sources/simulator/index.js';

/** Milliseconds. */
export interface Delays {
  readonly median: number;
  readonly p99: number;
  readonly max: number;
}

/** Delays from the moment when the sample that completes a grid step leaves the reorder window. */
export interface Latency {
  /** Until that step's live poses have been written to the socket of every client. */
  readonly sent: Delays;
  /** Until a client in another process has them. */
  readonly received: Delays;
  /** Live messages measured, and the share of them that reached the clients. */
  readonly messages: number;
  readonly delivered: number;
}

const ATHLETES = 10;

/** Milliseconds on a clock that all processes share. */
const now = (): number => Number(process.hrtime.bigint()) / 1e6;
const stepOf = (time: number): number => gridIndex(time, DEFAULT_RATE);

function summarise(delays: readonly number[]): Delays {
  return { median: quantile(delays, 0.5), p99: quantile(delays, 0.99), max: quantile(delays, 1) };
}

/** A grid step is complete with the first sample after its time. */
function noteCompleted(times: Map<number, number>): MonoTypeOperatorFunction<Sample> {
  return tap(({ time }) => {
    if (!times.has(stepOf(time) - 1)) times.set(stepOf(time) - 1, now());
  });
}

/** The sink sends a complete step as it takes the last pose, and any other in a microtask ahead of this one. */
function noteSent(times: Map<number, number>): MonoTypeOperatorFunction<Pose> {
  const counts = new Map<number, number>();
  return tap(({ stage, time }) => {
    if (stage !== 'live') return;
    const step = stepOf(time);
    const count = (counts.get(step) ?? 0) + 1;
    counts.set(step, count);
    if (count === ATHLETES) times.set(step, now());
    if (count === 1) queueMicrotask(() => times.set(step, times.get(step) ?? now()));
  });
}

/** Plays ten simulated athletes in real time, from a cold start, through the live tracker to 50 clients. */
export async function measureLatency({ seconds = 60, clients = 50 } = {}): Promise<Latency> {
  const { setup, samples } = simulateMatch({ athletes: ATHLETES, seconds });
  const [completed, sent] = [new Map<number, number>(), new Map<number, number>()];
  const diagnostics = new Diagnostics();
  let url = '';
  diagnostics.listen(({ code, message }) => {
    if (code === 'viewer-listening') url = `ws:${/\/\/\S+/.exec(message)![0]}poses`;
  });

  let report: Promise<unknown[]> | undefined;
  async function connectClients(): Promise<void> {
    const child = fork(join(import.meta.dirname, 'latency-clients.js'), [url, String(clients)], {
      execArgv: [],
    });
    await once(child, 'message');
    report = once(child, 'message');
  }

  const source = concat(
    defer(connectClients).pipe(ignoreElements()),
    mergeByTime([samples.pipe(pace())]),
  ).pipe(
    noteCompleted(completed),
    trackLive({ setup }),
    writeTo([webSocketSink({ setup, port: 0 })]),
    noteSent(sent),
  );
  await runPipeline(() => ({ source, sinks: [] }), { diagnostics });
  const [arrivals] = (await report) as [{ time: number; at: number }[]];

  // The last steps leave the window together at the end, and not as a live run has them.
  const delayOf = (step: number, at: number): number[] =>
    step < stepOf(seconds - 0.5) ? [at - completed.get(step)!] : [];
  const untilSent = [...sent].flatMap(([step, at]) => delayOf(step, at));
  const untilReceived = arrivals.flatMap(({ time, at }) => delayOf(stepOf(time), at));
  return {
    sent: summarise(untilSent),
    received: summarise(untilReceived),
    messages: untilSent.length,
    delivered: untilReceived.length / (clients * untilSent.length),
  };
}
