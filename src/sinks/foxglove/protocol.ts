/** The server's side of the Foxglove WebSocket protocol, for JSON channels. */
import type { WebSocket } from 'ws';
import { parseClientMessage } from '../../net/guarded-server.js';
import { Outbox } from '../live/outbox.js';
import { stampOf } from './scene.js';
import { SCHEMAS, type SchemaName } from './schemas.js';

/** The current name, and the older one. */
export const SUBPROTOCOLS = ['foxglove.sdk.v1', 'foxglove.websocket.v1'];

const MESSAGE_DATA = 1;
/** Opcode, subscription id and time. */
const HEADER_BYTES = 1 + 4 + 8;

const listOf = (value: unknown): readonly unknown[] => (Array.isArray(value) ? value : []);
const isUint32 = (value: unknown): value is number => typeof value === 'number' && value >>> 0 === value;

/** A topic and who subscribes to it. */
export class Channel {
  /** Each client's own id for its subscription. */
  readonly subscribers = new Map<Outbox, number>();

  constructor(
    readonly topic: string,
    readonly schemaName: SchemaName,
    readonly onSubscribe?: () => void,
  ) {}

  /** Builds and serialises the message once, and only if someone subscribes. */
  publish(time: number, build: () => object): void {
    if (this.subscribers.size === 0) return;
    const payload = Buffer.from(JSON.stringify(build()));
    const { sec, nsec } = stampOf(time);
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeUInt8(MESSAGE_DATA);
    header.writeBigUInt64LE(BigInt.asUintN(64, BigInt(sec) * 1_000_000_000n + BigInt(nsec)), 5);
    for (const [client, subscription] of this.subscribers) {
      header.writeUInt32LE(subscription, 1);
      client.send(Buffer.concat([header, payload]));
    }
  }
}

/**
 * Greets a client, advertises the channels and follows its subscriptions. A channel's id is its place, from 1.
 * The session's id tells a client whether it has reconnected, or must clear what an earlier run showed.
 */
export function serveClient(socket: WebSocket, channels: readonly Channel[], sessionId: string): Outbox {
  const client = new Outbox(socket, 'binary');
  const advertised = channels.map(({ topic, schemaName }, index) => ({
    id: index + 1,
    topic,
    encoding: 'json',
    schemaName,
    schemaEncoding: 'jsonschema',
    schema: JSON.stringify(SCHEMAS[schemaName]),
  }));
  socket.send(JSON.stringify({ op: 'serverInfo', name: 'wheeltrack', capabilities: [], sessionId }));
  socket.send(JSON.stringify({ op: 'advertise', channels: advertised }));

  function subscribe(request: unknown): void {
    const { id, channelId }: Record<string, unknown> = { ...(request as object) };
    const channel = isUint32(channelId) ? channels[channelId - 1] : undefined;
    if (!channel || !isUint32(id) || channel.subscribers.has(client)) return;
    channel.subscribers.set(client, id);
    channel.onSubscribe?.();
  }

  socket.on('message', (data) => {
    const { op, subscriptions, subscriptionIds } = parseClientMessage(data);
    if (op === 'subscribe') listOf(subscriptions).forEach(subscribe);
    if (op !== 'unsubscribe') return;
    const ended = new Set(listOf(subscriptionIds));
    for (const { subscribers } of channels)
      if (ended.has(subscribers.get(client))) subscribers.delete(client);
  });
  socket.on('close', () => channels.forEach(({ subscribers }) => subscribers.delete(client)));
  return client;
}
