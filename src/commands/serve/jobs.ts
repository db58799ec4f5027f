/** Long work runs in other processes, at a low priority, so that it can neither stall nor crash the live court. */
import { fork, type ChildProcess } from 'node:child_process';
import { constants, setPriority } from 'node:os';
import { fileURLToPath } from 'node:url';
import type { WebSocket } from 'ws';
import type { JobState } from '../../format/club-messages.js';
import { messageOf } from '../../model/errors.js';
import { parseClientMessage } from '../../net/guarded-server.js';
import { Audience, helloOf, toFrame, type Frame } from '../../sinks/live/audience.js';
import type { Task, WorkerMessage } from './tasks.js';

/** This module lies equally deep in src/ and in dist/, so the built worker is found from both. */
const WORKER = fileURLToPath(new URL('../../../dist/commands/serve/worker.js', import.meta.url));

/** How many run at once. Further jobs wait, and further replays are refused. */
const MAX = { jobs: 2, replays: 4 };

const DIED = 'The work stopped without a result. The computer may be short of memory.';

/** Starts a task. The listener hears its end exactly once, and nothing after the returned `stop`. */
function startWorker(
  task: Task,
  listener: (message: WorkerMessage) => void,
): { child: ChildProcess; stop: () => void } {
  const errors = process.env.WHEELTRACK_DEBUG ? 'inherit' : 'ignore';
  const child = fork(WORKER, { execArgv: [], stdio: ['ignore', 'ignore', errors, 'ipc'] });
  let over = false;
  function hear(message: WorkerMessage): void {
    if (over) return;
    over = 'stage' in message && message.stage !== 'running';
    listener(message);
  }
  const died = (): void => hear({ stage: 'failed', message: DIED });
  child.on('message', hear).on('error', died).on('close', died);
  child.on('spawn', () => {
    try {
      if (child.pid !== undefined) setPriority(child.pid, constants.priority.PRIORITY_BELOW_NORMAL);
    } catch {
      // This process has a lower priority already, which the worker inherits.
    }
    child.send(task);
  });
  function stop(): void {
    over = true;
    child.kill();
  }
  return { child, stop };
}

interface Job {
  readonly task: Task;
  state: JobState;
  stop?: () => void;
}

const isActive = (job: Job | undefined): boolean =>
  job?.state.stage === 'waiting' || job?.state.stage === 'running';

export class Jobs {
  readonly #jobs = new Map<string, Job>();
  readonly #replays = new Set<() => void>();

  get states(): Record<string, JobState> {
    return Object.fromEntries([...this.#jobs].map(([id, { state }]) => [id, state]));
  }

  /** Does nothing while the job with this id is still at work. */
  start(id: string, task: Task): void {
    if (isActive(this.#jobs.get(id))) return;
    this.#jobs.delete(id);
    this.#jobs.set(id, { task, state: { stage: 'waiting', progress: null } });
    this.#startWaiting();
  }

  /** Stops a job, or forgets its result. */
  dismiss(id: string): void {
    this.#jobs.get(id)?.stop?.();
    this.#jobs.delete(id);
    this.#startWaiting();
  }

  /** Plays a recording to one client, for as long as it stays. What `folderOf` throws is told to the client. */
  replay(socket: WebSocket, folderOf: () => string): void {
    const audience = new Audience();
    let hello: Frame | undefined = toFrame(helloOf({ anchors: [], athletes: [] }));
    let reminder: NodeJS.Timeout | undefined;
    function fail(message: string): void {
      const frame = toFrame({ type: 'failure', message });
      for (const each of hello ? [hello, frame] : [frame]) audience.broadcast(each);
      // A page takes silence for a lost connection, and would start the replay again.
      reminder = setInterval(() => audience.broadcast(frame), 1000);
    }
    function hear(message: WorkerMessage): void {
      if ('topic' in message) {
        hello = undefined;
        audience.broadcast(message);
      } else if (message.stage === 'failed') fail(message.message);
    }
    audience.join(socket);
    socket.on('close', () => clearInterval(reminder));
    try {
      if (this.#replays.size >= MAX.replays)
        throw new Error(`Only ${MAX.replays} replays can be open at once. Close one.`);
      const { child, stop } = startWorker({ kind: 'replay', folder: folderOf() }, hear);
      this.#replays.add(stop);
      socket.on('message', (data) => child.connected && child.send(parseClientMessage(data)));
      socket.on('close', stop).on('close', () => this.#replays.delete(stop));
    } catch (error) {
      fail(messageOf(error));
    }
  }

  close(): void {
    for (const { stop } of this.#jobs.values()) stop?.();
    for (const stop of this.#replays) stop();
    this.#jobs.clear();
  }

  #startWaiting(): void {
    const jobs = [...this.#jobs.values()];
    const free = MAX.jobs - jobs.filter(({ state }) => state.stage === 'running').length;
    for (const job of jobs.filter(({ state }) => state.stage === 'waiting').slice(0, free)) {
      job.state = { stage: 'running', progress: null };
      job.stop = startWorker(job.task, (message) => {
        if ('stage' in message) job.state = message;
        this.#startWaiting();
      }).stop;
    }
  }
}
