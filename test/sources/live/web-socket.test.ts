import { once } from 'node:events';
import { describe, expect, it, onTestFinished } from 'vitest';
import { InputError, samplesWebSocket } from 'wheeltrack';
import { WebSocketServer } from 'ws';
import { sender, addressOf } from '../../support/devices/sender.js';
import { SETUP, until, watch } from '../../support/devices/watch.js';

const range = (time_s, more) => ({ time_s, athlete: '4', anchor: 'A1', range_m: 5, ...more });

async function listen(options) {
  const run = watch(samplesWebSocket({ setup: SETUP, port: 0, ...options }));
  return { run, url: await addressOf(run) };
}

describe('a WebSocket source that listens', () => {
  it('binds loopback, and turns away a foreign Origin or Host', async () => {
    const { run, url } = await listen({ origins: ['https://app.example'] });
    expect(url).toMatch(/^ws:\/\/127\.0\.0\.1:\d+\/$/);
    await expect(sender(url, { origin: 'https://other.example' })).rejects.toThrow('403');
    await expect(sender(url, { headers: { host: 'other.example' } })).rejects.toThrow('403');
    await sender(url, { origin: 'https://app.example' });
    expect(run.count('refused')).toBe(2);
  });

  it('asks for its token, and shows it only in the address that it prints', async () => {
    const { run, url } = await listen({ token: 'open sesame' });
    await expect(sender(url.replace(/\?.*/, ''))).rejects.toThrow('401');
    await expect(sender(`${url}x`)).rejects.toThrow('401');
    (await sender(url)).sendJson(range(1));
    await until(() => run.values.length);
    expect(JSON.stringify(await run.stop())).not.toContain('sesame');
  });

  it('cuts off a sender whose message is too long, and keeps the others', async () => {
    const { run, url } = await listen();
    const [greedy, modest] = [await sender(url), await sender(url)];
    greedy.send(' '.repeat(1_000_001));
    await once(greedy, 'close');
    modest.sendJson(range(1));
    await until(() => run.values.length);
    expect(run.count('too-long')).toBe(1);
  });

  it('closes its senders and its port when the run stops', async () => {
    const { run, url } = await listen();
    await Promise.all([once(await sender(url), 'close'), run.stop()]);
    await expect(sender(url)).rejects.toThrow('ECONNREFUSED');
  });

  it('ends the run when its port is taken', async () => {
    const { url } = await listen();
    const second = watch(samplesWebSocket({ setup: SETUP, port: Number(new URL(url).port) }));
    await expect(second.ended).rejects.toThrow(InputError);
  });
});

describe('a WebSocket source that connects', () => {
  it('connects again when the server drops it, and keeps its query to itself', async () => {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    onTestFinished(() => server.close());
    await once(server, 'listening');
    let connections = 0;
    server.on('connection', (socket) => {
      socket.send(JSON.stringify(range(++connections)), () => connections === 1 && socket.close());
    });
    const run = watch(
      samplesWebSocket({ setup: SETUP, url: `ws://127.0.0.1:${server.address().port}/?token=sesame` }),
    );
    await run.more(2);
    expect(run.reports.filter(({ code }) => code === 'disconnected').map(({ kind }) => kind)).toEqual([
      'raised',
      'cleared',
    ]);
    expect(JSON.stringify(run.reports)).not.toContain('sesame');
    await Promise.all([once([...server.clients].at(-1), 'close'), run.stop()]);
  });
});

describe('samples as JSON', () => {
  it('may come as an object, an array or lines, as text or bytes', async () => {
    const { run, url } = await listen({ stamps: 'kept' });
    const socket = await sender(url);
    socket.send(JSON.stringify(range(1, { athlete: 4, range_m: '5.0' }), null, 2));
    socket.sendJson([range(2), range(3)]);
    socket.send(Buffer.from([range(4), range(5)].map((row) => `${JSON.stringify(row)}\r\n`).join('')));
    await run.more(5);
    expect(run.values).toEqual(
      [1, 2, 3, 4, 5].map((time) => ({ kind: 'range', time, athlete: '4', anchor: 'A1', range: 5 })),
    );
    expect(run.count('junk')).toBe(0);
  });

  it('have one clock for each athlete of a sender, or for each device that they name', async () => {
    const { run, url } = await listen({ now: () => 100 });
    (await sender(url)).sendJson([
      range(7),
      range(7.5, { anchor: 'A2' }),
      range(6, { athlete: '7' }),
      range(6.5, { anchor: 'A3', device: 'spare' }),
      range(undefined, { anchor: 'A4' }),
    ]);
    await run.more(5);
    (await sender(url)).sendJson(range(6.5, { athlete: '7', anchor: 'A2' }));
    await run.more(1);
    expect(run.values.map(({ time }) => time)).toEqual([99.5, 100, 100, 100, 100, 100]);
  });

  it('are not poses', async () => {
    const { run, url } = await listen();
    (await sender(url)).sendJson({ time_s: 1, athlete: '4', x_m: 1, y_m: 2, status: 'ranges' });
    await until(() => run.count('junk'));
    expect(run.values).toEqual([]);
  });
});
