import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ximu3Tcp, ximu3Udp } from 'wheeltrack';
import { ximu3Message } from '../../support/devices/messages.js';
import {
  SETUP,
  capturePath,
  expectSamePlayback,
  sixAxes,
  until,
  watch,
} from '../../support/devices/watch.js';

const PLACE = { setup: SETUP, athlete: '4', sensor: 'frame' };
const message = (i, mode = 'binary') => ximu3Message(mode, 20_000 * i, [1, -2, i]);
const sample = (i) => sixAxes([1, -2, i, -0.02 * 9.80665, 0.31 * 9.80665, 0.95 * 9.80665]);
const behind = (channel, bytes) => Buffer.concat([Buffer.of(0x5e, channel), bytes]);

async function tcpSensor(options) {
  const sockets = [];
  const server = createServer((socket) => sockets.push(socket.on('error', () => undefined))).listen(
    0,
    '127.0.0.1',
  );
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const run = watch(ximu3Tcp({ ...PLACE, host: '127.0.0.1', port: server.address().port, ...options }));
  return { run, connection: (i) => until(() => sockets[i]) };
}

async function udpSensor(address = '127.0.0.1') {
  const socket = createSocket('udp4').bind(0, address);
  onTestFinished(() => void socket.close());
  await once(socket, 'listening');
  return socket;
}

const portOf = async (run) =>
  Number(/127\.0\.0\.1:(\d+)/.exec((await until(() => run.report('listening'))).message)[1]);

describe('ximu3Tcp', () => {
  it('gives six axes, connects again, and never joins a cut message to the next', async () => {
    const capture = capturePath();
    const { run, connection } = await tcpSensor({ capture });
    (await connection(0)).end(Buffer.concat([message(1), message(2, 'ascii'), message(3).subarray(0, 20)]));
    (await connection(1)).write(message(4));
    await until(() => run.values.length === 3);
    await expectSamePlayback(run, capture);
    expect(run.values).toMatchObject([1, 2, 4].map(sample));
    expect(['junk', 'disconnected'].map(run.count)).toEqual([1, 1]);
  });

  it('passes over the newer messages, and keeps the sensors behind a multiplexer apart', async () => {
    const { run, connection } = await tcpSensor({ channels: { 0x41: { athlete: '4', sensor: 'left' } } });
    const newer = Buffer.from('Y,1000,1.0000\nC,1000,01:02:03:04\nO,1000,1.0000\n');
    (await connection(0)).write(
      Buffer.concat([newer, behind(0x41, message(5)), behind(0x42, message(6)), message(7)]),
    );
    await until(() => run.values.length === 2);
    expect(run.values).toMatchObject([
      { sensor: 'left', ...sample(5) },
      { sensor: 'frame', ...sample(7) },
    ]);
    expect(['junk', 'unknown-sensor'].map(run.count)).toEqual([0, 1]);
  });
});

describe('ximu3Udp', () => {
  it('listens on loopback, and refuses a port that is taken', async () => {
    const run = watch(ximu3Udp({ ...PLACE, port: 0 }));
    const port = await portOf(run);
    (await udpSensor()).send(Buffer.concat([message(1), message(2)]), port, '127.0.0.1');
    await until(() => run.values.length === 2);
    expect(run.values).toMatchObject([1, 2].map(sample));
    await expect(watch(ximu3Udp({ ...PLACE, port })).ended).rejects.toThrow(`Port ${port} is in use`);
  });

  // Only Linux has a second loopback address without being set up for it.
  it.runIf(process.platform === 'linux')('pings its device, and ignores other senders', async () => {
    const [sensor, stranger, capture] = [await udpSensor(), await udpSensor('127.0.0.2'), capturePath()];
    const run = watch(
      ximu3Udp({ ...PLACE, port: 0, device: '127.0.0.1', devicePort: sensor.address().port, capture }),
    );
    const [ping, { port }] = await once(sensor, 'message');
    expect(JSON.parse(ping)).toEqual({ ping: null });
    stranger.send(message(1), port, '127.0.0.1');
    sensor.send(message(2), port, '127.0.0.1');
    await until(() => run.values.length && run.count('other-sender'));
    await expectSamePlayback(run, capture);
    expect(run.values).toMatchObject([sample(2)]);
  });
});
