import { Worker } from 'node:worker_threads';
import type { Pose } from '../../model/pose.js';
import type { Sample } from '../../model/samples.js';
import type { Lanes, LanesOutput } from '../../operators/parts/route-to-lanes.js';
import type { RunContext } from '../../runtime/run-context.js';
import type { TrackOptions } from '../track-poses.js';
import { SamplePacker, unpackPoses } from './packing.js';
import { relay, revived, type Assignment, type Reply, type Request } from './protocol.js';

/** The script of a tracking thread. */
export const WORKER_FILE = new URL('./worker.js', import.meta.url);

/** Samples and poses that make a batch: a few milliseconds of work, against which a message costs nothing. */
const BATCH = 8192;
/** Batches that the threads may be behind before the valve is held: a few megabytes. */
const MAX_BEHIND = 24;

interface Thread {
  readonly worker: Worker;
  readonly packer: SamplePacker;
  /** The lane of its first athlete. */
  readonly first: number;
  readonly replies: Reply[];
}

/** Runs the tracker's lanes on `count` threads, each with a run of neighbouring athletes, and merges their replies. */
export class ThreadLanes implements Lanes<Sample> {
  readonly #options: TrackOptions;
  readonly #output: LanesOutput<Pose>;
  readonly #context: RunContext;
  readonly #threads: Thread[] = [];
  readonly #threadOf: Thread[] = [];
  /** The requests whose replies have not all come. */
  readonly #asked: Request['type'][] = [];
  #load = 0;
  #release: (() => void) | undefined;

  constructor(options: TrackOptions, count: number, output: LanesOutput<Pose>, context: RunContext) {
    this.#options = options;
    this.#output = output;
    this.#context = context;
    const all = options.setup.athletes;
    for (let index = 0; index < count; index++) {
      const first = this.#threadOf.length;
      const athletes = all.slice(first, Math.round(((index + 1) * all.length) / count));
      const thread = { worker: start({ options, athletes }), packer: new SamplePacker(), first, replies: [] };
      thread.worker.on('message', (reply: Reply) => this.#receive(thread, reply));
      thread.worker.on('error', (error) => output.error(revived(error)));
      this.#threads.push(thread);
      this.#threadOf.push(...athletes.map(() => thread));
    }
  }

  send(lane: number, sample: Sample): void {
    const thread = this.#threadOf[lane];
    thread?.packer.add(lane - thread.first, sample);
    if (++this.#load >= 8 * BATCH) this.#sendBatch();
  }

  tick(time: number): void {
    for (const { packer } of this.#threads) packer.tick(time);
    this.#load += this.#threadOf.length;
    if (this.#load >= BATCH) this.#sendBatch();
  }

  complete(): void {
    this.#sendBatch();
    this.#ask({ type: 'share' });
  }

  close(): void {
    this.#release?.();
    for (const { worker } of this.#threads) void worker.removeAllListeners('message').terminate();
  }

  #sendBatch(): void {
    this.#load = 0;
    for (const { worker, packer } of this.#threads) {
      const batch = packer.take();
      worker.postMessage({ type: 'samples', batch } satisfies Request, [batch.numbers.buffer]);
    }
    if (this.#asked.push('samples') >= MAX_BEHIND) this.#release ??= this.#context.valve.hold();
  }

  #ask(request: Request): void {
    this.#asked.push(request.type);
    for (const { worker } of this.#threads) worker.postMessage(request);
  }

  #receive(thread: Thread, reply: Reply): void {
    thread.replies.push(reply);
    if (this.#threads.some(({ replies }) => replies.length === 0)) return;
    const replies = this.#threads.flatMap((each) => each.replies.splice(0, 1));
    const reports = replies.flatMap((each) => each.reports).sort((a, b) => a.tick - b.tick);
    for (const report of reports) relay(report, this.#context.diagnostics);

    const poses = unpackPoses(
      replies.flatMap((each) => each.poses),
      this.#options.setup.athletes,
    );
    const answered = this.#asked.shift();
    if (answered === 'share') {
      this.#ask({ type: 'complete', evidence: replies.flatMap(({ evidence }) => evidence) });
    } else if (answered === 'complete') {
      this.close();
      this.#output.complete(poses, replies.find(({ failure }) => failure)?.failure);
    } else {
      for (const pose of poses) this.#output.next(pose);
      if (this.#asked.length >= MAX_BEHIND) return;
      this.#release?.();
      this.#release = undefined;
    }
  }
}

/** The flags of the process, such as a module to preload or a script to evaluate, are not meant for its threads. */
const start = (workerData: Assignment): Worker => new Worker(WORKER_FILE, { workerData, execArgv: [] });
