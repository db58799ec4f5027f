import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import os from 'node:os';
import { refusalOf } from '../../../net/access.js';
import { InputError } from '../../../model/errors.js';
import { exposureOf, listenError, urlHost, type ExposureOptions } from '../../../net/exposure.js';
import type { Transport } from '../connection.js';
import { MAX_MESSAGE } from '../messages.js';
import { readSocket } from './read-socket.js';

/** A port on which wheeltrack waits for senders, such as phones. */
export interface WebSocketListenOptions extends ExposureOptions {
  /** 0 takes any free port. The address is printed. */
  readonly port: number;
  readonly url?: undefined;
}

/** Connections at one time: several for each athlete on a tournament's courts. */
const MAX_SENDERS = 200;

/** Binds the server and returns its port. */
async function bind(server: Server, host: string, port: number): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (cause) {
    throw listenError(cause, host, port);
  }
}

/** Messages from the clients of our own server, which turns away what the viewer's server would. */
export function listening({ port, ...options }: WebSocketListenOptions): Transport {
  if (!Number.isInteger(port) || port < 0 || port > 65_535) {
    throw new InputError(`Give either url, to connect, or a port from 0 to 65535 to listen on, not ${port}.`);
  }
  const { host, policy, urls } = exposureOf(options, os);

  const connect: Transport['connect'] = async ({ signal, report, opened, receive }) => {
    const { WebSocketServer } = await import('ws');
    const server = createServer((_, response) => response.writeHead(426).end('Connect with a WebSocket.\n'));
    server.maxConnections = MAX_SENDERS;
    const bound = await bind(server, host, port);
    const sockets = new WebSocketServer({
      server,
      maxPayload: MAX_MESSAGE,
      verifyClient(
        { req }: { req: IncomingMessage },
        answer: (pass: boolean, status?: number, text?: string) => void,
      ) {
        const refusal = refusalOf(req, policy());
        if (refusal) report.warn({ code: 'refused', message: `A sender was turned away. ${refusal.reason}` });
        answer(!refusal, refusal?.status, refusal?.reason);
      },
    });
    let connections = 0;
    sockets.on('connection', (socket, request) => {
      const channel = `${request.url?.replace(/\?.*/, '') ?? ''}#${++connections}`;
      readSocket(socket, report, (payload) => receive(payload, channel));
    });
    report.note({ code: 'listening', message: `Senders can connect to ${urls('ws', bound).join(' or ')}` });
    opened();
    try {
      await once(sockets, 'close', { signal });
    } finally {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    }
  };
  const hint = 'Check that the sender is on and uses the address that was printed at the start.';
  const secrets = [policy().token ?? []].flat();
  return { source: `ws://${urlHost(host)}:${port}`, preposition: 'at', hint, secrets, connect };
}
