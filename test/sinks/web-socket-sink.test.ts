import { once } from 'node:events';
import os from 'node:os';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { InputError } from '../../src/model/errors.js';
import { exposureOf } from '../../src/net/exposure.js';
import { startGuardedServer } from '../../src/net/guarded-server.js';
import { webSocketSink } from '../../src/sinks/web-socket-sink.js';
import { SETUP, busyPort, connect, eventually, httpRequest, openSink, poseAt } from '../support/live.js';

const serve = (options) => openSink(webSocketSink({ setup: SETUP, port: 0, ...options }));

describe('the stream', () => {
  it('says hello with the court, the anchors and the athletes, on loopback', async () => {
    const { url } = await serve();
    const client = await connect(url);
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    await eventually(() => client.messages[0]).toEqual({
      type: 'hello',
      version: 1,
      name: 'Practice',
      court: 'basketball',
      anchors: SETUP.anchors,
      athletes: [
        { id: '4', name: null, team: 'home' },
        { id: '5', name: null, team: 'away' },
      ],
    });
  });

  it("sends a pose with the pose file's names, without waiting for the next", async () => {
    const sink = await serve();
    const client = await connect(sink.url);
    sink.write(poseAt(12.35, { heading: Math.PI / 2 }));
    const pose = { time_s: 12.35, athlete: '4', x_m: 24.7, y_m: 5, heading_deg: 90, sd_heading_deg: null };
    await eventually(() => client.last('poses')).toMatchObject({
      stage: 'live',
      time_s: 12.35,
      poses: [pose],
    });
  });

  it('makes one message of each time and stage, and sends all before it closes', async () => {
    const sink = await serve();
    const client = await connect(sink.url);
    for (const time of [1, 2]) {
      for (const athlete of ['4', '5']) {
        sink.write(poseAt(time, { athlete }));
        sink.write(poseAt(time - 1, { athlete, stage: 'smoothed' }));
      }
    }
    await sink.close();
    expect(await client.closed).toBe(1001);
    expect(client.all('poses').map((m) => `${m.stage} ${m.time_s} x${m.poses.length}`)).toEqual([
      'live 1 x2',
      'smoothed 0 x2',
      'live 2 x2',
      'smoothed 1 x2',
    ]);
  });

  it('serialises once for all clients', async () => {
    const sink = await serve();
    const clients = await Promise.all([1, 2, 3].map(() => connect(sink.url)));
    const stringify = vi.spyOn(JSON, 'stringify');
    onTestFinished(() => stringify.mockRestore());
    sink.write(poseAt(1));
    await eventually(() => clients.map((client) => client.all('poses').length)).toEqual([1, 1, 1]);
    expect(stringify.mock.calls.filter(([value]) => value?.type === 'poses')).toHaveLength(1);
  });

  it('gives a late client the newest poses, and totals from the smoothed ones since the start', async () => {
    const sink = await serve();
    for (let step = 0; step <= 200; step++) {
      sink.write(poseAt(step / 20 + 1, { speed: 9 }));
      sink.write(poseAt(step / 20, { stage: 'smoothed' }));
    }
    const client = await connect(sink.url);
    await eventually(() => client.last('totals')?.athletes).toEqual([
      { id: '4', distance_m: 20, max_speed_m_s: 2 },
    ]);
    expect(client.all('poses').map(({ time_s }) => time_s)).toEqual([11, 10]);
  });

  it('tells of a trouble and of its end while no data flow', async () => {
    const sink = await serve();
    const client = await connect(sink.url);
    const trouble = { code: 'port-lost', athlete: '4', message: 'The port is unplugged.' };
    sink.diagnostics.raise(trouble);
    await eventually(() => client.last('health')?.troubles).toEqual([trouble]);
    sink.diagnostics.clear(trouble);
    await eventually(() => client.last('health').troubles).toEqual([]);
  });

  it('drops old messages for a client that does not read, and none for the others', async () => {
    const sink = await serve();
    const [stalled, healthy] = [await connect(sink.url), await connect(sink.url)];
    stalled.socket.pause();
    // 30 MB, which is more than the system buffers.
    const [steps, athlete] = [300, 'x'.repeat(100_000)];
    for (let step = 1; step <= steps; step++) {
      sink.write(poseAt(step, { athlete }));
      while (healthy.last('poses')?.time_s !== step) await once(healthy.socket, 'message');
    }
    expect(sink.valve.open).toBe(true);
    stalled.socket.resume();
    await eventually(() => stalled.last('poses')?.time_s).toBe(steps);
    expect(healthy.all('poses')).toHaveLength(steps);
    expect(stalled.all('poses').length).toBeLessThan(steps * 0.75);
  });

  it('closes although a client never answers', async () => {
    const sink = await serve();
    (await connect(sink.url)).socket.pause();
    await sink.close();
    expect((await serve({ port: sink.port })).port).toBe(sink.port);
  });

  it('ignores junk, answers pings and hangs up on an oversized message', async () => {
    const sink = await serve();
    const [rude, other] = [await connect(sink.url), await connect(sink.url)];
    for (const junk of ['', '{', 'null', '[]', Buffer.from([255, 0])]) other.socket.send(junk);
    other.socket.ping('hi');
    expect(String(await once(other.socket, 'pong'))).toBe('hi');
    rude.socket.send('x'.repeat(100_000));
    expect(await rude.closed).toBe(1009);
    sink.write(poseAt(1));
    await eventually(() => other.all('poses')).toHaveLength(1);
  });
});

describe('access', () => {
  it('refuses a foreign Origin or Host, and says so', async () => {
    const { url, port, notes } = await serve();
    const headers = { host: `other.example:${port}` };
    await expect(connect(url, { origin: 'https://other.example' })).rejects.toThrow('403');
    await expect(connect(url, { headers })).rejects.toThrow('403');
    expect((await httpRequest(port, '/', { headers })).status).toBe(403);
    expect(notes[1]).toContain('"https://other.example" was refused');
  });

  it('needs the token for the page and the stream, and announces the address with it', async () => {
    const { url, port } = await serve({ token: 'a secret' });
    await connect(url);
    await expect(connect(url.split('?')[0])).rejects.toThrow('401');
    expect((await httpRequest(port, '/')).status).toBe(401);
    expect((await httpRequest(port, '/?token=a%20secret')).status).toBe(200);
  });

  it('serves the page under a strict policy', async () => {
    const { status, headers, body } = await httpRequest((await serve()).port, '/');
    expect([status, headers['content-type']]).toEqual([200, 'text/html; charset=utf-8']);
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(body).toContain('<title>wheeltrack</title>');
  });

  it('serves nothing but its own files', async () => {
    const { port } = await serve();
    for (const path of ['/../index.js', '/%2e%2e/index.js', '//', '/%', '/constructor']) {
      expect((await httpRequest(port, path)).status).toBe(404);
    }
    expect((await httpRequest(port, '/', { method: 'POST' })).status).toBe(405);
    await expect(connect(`ws://127.0.0.1:${port}/other`)).rejects.toThrow('404');
  });
});

describe('the port', () => {
  it('is an InputError when it is in use or impossible', async () => {
    const port = await busyPort();
    await expect(serve({ port })).rejects.toThrow(InputError);
    await expect(serve({ port })).rejects.toThrow(`Port ${port} is in use`);
    await expect(serve({ port: 70_000 })).rejects.toThrow('from 0 to 65535, not 70000');
  });

  it('moves to a free one when none was asked for and the usual one is busy', async () => {
    const usualPort = await busyPort();
    const onRequest = (_, response) => response.end('here');
    const server = await startGuardedServer({ exposure: exposureOf({}, os), usualPort, onRequest });
    onTestFinished(server.close);
    expect(server.port).not.toBe(usualPort);
    expect((await httpRequest(server.port, '/')).body).toBe('here');
  });
});
