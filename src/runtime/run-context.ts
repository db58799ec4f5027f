import { AsyncLocalStorage } from 'node:async_hooks';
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

const storage = new AsyncLocalStorage<RunContext>();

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
 * and keep the result. It follows timers, promises and I/O, so a later subscription, as by `concat`, finds it too.
 * Outside any run it is a new one.
 */
export function currentContext(): RunContext {
  return storage.getStore() ?? createContext();
}

/** Makes all that `action` starts, now or later, belong to a context. */
export function withContext<T>(context: RunContext, action: () => T): T {
  return storage.run(context, action);
}
