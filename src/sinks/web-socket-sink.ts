import type { TruthPoint } from '../format/live-messages.js';
import type { Pose } from '../model/pose.js';
import type { Setup } from '../model/setup.js';
import type { Sink } from '../runtime/sink.js';
import type { ServerOptions } from './live/exposure.js';
import { LiveFeed } from './live/live-feed.js';
import { startViewerServer, toFrame } from './live/viewer-server.js';

/** Options of `webSocketSink`. Its usual port is 8080. */
export interface WebSocketSinkOptions extends ServerOptions {
  /** The court, anchors and athletes to show. */
  readonly setup: Setup;
}

/**
 * Serves the viewer at `/` and streams poses as JSON at `/poses`, with health and totals once a second. Its
 * address is a note in the run's diagnostics, with the code `viewer-listening`. A slow client loses its oldest
 * messages and never holds up the run. Values of stage `truth` are shown beside the poses.
 *
 * @example
 * return { source: samples.pipe(trackLive({ setup })), sinks: [webSocketSink({ setup, port: 8080 })] };
 */
export function webSocketSink(options: WebSocketSinkOptions): Sink<Pose | TruthPoint> {
  return {
    async open(context) {
      const server = await startViewerServer({ ...options, diagnostics: context.diagnostics });
      const feed = new LiveFeed(options.setup, context, (message) => server.broadcast(toFrame(message)));
      // By the clock, since health matters most when no data are coming.
      const timer = setInterval(() => feed.report(), 1000);

      function abort(): Promise<void> {
        clearInterval(timer);
        return server.close();
      }

      return {
        write: (value) => feed.write(value),
        close() {
          feed.finish();
          return abort();
        },
        abort,
      };
    },
  };
}
