import { once } from 'node:events';
import { request } from 'node:http';
import { createServer } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { createContext } from '../../src/runtime/run-context.js';

/** Milliseconds after which a wait counts as a hang. */
export const PATIENCE = 200_000;

/** Polls until a value meets its expectation, for as long as a loaded machine may need. */
export const eventually = (read) => expect.poll(read, { timeout: PATIENCE, interval: 25 });

export const SETUP = {
  name: 'Practice',
  court: 'basketball',
  anchors: [
    { id: 'A1', x: -2, y: -2, z: 2.5 },
    { id: 'A2', x: 30, y: 17, z: 2.5 },
  ],
  athletes: [
    { id: '4', team: 'home', chair: { wheelRadius: 0.3, trackWidth: 0.8, camberDeg: 18 } },
    { id: '5', team: 'away' },
  ],
};

/** A live pose of athlete 4, who drives along the court at 2 m/s. */
export function poseAt(time, fields = {}) {
  const motion = { x: 2 * time, y: 5, heading: 0, speed: 2, sdX: 0.1, sdY: 0.2 };
  return { time, athlete: '4', stage: 'live', status: 'ranges+wheels', ...motion, ...fields };
}

/** Opens a serving sink until the test ends. `url` is the address that it announced; `stop` is Ctrl-C. */
export async function openSink(sink) {
  const [stoppers, notes] = [[], []];
  const context = createContext({ onStop: (listener) => stoppers.push(listener) });
  context.diagnostics.listen(({ message }) => notes.push(message));
  const writer = await sink.open({ ...context, fail: (error) => expect.unreachable(String(error)) });
  onTestFinished(() => writer.abort());
  const url = /\w+:\/\/\S+/.exec(notes[0])[0];
  const stop = () => stoppers.forEach((listener) => listener());
  return { ...writer, ...context, url, port: Number(new URL(url).port), notes, stop };
}

/** Connects to a WebSocket, or to a viewer's stream. Text is parsed as JSON; binary messages stay as they are. */
export async function connect(url, { protocols, ...options } = {}) {
  const socket = new WebSocket(url.replace(/^http(.*)\/(\?.*)?$/, 'ws$1/poses$2'), protocols, options);
  const messages = [];
  socket.on('message', (data, binary) => messages.push(binary ? data : JSON.parse(data)));
  const closed = new Promise((resolve) => socket.on('close', resolve));
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  const all = (type, stage) => messages.filter((m) => m.type === type && (!stage || m.stage === stage));
  const last = (type, stage) => all(type, stage).at(-1);
  return { socket, messages, closed, all, last, send: (message) => socket.send(JSON.stringify(message)) };
}

/** An HTTP request to a port on loopback, with its path sent exactly as given. */
export async function httpRequest(port, path, options = {}) {
  const [response] = await once(request({ host: '127.0.0.1', port, path, ...options }).end(), 'response');
  return {
    status: response.statusCode,
    headers: response.headers,
    body: (await response.toArray()).join(''),
  };
}

/** A port on loopback that is in use until the test ends. */
export async function busyPort() {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return server.address().port;
}
