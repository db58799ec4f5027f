import type { HelloMessage, LiveMessage } from '../../format/live-messages.js';
import type { Setup } from '../../model/setup.js';
import { Outbox, type OutboxSocket } from './outbox.js';

/** A message that has been serialised, once for all clients. */
export interface Frame {
  /** A newer frame of one topic takes the place of an older one. */
  readonly topic: string;
  readonly json: string;
}

/** Where a stream's frames go. */
export interface Outlet {
  readonly broadcast: (frame: Frame) => void;
  readonly close: () => void | Promise<void>;
}

/** Serialises a message. */
export function toFrame(message: LiveMessage): Frame {
  return { topic: message.type === 'poses' ? message.stage : message.type, json: JSON.stringify(message) };
}

/** The first message of a stream. */
export function helloOf({ name, court, anchors, athletes }: Setup): HelloMessage {
  return {
    type: 'hello',
    version: 1,
    name: name ?? null,
    court: court ?? null,
    anchors: anchors.map(({ id, x, y, z }) => ({ id, x, y, z })),
    athletes: athletes.map((athlete) => ({
      id: athlete.id,
      name: athlete.name ?? null,
      team: athlete.team ?? null,
    })),
  };
}

/** The clients of one stream. One that joins later starts with the newest frame of each topic. */
export class Audience {
  readonly #clients = new Set<Outbox>();
  readonly #newest = new Map<string, Buffer>();

  /** A `hello` starts the stream anew. */
  broadcast({ topic, json }: Frame): void {
    const bytes = Buffer.from(json);
    if (topic === 'hello') this.#newest.clear();
    this.#newest.set(topic, bytes);
    for (const client of this.#clients) client.send(bytes);
  }

  join(socket: OutboxSocket & { readonly on: (event: 'close', listener: () => void) => unknown }): void {
    const client = new Outbox(socket, 'text');
    for (const bytes of this.#newest.values()) client.send(bytes);
    this.#clients.add(client);
    socket.on('close', () => this.#clients.delete(client));
  }

  /** Says goodbye to every client. */
  dismiss(): void {
    for (const client of this.#clients) client.close();
    this.#clients.clear();
  }
}
