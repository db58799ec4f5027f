/** The part of a WebSocket that an outbox uses. */
export interface OutboxSocket {
  readonly bufferedAmount: number;
  readonly send: (data: Uint8Array, options: { binary: boolean }, done: () => void) => void;
  readonly close: (code: number) => void;
}

/** Bytes that the system has not yet taken, from which a client counts as slow. */
const SLOW = 16 * 1024;
/** Bytes kept for a slow client: a few seconds of ten athletes. They are shared between clients. */
const MAX_BACKLOG = 512 * 1024;
/** The WebSocket close code of a server that is going away. */
const GOING_AWAY = 1001;

/** Sends to one client without ever waiting for it. While it is slow, its oldest unsent messages are lost. */
export class Outbox {
  readonly #socket: OutboxSocket;
  readonly #options: { binary: boolean };
  readonly #backlog: Uint8Array[] = [];
  #bytes = 0;
  #inFlight = 0;

  constructor(socket: OutboxSocket, format: 'text' | 'binary') {
    this.#socket = socket;
    this.#options = { binary: format === 'binary' };
  }

  /** Takes a serialised message, which is not copied. */
  send(message: Uint8Array): void {
    this.#backlog.push(message);
    this.#bytes += message.length;
    while (this.#bytes > MAX_BACKLOG && this.#backlog.length > 1) this.#take();
    this.#drain(SLOW);
  }

  /** Sends what is left, and then says goodbye. */
  close(): void {
    this.#drain(Infinity);
    this.#socket.close(GOING_AWAY);
  }

  readonly #sent = (): void => {
    this.#inFlight--;
    this.#drain(SLOW);
  };

  /** Something is always in flight while there is a backlog, so that `#sent` comes back to it. */
  #drain(limit: number): void {
    while (this.#inFlight === 0 || this.#socket.bufferedAmount < limit) {
      const message = this.#take();
      if (!message) return;
      this.#inFlight++;
      this.#socket.send(message, this.#options, this.#sent);
    }
  }

  #take(): Uint8Array | undefined {
    const message = this.#backlog.shift();
    this.#bytes -= message?.length ?? 0;
    return message;
  }
}
