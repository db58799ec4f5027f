import type { TruthPoint } from '../format/live-messages.js';
import type { Pose } from '../model/pose.js';
import type { Setup } from '../model/setup.js';
import type { Sink } from '../runtime/sink.js';
import type { ServerOptions } from './live/exposure.js';
import { liveWriter } from './live/live-writer.js';
import { startViewerServer } from './live/viewer-server.js';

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
      const outlet = await startViewerServer({ ...options, diagnostics: context.diagnostics });
      return liveWriter({ setup: options.setup, outlet }, context);
    },
  };
}
