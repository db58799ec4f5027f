import type { Emitter, Connection, ConnectionEvent, Protocol, Reader, Session } from './connection.js';

/** Turns the events of a source's connections into values, in the same way live and from a capture. */
export class Decoder<T> {
  readonly #reader: Reader;
  #session: Session | undefined;
  #arrival = 0;

  constructor(protocol: Protocol<T>, output: Omit<Emitter<T>, 'arrival'>) {
    this.#reader = protocol.start({ ...output, arrival: () => this.#arrival });
  }

  /** A broker's first messages can come before the connection is known to stand. */
  get #current(): Session {
    return (this.#session ??= this.#reader.session());
  }

  take(event: ConnectionEvent): void {
    if (event.event === 'in') {
      if (!event.joined) this.flush();
      this.#arrival = event.time;
      this.#current.receive(event.bytes, event.channel);
    } else if (event.event === 'out') this.#current.sent?.(event.bytes);
    else if (event.event === 'lost') {
      this.#session?.lost?.();
      this.#session = undefined;
    }
  }

  /** Lets the protocol talk to the device. */
  async drive(connection: Connection): Promise<void> {
    await this.#current.drive?.(connection);
  }

  /** Emits what is held. */
  flush(): void {
    this.#reader.flush?.();
  }
}
