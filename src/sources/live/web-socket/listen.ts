import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';
import { isLoopback, refusalOf } from '../../../model/access.js';
import { InputError, messageOf } from '../../../model/errors.js';
import { MAX_MESSAGE, type Transport } from '../messages.js';
import { requireText } from '../options.js';
import { readSocket } from './read-socket.js';

/** A port on which wheeltrack waits for senders, such as phones. */
export interface WebSocketListenOptions {
  /** 0 takes any free port. The address is printed. */
  readonly port: number;
  /** Default `127.0.0.1`, this machine alone. `0.0.0.0` opens it to the network. */
  readonly host?: string;
  /** The secret that a sender adds as `?token=`. Default: none on loopback, and otherwise a random one. */
  readonly token?: string;
  /** Web pages that may send, such as `https://example.org`. Default: none. */
  readonly origins?: readonly string[];
  readonly url?: undefined;
}

/** Connections at one time: several for each athlete on a tournament's courts. */
const MAX_SENDERS = 200;

/** The addresses under which senders can reach a server that is bound to `host`. */
function addressesOf(host: string): string[] {
  if (host !== '0.0.0.0' && host !== '::') return [host];
  const own = Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);
  const usable = own.filter(({ family, internal }) => family === 'IPv4' && !internal);
  return [...usable.map(({ address }) => address), '127.0.0.1'];
}

const urlOf = (host: string, port: number): string =>
  `ws://${host.includes(':') ? `[${host}]` : host}:${port}`;

/** Binds the server and returns its port. */
async function bind(server: Server, host: string, port: number): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (cause) {
    const message = `Cannot listen on ${urlOf(host, port)} (${messageOf(cause)}). Give another port or host.`;
    throw new InputError(message, { cause });
  }
}

/** Messages from the clients of our own server, which turns away what the viewer's server would. */
export function listening({
  port,
  host = '127.0.0.1',
  token: given,
  origins,
}: WebSocketListenOptions): Transport {
  if (!Number.isInteger(port) || port < 0 || port > 65_535) {
    throw new InputError(`Give either url, to connect, or a port from 0 to 65535 to listen on, not ${port}.`);
  }
  requireText('host', host, '0.0.0.0');
  if (given !== undefined) requireText('token', given, 'a-long-secret');
  const token = given ?? (isLoopback(host) ? undefined : randomBytes(16).toString('base64url'));
  const query = token === undefined ? '' : `?token=${encodeURIComponent(token)}`;

  const connect: Transport['connect'] = (receive, report) => async (attempt) => {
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
        const hosts = [...addressesOf(host), hostname(), `${hostname()}.local`];
        const refusal = refusalOf(req, { token, hosts, origins });
        if (refusal) report.warn({ code: 'refused', message: `A sender was turned away. ${refusal.reason}` });
        answer(!refusal, refusal?.status, refusal?.reason);
      },
    });
    let connections = 0;
    sockets.on('connection', (socket, request) => {
      const channel = `${request.url?.replace(/\?.*/, '') ?? ''}#${++connections}`;
      readSocket(socket, report, (payload) => receive(payload, channel));
    });
    const urls = addressesOf(host).map((address) => `${urlOf(address, bound)}/${query}`);
    report.note({ code: 'listening', message: `Senders can connect to ${urls.join(' or ')}` });
    attempt.opened();
    try {
      await once(sockets, 'close', { signal: attempt.signal });
    } finally {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    }
  };
  const hint = 'Check that the sender is on and uses the address that was printed at the start.';
  return { source: urlOf(host, port), hint, connect };
}
