import os from 'node:os';
import { isLoopback } from '../../net/access.js';
import { exposureOf, type Exposure } from '../../net/exposure.js';
import { parseClientMessage, startGuardedServer } from '../../net/guarded-server.js';
import type { Setup } from '../../model/setup.js';
import type { Diagnostics } from '../../runtime/diagnostics.js';
import { Audience, helloOf, toFrame, type Outlet } from './audience.js';
import type { ServerOptions } from './exposure.js';
import { serveViewerFiles } from './viewer-files.js';

/** What a stream hears from its clients. */
export interface ClientListeners {
  readonly onJoin?: () => void;
  readonly onMessage?: (message: Readonly<Record<string, unknown>>) => void;
}

/** Options of `startViewerServer`. */
export interface ViewerServerOptions extends ServerOptions, ClientListeners {
  readonly setup: Setup;
  readonly diagnostics: Diagnostics;
}

export const VIEWER_PORT = 8080;

/** Tells the user where a page is: on the network, with a QR code for the tablet. */
export async function announcementOf(
  exposure: Exposure,
  port: number,
  { title, allows } = { title: 'Viewer', allows: 'watch' },
): Promise<string> {
  const [url = '', ...others] = exposure.urls('http', port);
  const lines = [`${title}: ${url}`, ...others.map((other) => `${'or'.padStart(title.length)}: ${other}`)];
  if (isLoopback(exposure.host)) return lines.join('\n');
  const { renderUnicodeCompact } = await import('uqr');
  const advice = `Scan this with the tablet. Anyone on the network who has the address can ${allows}.`;
  return [...lines, advice, renderUnicodeCompact(url, { border: 2 })].join('\n');
}

/** Serves the viewer at `/` and its stream at `/poses`, and announces the address as a note. */
export async function startViewerServer(options: ViewerServerOptions): Promise<Outlet> {
  const { setup, port, diagnostics, onJoin, onMessage } = options;
  const exposure = exposureOf(options, os);
  const audience = new Audience();
  audience.broadcast(toFrame(helloOf(setup)));
  const server = await startGuardedServer({
    exposure,
    port,
    usualPort: VIEWER_PORT,
    diagnostics,
    path: '/poses',
    onRequest: await serveViewerFiles(exposure),
    onClient(socket) {
      audience.join(socket);
      socket.on('message', (data) => onMessage?.(parseClientMessage(data)));
      onJoin?.();
    },
  });
  diagnostics.note({ code: 'viewer-listening', message: await announcementOf(exposure, server.port) });

  return {
    broadcast: (frame) => audience.broadcast(frame),
    close() {
      audience.dismiss();
      return server.close();
    },
  };
}
