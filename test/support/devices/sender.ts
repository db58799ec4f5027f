import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { until } from './watch.js';

/** The address that a watched run's listening source printed. */
export const addressOf = async (run) =>
  /ws:\S+/.exec((await until(() => run.report('listening'))).message)[0];

/** An open WebSocket, as a phone would have. It is closed when the test ends. */
export async function sender(url, options) {
  const socket = new WebSocket(url, options);
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  socket.on('error', () => undefined);
  return Object.assign(socket, { sendJson: (value) => socket.send(JSON.stringify(value)) });
}
