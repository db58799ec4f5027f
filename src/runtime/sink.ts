import type { RunContext } from './run-context.js';

/** What a sink is given when it opens. */
export interface SinkContext extends RunContext {
  /** Ends the run with an error that came up outside `write`, such as a broken pipe. */
  readonly fail: (error: unknown) => void;
}

/** An open sink. Either `close` or `abort` is called, once, and nothing after it. */
export interface SinkWriter<T> {
  /** Takes one value. A sink that falls behind holds the context's valve. Throwing ends the run. */
  readonly write: (value: T) => void;
  /** The stream is complete: flush and release everything. */
  readonly close: () => void | Promise<void>;
  /** The run failed or was unsubscribed: release everything, and leave nothing that looks finished. */
  readonly abort: () => void | Promise<void>;
}

/** Where a stream ends. Making one has no effect: each run opens it anew, before any source starts. */
export interface Sink<T> {
  readonly open: (context: SinkContext) => SinkWriter<T> | Promise<SinkWriter<T>>;
}
