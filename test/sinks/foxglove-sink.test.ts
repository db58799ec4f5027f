import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { foxgloveSink } from '../../src/sinks/foxglove-sink.js';
import { SETUP, connect, eventually, openSink, poseAt } from '../support/live.js';

const protocols = ['foxglove.sdk.v1'];
const serve = (options) => openSink(foxgloveSink({ setup: SETUP, port: 0, ...options }));

/** A client that subscribes to the topics, or to all, with ids from 700 on. */
async function subscribe(url, topics) {
  const client = await connect(url, { protocols });
  await eventually(() => client.messages.length).toBe(2);
  const channels = client.messages[1].channels.filter(({ topic }) => topics?.includes(topic) ?? true);
  const tell = async (message) => {
    client.send(message);
    client.socket.ping();
    await once(client.socket, 'pong');
  };
  await tell({
    op: 'subscribe',
    subscriptions: channels.map(({ id }, i) => ({ id: 700 + i, channelId: id })),
  });
  const received = () =>
    client.messages.slice(2).map((bytes) => ({
      ...channels[bytes.readUInt32LE(1) - 700],
      opcode: bytes[0],
      time: bytes.readBigUInt64LE(5),
      data: JSON.parse(bytes.subarray(13)),
    }));
  return {
    ...client,
    channels,
    tell,
    received,
    on: (name) => received().filter(({ topic }) => topic === name),
  };
}

/** The paths at which a value and its JSON Schema differ. */
function misfits(value, { type, properties, items }, path = '') {
  if (type === 'array')
    return Array.isArray(value) ? value.flatMap((item) => misfits(item, items, path)) : [path];
  if (type !== 'object') return typeof value === type.replace('integer', 'number') ? [] : [path];
  const names = new Set([...Object.keys(properties), ...Object.keys(value ?? {})]);
  return [...names].flatMap((name) =>
    misfits(value?.[name], properties[name] ?? { type: '' }, `${path}.${name}`),
  );
}

describe('foxgloveSink', () => {
  it.each(['foxglove.sdk.v1', 'foxglove.websocket.v1'])('greets a client of %s', async (name) => {
    const client = await connect((await serve()).url, { protocols: ['other', name] });
    expect(client.socket.protocol).toBe(name);
    await eventually(() => client.messages.map(({ op }) => op)).toEqual(['serverInfo', 'advertise']);
  });

  it('lets in the apps, and refuses other origins, other protocols and a missing token', async () => {
    const { url } = await serve({ token: 'secret' });
    for (const origin of ['file://', 'https://app.foxglove.dev']) await connect(url, { protocols, origin });
    await expect(connect(url, { protocols, origin: 'https://other.example' })).rejects.toThrow('403');
    await expect(connect(url.split('?')[0], { protocols })).rejects.toThrow('401');
    await expect(connect(url)).rejects.toThrow('400');
  });

  it("sends a pose under the client's own subscription id, with nanoseconds and a quaternion", async () => {
    const sink = await serve();
    const client = await subscribe(sink.url, ['/athletes/4/pose']);
    sink.write(poseAt(1_700_000_000.15, { x: 4, heading: Math.PI / 3 }));
    const pose = {
      position: { x: 4, y: 5, z: 0 },
      orientation: { z: expect.closeTo(0.5), w: expect.closeTo(0.866) },
    };
    const data = { timestamp: { sec: 1_700_000_000, nsec: 150_000_000 }, frame_id: 'court', pose };
    await eventually(client.received).toMatchObject([{ opcode: 1, time: 1_700_000_000_150_000_000n, data }]);
  });

  it('sends on every channel what its schema describes', async () => {
    const sink = await serve();
    const client = await subscribe(sink.url);
    for (const athlete of ['4', '5'])
      sink.write(poseAt(1, { athlete, yawRate: 0, sdHeading: 1, correlation: 0 }));
    await eventually(() => new Set(client.received().map(({ topic }) => topic)).size).toBe(7);
    expect(client.received().flatMap(({ data, schema }) => misfits(data, JSON.parse(schema)))).toEqual([]);
    const chairs = client.on('/chairs')[0].data.entities;
    expect(chairs.map(({ texts }) => texts[0].text)).toEqual(['No. 4', 'No. 5']);
    expect(chairs[0].cubes[0].color).not.toEqual(chairs[1].cubes[0].color);
  });

  it('leaves out of the state what is not known, and keeps a dead-reckoned chair off the court', async () => {
    const sink = await serve();
    const client = await subscribe(sink.url, ['/athletes/4/state', '/athletes/4/pose', '/chairs', '/tf']);
    sink.write(poseAt(1, { heading: undefined, status: 'dead-reckoned' }));
    await sink.close();
    await client.closed;
    expect(client.received()).toMatchObject([
      { topic: '/chairs', data: { entities: [] } },
      { data: { status: 'dead-reckoned' } },
    ]);
    expect(Object.values(client.received()[1].data)).not.toContain(null);
  });

  it('gives the clients of one run the same session id, and those of another run another', async () => {
    const [first, second] = [await serve(), await serve()];
    const clients = await Promise.all([first, first, second].map(({ url }) => subscribe(url, [])));
    const [a, b, c] = clients.map(({ messages }) => messages[0].sessionId);
    expect([typeof a, a === b, a === c]).toEqual(['string', true, false]);
  });

  it('gives a late subscriber the court at once, at the current time', async () => {
    const sink = await serve();
    sink.write(poseAt(60));
    const [{ time, data }] = (await subscribe(sink.url, ['/court'])).received();
    expect(time).toBe(60_000_000_000n);
    expect(data.entities[0].lines[0].points).toContainEqual({ x: 28, y: 15, z: 0 });
  });

  it.each([
    [undefined, [2, 3]],
    ['smoothed', [1, 2]],
  ])('keeps to one stage when told %s, so that time never goes back', async (stage, times) => {
    const sink = await serve({ stage });
    const client = await subscribe(sink.url, ['/athletes/4/state']);
    for (const time of [2, 3]) [poseAt(time), poseAt(time - 1, { stage: 'smoothed' })].forEach(sink.write);
    await sink.close();
    await client.closed;
    expect(client.received().map(({ data }) => data.time_s)).toEqual(times);
  });

  it('stops a channel that is unsubscribed, ignores junk, and survives time before zero', async () => {
    const sink = await serve();
    const client = await subscribe(sink.url, ['/chairs', '/tf']);
    await client.tell({ op: 'unsubscribe', subscriptionIds: [700] });
    await client.tell({
      op: 'subscribe',
      subscriptions: [null, 3, { id: -1, channelId: 1 }, { id: 1, channelId: 99 }],
    });
    await client.tell({ op: 'unsubscribe', subscriptionIds: 701 });
    sink.write(poseAt(-5));
    await sink.close();
    await client.closed;
    expect(client.received()).toMatchObject([
      { topic: '/tf', time: 0n, data: { child_frame_id: 'chair/4' } },
    ]);
  });

  it('gives athletes with awkward ids topics of their own', async () => {
    const { url } = await serve({ setup: { ...SETUP, athletes: [{ id: 'a/b' }, { id: 'a b' }] } });
    const topics = (await subscribe(url)).channels.map(({ topic }) => topic);
    expect(topics.filter((topic) => topic.endsWith('pose'))).toEqual([
      '/athletes/a_2f_b/pose',
      '/athletes/a_20_b/pose',
    ]);
  });
});
