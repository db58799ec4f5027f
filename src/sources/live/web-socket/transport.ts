import { once } from 'node:events';
import { CONNECT_TIMEOUT, printableUrl, secretsOf } from '../../../net/broker.js';
import { InputError } from '../../../model/errors.js';
import type { Transport } from '../connection.js';
import { MAX_MESSAGE } from '../messages.js';
import { listening, type WebSocketListenOptions } from './listen.js';
import { readSocket } from './read-socket.js';

/** A server that wheeltrack connects to. */
export interface WebSocketClientOptions {
  /** Such as `ws://192.168.1.30:8000/gyros`. Its password and query are never printed. */
  readonly url: string;
  readonly port?: undefined;
}

/** Give either `url` or `port`. */
export type WebSocketOptions = WebSocketClientOptions | WebSocketListenOptions;

function connecting({ url }: WebSocketClientOptions): Transport {
  return {
    source: printableUrl(url, ['ws', 'wss']),
    preposition: 'at',
    secrets: secretsOf({ url }),
    hint: 'The server answers, so check that it is sending.',
    async connect({ signal, report, opened, receive }) {
      const { WebSocket } = await import('ws');
      if (signal.aborted) return;
      const socket = new WebSocket(url, {
        maxPayload: MAX_MESSAGE,
        handshakeTimeout: CONNECT_TIMEOUT * 1000,
      });
      const channel = new URL(url).pathname;
      readSocket(socket, report, (payload) => receive(payload, channel));
      socket.on('open', () => opened());
      signal.addEventListener('abort', () => socket.terminate());
      await once(socket, 'close');
    },
  };
}

/** Messages from a WebSocket server, or from the clients of our own. */
export function webSocketTransport(options: WebSocketOptions): Transport {
  if (options.url === undefined) return listening(options);
  if (Number.isFinite(options.port)) throw new InputError('Give either url, to connect, or port, to listen.');
  return connecting(options);
}
