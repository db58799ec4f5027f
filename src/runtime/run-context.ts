import { Diagnostics } from './diagnostics.js';
import { Valve } from './valve.js';

/** What all the parts of one run share. It travels upstream with the subscription, so nobody passes it on. */
export interface RunContext {
  readonly diagnostics: Diagnostics;
  readonly valve: Valve;
  /**
   * Calls the listener when the run is asked to end, as by Ctrl-C, or at once if it has been. A source then
   * completes, which flushes everything after it. Returns the function that removes the listener.
   */
  readonly onStop: (listener: () => void) => () => void;
  /** Makes the run fail once everything else has closed in good order. Outside `runPipeline` it throws at once. */
  readonly failAtEnd: (error: Error) => void;
}

let subscribing: RunContext | undefined;
const running: RunContext[] = [];

function throwNow(error: Error): never {
  throw error;
}

/** A context with what is not given made anew. By default it is never stopped. */
export function createContext(parts: Partial<RunContext> = {}): RunContext {
  return {
    diagnostics: parts.diagnostics ?? new Diagnostics(),
    valve: parts.valve ?? new Valve(),
    onStop: parts.onStop ?? (() => () => undefined),
    failAtEnd: parts.failAtEnd ?? throwNow,
  };
}

/**
 * The context of the run that is subscribing. Call it inside an Observable's subscribe function, or in `defer`,
 * and keep the result. A subscription made later, as by `switchMap`, gets the newest run that is still going.
 */
export function currentContext(): RunContext {
  return subscribing ?? running.at(-1) ?? createContext();
}

/** Makes the subscriptions that `subscribe` sets up belong to a context. */
export function withContext<T>(context: RunContext, subscribe: () => T): T {
  const outer = subscribing;
  subscribing = context;
  try {
    return subscribe();
  } finally {
    subscribing = outer;
  }
}

/** Lets late subscriptions find a context for as long as `run` takes. */
export async function whileRunning<T>(context: RunContext, run: () => Promise<T>): Promise<T> {
  running.push(context);
  try {
    return await run();
  } finally {
    running.splice(running.lastIndexOf(context), 1);
  }
}
