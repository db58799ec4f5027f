import { once } from 'node:events';
import {
  STATUS_CODES,
  createServer,
  type IncomingMessage,
  type Server,
  type ServerResponse,
} from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import { refusalOf, type Refusal } from './access.js';
import type { Diagnostics } from '../runtime/diagnostics.js';
import { codeOf } from '../model/errors.js';
import { listenError, type Exposure } from './exposure.js';
import { quote } from '../model/quote.js';

/** What a server serves. */
export interface Service {
  readonly exposure: Exposure;
  /** Why a WebSocket client may not connect. Default: by the exposure's policy. */
  readonly refusalOf?: (request: IncomingMessage) => Refusal | undefined;
  readonly port: number | undefined;
  /** Tried first when no port is given. */
  readonly usualPort: number;
  readonly diagnostics: Diagnostics;
  /** Where WebSocket clients connect. */
  readonly path: string;
  /** Where there are some, a client must offer one. The first is preferred. */
  readonly protocols?: readonly string[];
  readonly onClient: (socket: WebSocket, request: IncomingMessage) => void;
  /** Answers plain HTTP, and applies the access policy itself. */
  readonly onRequest: (request: IncomingMessage, response: ServerResponse) => void;
}

/** A server that is listening. */
export interface GuardedServer {
  readonly port: number;
  /** Stops listening. Clients that have not left after a second are cut off. */
  readonly close: () => Promise<void>;
}

interface Rejection {
  readonly status: number;
  readonly reason: string;
}

/** Bytes in a message from a client. A Foxglove subscription to every channel is the largest. */
const MAX_CLIENT_MESSAGE = 64 * 1024;
const MAX_CLIENTS = 500;
const CLOSING_MILLISECONDS = 1000;
/** Idle time before the system checks that a client is still there. */
const KEEP_ALIVE_MILLISECONDS = 30_000;

/** The path of a request, without its query. */
export const pathOf = ({ url = '' }: IncomingMessage): string => url.replace(/\?.*/, '');

/** Answers a request with one line of plain text. */
export function reply(response: ServerResponse, { status, reason }: Rejection): void {
  const headers = { 'content-type': 'text/plain; charset=utf-8', 'x-content-type-options': 'nosniff' };
  response.writeHead(status, headers).end(`${reason}\n`);
}

function hangUp(socket: Duplex, { status, reason }: Rejection): void {
  const answer = `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}\r\nConnection: close\r\n\r\n${reason}\n`;
  socket.on('error', () => undefined).end(answer, () => socket.destroy());
}

/** The JSON object that a client sent, or an empty one if it sent anything else. */
export function parseClientMessage(data: unknown): Readonly<Record<string, unknown>> {
  try {
    return { ...(JSON.parse(String(data)) as object) };
  } catch {
    return {};
  }
}

async function listen(server: Server, { exposure: { host }, port, usualPort }: Service): Promise<void> {
  async function tryPort(number: number): Promise<void> {
    try {
      await once(server.listen(number, host), 'listening');
    } catch (cause) {
      if (port === undefined && number !== 0 && codeOf(cause) === 'EADDRINUSE') return tryPort(0);
      throw listenError(cause, host, number);
    }
  }
  await tryPort(port ?? usualPort);
}

/** Starts an HTTP server whose WebSocket clients must pass the access policy. */
export async function startGuardedServer(service: Service): Promise<GuardedServer> {
  const { exposure, diagnostics, path, protocols } = service;
  const { WebSocketServer } = await import('ws');
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: MAX_CLIENT_MESSAGE,
    autoPong: false,
    handleProtocols: (offered) => protocols?.find((name) => offered.has(name)) ?? false,
  });

  function rejectionOf(request: IncomingMessage): Rejection | undefined {
    const refusal = service.refusalOf ? service.refusalOf(request) : refusalOf(request, exposure.policy());
    if (refusal) {
      const from = request.headers.origin === undefined ? '' : ` from ${quote(request.headers.origin)}`;
      diagnostics.warn({ code: 'client-refused', message: `A client${from} was refused. ${refusal.reason}` });
      return refusal;
    }
    if (pathOf(request) !== path) return { status: 404, reason: `The stream is at ${path}.` };
    const offered = request.headers['sec-websocket-protocol']?.split(/\s*,\s*/) ?? [];
    if (protocols && !protocols.some((name) => offered.includes(name))) {
      return { status: 400, reason: `Offer the subprotocol ${protocols.join(' or ')}.` };
    }
    return sockets.clients.size < MAX_CLIENTS ? undefined : { status: 503, reason: 'Too many clients.' };
  }

  function admit(client: WebSocket, request: IncomingMessage): void {
    // A client that breaks the protocol is closed by `ws`, and is no concern of the run.
    client.on('error', () => undefined);
    // Answers must not pile up for a client that pings and never reads.
    let answering = false;
    client.on('ping', (data) => {
      if (answering && client.bufferedAmount > 0) return;
      answering = true;
      client.pong(data, false, () => (answering = false));
    });
    service.onClient(client, request);
  }

  function upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const rejection = rejectionOf(request);
    if (rejection) hangUp(socket, rejection);
    else sockets.handleUpgrade(request, socket, head, admit);
  }

  const keepAlive = { keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MILLISECONDS };
  // An upload over slow Wi-Fi takes longer than the usual five minutes.
  const server = createServer({ ...keepAlive, requestTimeout: 3_600_000 }, service.onRequest).on(
    'upgrade',
    upgrade,
  );
  server.maxConnections = 2 * MAX_CLIENTS;
  await listen(server, service);
  server.on('error', (error) => {
    diagnostics.warn({ code: 'client-failed', message: `A client could not connect: ${error.message}` });
  });

  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      const timer = setTimeout(
        () => sockets.clients.forEach((client) => client.terminate()),
        CLOSING_MILLISECONDS,
      );
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
      clearTimeout(timer);
    },
  };
}
