import type { LiveMessage, PlaybackCommand } from '../format/live-messages.js';

/** `refused`: the server is there, but does not take the page's token. */
export type ConnectionState = 'connecting' | 'open' | 'lost' | 'refused';

/** Milliseconds before another try: doubling, up to what a person will wait for. */
const RETRY = { first: 250, most: 2000 };
/** The server speaks every second. A tablet that leaves the Wi-Fi gets no close event, only silence. */
const SILENT_MILLISECONDS = 6000;

/** The page's link to `/poses`, which comes back by itself. */
export class Connection {
  state: ConnectionState = 'connecting';
  readonly #onMessage: (message: LiveMessage) => void;
  #socket: WebSocket | undefined;
  #delay = RETRY.first;

  constructor(onMessage: (message: LiveMessage) => void) {
    this.#onMessage = onMessage;
    this.#connect();
  }

  /** A command without a connection is lost. */
  send(command: PlaybackCommand): void {
    if (this.state === 'open') this.#socket?.send(JSON.stringify(command));
  }

  #connect(): void {
    const url = new URL(`poses${location.search}`, location.href);
    const socket = (this.#socket = new WebSocket(url.href.replace(/^http/, 'ws')));
    const giveUp = (): void => {
      clearTimeout(timeout);
      socket.onmessage = socket.onclose = null;
      socket.close();
      void this.#retry();
    };
    let timeout = setTimeout(giveUp, SILENT_MILLISECONDS);
    socket.onclose = giveUp;
    socket.onmessage = ({ data }: MessageEvent<string>) => {
      clearTimeout(timeout);
      timeout = setTimeout(giveUp, SILENT_MILLISECONDS);
      [this.state, this.#delay] = ['open', RETRY.first];
      this.#onMessage(JSON.parse(data) as LiveMessage);
    };
  }

  async #retry(): Promise<void> {
    if (this.state !== 'refused') this.state = 'lost';
    setTimeout(() => this.#connect(), this.#delay);
    this.#delay = Math.min(2 * this.#delay, RETRY.most);
    // A browser does not tell why a WebSocket failed, but it does tell why a page would.
    const answer = await fetch(location.href, { method: 'HEAD' }).catch(() => undefined);
    if (this.#delay > RETRY.first) this.state = answer?.status === 401 ? 'refused' : 'lost';
  }
}
