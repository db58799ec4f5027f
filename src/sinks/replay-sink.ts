import { InputError } from '../model/errors.js';
import { REPLAY_SPEEDS, type TruthPoint } from '../format/live-messages.js';
import type { Pose } from '../model/pose.js';
import type { Setup } from '../model/setup.js';
import type { Sink, SinkContext, SinkWriter } from '../runtime/sink.js';
import { LiveFeed } from './live/live-feed.js';
import { toFrame, type Frame, type Outlet } from './live/audience.js';
import { startViewerServer, type ClientListeners } from './live/viewer-server.js';
import type { WebSocketSinkOptions } from './web-socket-sink.js';
import { ReplayController, type TimedFrame } from './replay/replay-controller.js';
import { ReplayBuffer } from './replay/replay-buffer.js';

/** Options of `replaySink`. Its usual port is 8080. */
export interface ReplaySinkOptions extends WebSocketSinkOptions {
  /** Seconds of data per second on the clock, from 0.01 to 1000. Default 1. */
  readonly speed?: number | undefined;
}

/** Bytes of compressed messages past which the rest is left out: many hours of ten athletes. */
const MAX_BUFFER = 2 ** 30;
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

/** Puts in the buffer what `webSocketSink` would have sent, with health and totals each second of data time. */
function recordTo(
  buffer: ReplayBuffer<TimedFrame>,
  setup: Setup,
  context: SinkContext,
): Omit<SinkWriter<Pose | TruthPoint>, 'abort'> {
  let [now, reportedAt] = [-Infinity, -Infinity];
  const feed = new LiveFeed(setup, context, (message) => {
    if (message.type === 'poses') now = Math.max(now, message.time_s);
    if (now > -Infinity) buffer.add({ ...toFrame(message), time: now });
    if (message.type !== 'poses' || now - reportedAt < 1) return;
    reportedAt = now;
    feed.report();
  });
  return {
    write(value) {
      if (value.stage === 'truth' && value.time > now + TRUTH_LEAD) return;
      if (buffer.bytes < MAX_BUFFER) feed.write(value);
      else context.diagnostics.warn(TOO_LONG);
    },
    close() {
      feed.finish();
      buffer.finish();
    },
  };
}

/** Keeps poses as they come, and plays them to an outlet as its clients command, until the run is stopped. */
export async function replayWriter(
  { setup, speed = 1 }: Pick<ReplaySinkOptions, 'setup' | 'speed'>,
  openOutlet: (listeners: Required<ClientListeners>) => Outlet | Promise<Outlet>,
  context: SinkContext,
): Promise<SinkWriter<Pose | TruthPoint>> {
  const buffer = new ReplayBuffer<TimedFrame>();
  const recorder = recordTo(buffer, setup, context);
  const send = (frame: Frame): void => outlet.broadcast(frame);
  const controller = new ReplayController({ buffer, speed, send, fail: context.fail });
  let [started, stopped] = [false, false];
  const outlet = await openOutlet({
    onMessage: (command) => controller.obey(command),
    onJoin() {
      if (!started) controller.obey({ type: 'play' });
      started = true;
    },
  });
  context.diagnostics.note(WAITING);
  const heartbeat = setInterval(() => controller.report(), 1000);
  const stop = new Promise((resolve) => context.onStop(() => resolve((stopped = true))));

  async function abort(): Promise<void> {
    clearInterval(heartbeat);
    controller.stop();
    await outlet.close();
  }

  async function close(): Promise<void> {
    await recorder.close();
    if (buffer.length === 0 && !stopped) throw new InputError(NO_POSES);
    await stop;
  }

  return { write: recorder.write, close: () => close().finally(abort), abort };
}

/**
 * Serves the same viewer and stream as `webSocketSink`, with pause, seek and speed. It takes poses as fast as
 * they come and keeps them compressed in memory, so a seek tracks nothing again. It starts to play when the
 * first client connects, and closes only when the run is stopped, so that one can seek back from the end.
 *
 * @example
 * return { source: recordingSource({ recording }).pipe(trackLive({ setup })), sinks: [replaySink({ setup })] };
 */
export function replaySink(options: ReplaySinkOptions): Sink<Pose | TruthPoint> {
  const [{ speed = 1 }, { min, max }] = [options, REPLAY_SPEEDS];
  if (!(speed >= min && speed <= max))
    throw new InputError(`speed must be from ${min} to ${max}, not ${speed}.`);
  return {
    open(context) {
      const { diagnostics } = context;
      return replayWriter(options, (on) => startViewerServer({ ...options, ...on, diagnostics }), context);
    },
  };
}
