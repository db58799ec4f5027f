import { once } from 'node:events';
import { connect } from 'node:net';
import { CONNECT_TIMEOUT } from '../../net/broker.js';
import { urlHost } from '../../net/exposure.js';
import type { Transport } from './connection.js';
import { requireHost, requirePort } from './options.js';

/** A device that is a TCP server. One that is switched off says nothing, so a long silence ends the connection. */
export function tcpTransport(host: string, port: number): Transport {
  requireHost('host', host);
  requirePort('port', port, 1);
  return {
    source: `tcp://${urlHost(host)}:${port}`,
    preposition: 'at',
    async connect({ signal, opened, receive }) {
      const socket = connect({ host, port, timeout: CONNECT_TIMEOUT * 1000, noDelay: true });
      socket.on('timeout', () => socket.destroy(new Error(`it was silent for ${CONNECT_TIMEOUT} s`)));
      socket.on('connect', () => opened((bytes) => socket.write(bytes)));
      socket.on('data', (bytes) => receive(bytes));
      signal.addEventListener('abort', () => socket.destroy());
      await once(socket, 'close');
    },
  };
}
