import type { WebSocket } from 'ws';
import { codeOf } from '../../../model/errors.js';
import { MAX_MESSAGE } from '../messages.js';
import type { Reporter } from '../reporter.js';

/** Seconds that the other end gets to answer a ping. A phone that walks out of range never says goodbye. */
const HEARTBEAT = 10;

/** Reads a socket until it closes or stops answering. */
export function readSocket(socket: WebSocket, report: Reporter, receive: (payload: Buffer) => void): void {
  let alive = true;
  const heartbeat = setInterval(() => {
    if (!alive) socket.terminate();
    else if (socket.readyState === socket.OPEN) socket.ping();
    alive = false;
  }, HEARTBEAT * 1000);
  socket.on('close', () => clearInterval(heartbeat));
  socket.on('pong', () => (alive = true));
  socket.on('message', (payload: Buffer) => {
    alive = true;
    receive(payload);
  });
  socket.on('error', (error) => {
    if (codeOf(error) === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH') {
      report.dropSent('too-long', `a message of more than ${MAX_MESSAGE} bytes, which closed its connection`);
    } else if (codeOf(error)?.startsWith('WS_ERR')) report.junk(error.message);
  });
}
