import os from 'node:os';
import { isLoopback } from '../../net/access.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { exposureOf, type Exposure } from '../../net/exposure.js';
import type { HelloMessage, LiveMessage } from '../../format/live-messages.js';
import type { Setup } from '../../model/setup.js';
import type { ServerOptions } from './exposure.js';
import { parseClientMessage, startGuardedServer } from '../../net/guarded-server.js';
import { Outbox } from './outbox.js';
import { serveViewerFiles } from './viewer-files.js';

/** A message that has been serialised, once for all clients. */
export interface Frame {
  /** A newer frame of one topic takes the place of an older one. */
  readonly topic: string;
  readonly json: string;
}

/** Options of `startViewerServer`. */
export interface ViewerServerOptions extends ServerOptions {
  readonly setup: Setup;
  readonly diagnostics: Diagnostics;
  readonly onJoin?: () => void;
  readonly onMessage?: (message: Readonly<Record<string, unknown>>) => void;
}

/** The viewer's page and its stream. */
export interface ViewerServer {
  /** Sends a frame to every client. One that joins later starts with the newest frame of each topic. */
  readonly broadcast: (frame: Frame) => void;
  readonly close: () => Promise<void>;
}

const USUAL_PORT = 8080;

/** Serialises a message. */
export function toFrame(message: LiveMessage): Frame {
  return { topic: message.type === 'poses' ? message.stage : message.type, json: JSON.stringify(message) };
}

function helloOf({ name, court, anchors, athletes }: Setup): HelloMessage {
  return {
    type: 'hello',
    version: 1,
    name: name ?? null,
    court: court ?? null,
    anchors: anchors.map(({ id, x, y, z }) => ({ id, x, y, z })),
    athletes: athletes.map((athlete) => ({
      id: athlete.id,
      name: athlete.name ?? null,
      team: athlete.team ?? null,
    })),
  };
}

/** Tells the user where the viewer is: on the network, with a QR code for the tablet. */
export async function announcementOf(exposure: Exposure, port: number): Promise<string> {
  const [url = '', ...others] = exposure.urls('http', port);
  const lines = [`Viewer: ${url}`, ...others.map((other) => `    or: ${other}`)];
  if (isLoopback(exposure.host)) return lines.join('\n');
  const { renderUnicodeCompact } = await import('uqr');
  const advice = 'Scan this with the tablet. Anyone on the network who has the address can watch.';
  return [...lines, advice, renderUnicodeCompact(url, { border: 2 })].join('\n');
}

/** Serves the viewer at `/` and its stream at `/poses`, and announces the address as a note. */
export async function startViewerServer(options: ViewerServerOptions): Promise<ViewerServer> {
  const { setup, port, diagnostics, onJoin, onMessage } = options;
  const exposure = exposureOf(options, os);
  const clients = new Set<Outbox>();
  const newest = new Map<string, Buffer>();

  function broadcast({ topic, json }: Frame): void {
    const bytes = Buffer.from(json);
    newest.set(topic, bytes);
    for (const client of clients) client.send(bytes);
  }

  broadcast(toFrame(helloOf(setup)));
  const server = await startGuardedServer({
    exposure,
    port,
    usualPort: USUAL_PORT,
    diagnostics,
    path: '/poses',
    onRequest: await serveViewerFiles(exposure),
    onClient(socket) {
      const client = new Outbox(socket, 'text');
      for (const bytes of newest.values()) client.send(bytes);
      clients.add(client);
      socket.on('close', () => clients.delete(client));
      socket.on('message', (data) => onMessage?.(parseClientMessage(data)));
      onJoin?.();
    },
  });
  diagnostics.note({ code: 'viewer-listening', message: await announcementOf(exposure, server.port) });

  return {
    broadcast,
    close() {
      for (const client of clients) client.close();
      clients.clear();
      return server.close();
    },
  };
}
