import os from 'node:os';
import { exposureOf } from '../net/exposure.js';
import { toPoseRecord } from '../format/pose-record.js';
import { isLocated, type Pose, type PoseStage } from '../model/pose.js';
import { requirePose } from '../model/require-pose.js';
import type { Setup } from '../model/setup.js';
import type { Sink } from '../runtime/sink.js';
import { Channel, SUBPROTOCOLS, serveClient } from './foxglove/protocol.js';
import { chairTransform, chairsScene, courtScene, poseInFrame } from './foxglove/scene.js';
import type { ServerOptions } from './live/exposure.js';
import { reply, startGuardedServer } from '../net/guarded-server.js';
import type { Outbox } from './live/outbox.js';
import { PoseGroups, type Group } from './live/pose-groups.js';

/** Options of `foxgloveSink`. Its usual port is 8765. */
export interface FoxgloveSinkOptions extends ServerOptions {
  /** The court, anchors and athletes to show. */
  readonly setup: Setup;
  /** The poses to show, since Foxglove has one time line. Default: the stage of the first pose. */
  readonly stage?: PoseStage | undefined;
  /** The apps that may connect. Default: `file://` (the desktop apps) and `https://app.foxglove.dev`. */
  readonly origins?: readonly string[] | undefined;
}

const USUAL_PORT = 8765;
const APP_ORIGINS = ['file://', 'https://app.foxglove.dev'];
/** Seconds of data time between repeats of the court, for a client that lost it or cleared its scene. */
const COURT_EVERY = 5;

/** An id as one part of a topic's name. Different ids stay different. */
const topicPart = (id: string): string =>
  id.replace(/[^a-z\d]/gi, (character) => `_${character.charCodeAt(0).toString(16)}_`);

/** Foxglove's schemas cannot say "a number or null", so what is not known is left out. */
const knownFields = (pose: Pose): object =>
  Object.fromEntries(Object.entries(toPoseRecord(pose)).filter(([, value]) => value !== null));

/** The channels, and the function that publishes a group of poses on them. */
function createChannels(setup: Setup): { channels: Channel[]; publish: (poses: Group<Pose>) => void } {
  let now: number | undefined;
  let courtSentAt = -Infinity;
  const court = new Channel('/court', 'foxglove.SceneUpdate', publishCourt);
  const chairs = new Channel('/chairs', 'foxglove.SceneUpdate');
  const transforms = new Channel('/tf', 'foxglove.FrameTransform');
  const athletes = new Map(
    setup.athletes.map(({ id }) => {
      const pose = new Channel(`/athletes/${topicPart(id)}/pose`, 'foxglove.PoseInFrame');
      return [id, { pose, state: new Channel(`/athletes/${topicPart(id)}/state`, 'wheeltrack.Pose') }];
    }),
  );

  /** The court waits for the first pose, since the first message starts the client's time line. */
  function publishCourt(): void {
    const time = now;
    if (time === undefined) return;
    courtSentAt = time;
    court.publish(time, () => courtScene(setup, time));
  }

  function publish(poses: Group<Pose>): void {
    now = poses[0].time;
    if (Math.abs(now - courtSentAt) >= COURT_EVERY) publishCourt();
    // A dead-reckoned position is no place on the court.
    const located = poses.filter(({ status }) => isLocated(status));
    chairs.publish(now, () => chairsScene(setup, located));
    for (const pose of located) {
      transforms.publish(now, () => chairTransform(pose));
      athletes.get(pose.athlete)?.pose.publish(now, () => poseInFrame(pose));
    }
    for (const pose of poses) athletes.get(pose.athlete)?.state.publish(now, () => knownFields(pose));
  }

  const perAthlete = [...athletes.values()].flatMap(({ pose, state }) => [pose, state]);
  return { channels: [court, chairs, transforms, ...perAthlete], publish };
}

/**
 * Serves the court and the chairs to Foxglove and Lichtblick, over the Foxglove WebSocket protocol. Its address
 * is a note in the run's diagnostics, with the code `foxglove-listening`. A slow client loses its oldest
 * messages and never holds up the run.
 *
 * @example
 * return { source: samples.pipe(trackLive({ setup })), sinks: [foxgloveSink({ setup })] };
 */
export function foxgloveSink(options: FoxgloveSinkOptions): Sink<Pose> {
  return {
    async open({ diagnostics, fail }) {
      const exposure = exposureOf({ ...options, origins: options.origins ?? APP_ORIGINS }, os);
      const { channels, publish } = createChannels(options.setup);
      const groups = new PoseGroups({
        athletes: options.setup.athletes.length,
        onGroup: publish,
        onError: fail,
      });
      const clients = new Set<Outbox>();
      const sessionId = crypto.randomUUID();
      let { stage } = options;

      const server = await startGuardedServer({
        exposure,
        port: options.port,
        usualPort: USUAL_PORT,
        diagnostics,
        path: '/',
        protocols: SUBPROTOCOLS,
        onRequest: (_, response) =>
          reply(response, { status: 426, reason: 'Connect with Foxglove or Lichtblick.' }),
        onClient(socket) {
          const client = serveClient(socket, channels, sessionId);
          clients.add(client);
          socket.on('close', () => clients.delete(client));
        },
      });
      const message = `Foxglove: ${exposure.urls('ws', server.port).join(' or ')}`;
      diagnostics.note({ code: 'foxglove-listening', message });

      function close(): Promise<void> {
        groups.flush();
        for (const client of clients) client.close();
        return server.close();
      }

      return {
        write(pose) {
          requirePose(pose);
          stage ??= pose.stage;
          if (pose.stage === stage) groups.add(pose);
        },
        close,
        abort: close,
      };
    },
  };
}
