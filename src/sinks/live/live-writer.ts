import type { Trouble, TruthPoint } from '../../format/live-messages.js';
import type { Pose } from '../../model/pose.js';
import type { Setup } from '../../model/setup.js';
import type { SinkContext, SinkWriter } from '../../runtime/sink.js';
import { toFrame, type Outlet } from './audience.js';
import { LiveFeed } from './live-feed.js';

/** Options of `liveWriter`. */
export interface LiveWriterOptions {
  readonly setup: Setup;
  readonly outlet: Outlet;
  /** What is wrong outside this run. Default: nothing. */
  readonly otherTroubles?: () => readonly Trouble[];
}

/** Sends poses to an outlet as they come, with health and totals once a second. */
export function liveWriter(
  { setup, outlet, otherTroubles }: LiveWriterOptions,
  context: SinkContext,
): SinkWriter<Pose | TruthPoint> {
  const feed = new LiveFeed(setup, context, (message) => outlet.broadcast(toFrame(message)));
  // By the clock, since health matters most when no data are coming.
  const timer = setInterval(() => feed.report(otherTroubles?.()), 1000);

  async function abort(): Promise<void> {
    clearInterval(timer);
    await outlet.close();
  }

  return {
    write: (value) => feed.write(value),
    close() {
      feed.finish();
      return abort();
    },
    abort,
  };
}
