import { InputError } from '../model/errors.js';
import { REPLAY_SPEEDS, type TruthPoint } from '../format/live-messages.js';
import type { Pose } from '../model/pose.js';
import type { Setup } from '../model/setup.js';
import type { Sink, SinkContext, SinkWriter } from '../runtime/sink.js';
import { LiveFeed } from './live/live-feed.js';
import { startViewerServer, toFrame } from './live/viewer-server.js';
import type { WebSocketSinkOptions } from './web-socket-sink.js';
import { Player, type TimedFrame } from './replay/replay-controller.js';
import { Tape } from './replay/replay-buffer.js';

/** Options of `replaySink`. Its usual port is 8080. */
export interface ReplaySinkOptions extends WebSocketSinkOptions {
  /** Seconds of data per second on the clock, from 0.01 to 1000. Default 1. */
  readonly speed?: number | undefined;
}

/** Bytes of compressed messages past which the rest is left out: many hours of ten athletes. */
const MAX_TAPE = 2 ** 30;
const TOO_LONG = {
  code: 'replay-too-long',
  message: 'The replay holds 1 GB and ends there. Split the recording to see the rest.',
};
/** Seconds past the last pose from which truth is left out, so that a hole stays a hole. */
const TRUTH_LEAD = 1;

const WAITING = {
  code: 'replay-waiting',
  message: 'The replay starts when the first browser or program connects, and stays open at its end.',
};

const NO_POSES = 'There is nothing to replay: the data gave no position. `wheeltrack track` tells why.';

/** Puts on the tape what `webSocketSink` would have sent, with health and totals each second of data time. */
function recordTo(
  tape: Tape<TimedFrame>,
  setup: Setup,
  context: SinkContext,
): Omit<SinkWriter<Pose | TruthPoint>, 'abort'> {
  let [now, reportedAt] = [-Infinity, -Infinity];
  const feed = new LiveFeed(setup, context, (message) => {
    if (message.type === 'poses') now = Math.max(now, message.time_s);
    if (now > -Infinity) tape.add({ ...toFrame(message), time: now });
    if (message.type !== 'poses' || now - reportedAt < 1) return;
    reportedAt = now;
    feed.report();
  });
  return {
    write(value) {
      if (value.stage === 'truth' && value.time > now + TRUTH_LEAD) return;
      if (tape.bytes < MAX_TAPE) feed.write(value);
      else context.diagnostics.warn(TOO_LONG);
    },
    close() {
      feed.finish();
      tape.finish();
    },
  };
}

/**
 * Serves the same viewer and stream as `webSocketSink`, with pause, seek and speed. It takes poses as fast as
 * they come and keeps them compressed in memory, so a seek tracks nothing again. It starts to play when the
 * first client connects, and closes only when the run is stopped, so that one can seek back from the end.
 *
 * @example
 * return { source: recordingSource({ recording }).pipe(trackLive({ setup })), sinks: [replaySink({ setup })] };
 */
export function replaySink({ speed = 1, ...options }: ReplaySinkOptions): Sink<Pose | TruthPoint> {
  const { min, max } = REPLAY_SPEEDS;
  if (!(speed >= min && speed <= max))
    throw new InputError(`speed must be from ${min} to ${max}, not ${speed}.`);
  return {
    async open(context) {
      const tape = new Tape<TimedFrame>();
      const recorder = recordTo(tape, options.setup, context);
      const player = new Player({
        tape,
        speed,
        send: (frame) => server.broadcast(frame),
        fail: context.fail,
      });
      let [started, stopped] = [false, false];
      const server = await startViewerServer({
        ...options,
        diagnostics: context.diagnostics,
        onMessage: (command) => player.obey(command),
        onJoin() {
          if (!started) player.obey({ type: 'play' });
          started = true;
        },
      });
      context.diagnostics.note(WAITING);
      const heartbeat = setInterval(() => player.report(), 1000);
      const stop = new Promise((resolve) => context.onStop(() => resolve((stopped = true))));

      function abort(): Promise<void> {
        clearInterval(heartbeat);
        player.stop();
        return server.close();
      }

      async function close(): Promise<void> {
        await recorder.close();
        if (tape.length === 0 && !stopped) throw new InputError(NO_POSES);
        await stop;
      }

      return { write: recorder.write, close: () => close().finally(abort), abort };
    },
  };
}
