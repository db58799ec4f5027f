/**
 * A live source is a transport, which moves bytes, and a protocol, which gives them meaning. Any protocol runs on
 * any transport, and on a capture file.
 */
import type { Peer } from '../../net/keep-connected.js';
import type { Reporter } from './reporter.js';

/** Sends bytes to the device. */
export type Write = (bytes: Uint8Array) => void;

/** What a transport gets for one try at a connection. */
export interface Endpoint {
  /** Aborted when the connection must close. */
  readonly signal: AbortSignal;
  readonly report: Reporter;
  /** Says that the connection stands, and how to write if that is possible. */
  readonly opened: (write?: Write) => void;
  /**
   * Takes a message, or a piece of a stream. The channel tells senders apart: it is the MQTT topic, or the path of
   * a WebSocket followed by # and the number of the connection.
   */
  readonly receive: (bytes: Uint8Array, channel?: string) => void;
}

/** A way for bytes to come and go. */
export interface Transport {
  /** The address, fit to be printed. */
  readonly source: string;
  /** What stands between the device's name and the address in a sentence. */
  readonly preposition: 'on' | 'at';
  /** What to check when nothing comes. */
  readonly hint?: string;
  /** Passwords and tokens, which a capture must not hold. */
  readonly secrets?: readonly string[];
  /** Makes a connection and holds it. Settles when it has ended; a rejection gives the reason. */
  readonly connect: (endpoint: Endpoint) => Promise<void>;
}

/** An open connection, as a driver sees it. */
export interface Connection {
  /** Text is sent as Latin-1. */
  readonly write: (data: Uint8Array | string) => void;
  /** Aborted when the connection closes. */
  readonly signal: AbortSignal;
}

/**
 * A protocol's state during one connection. Its values must follow from `receive` and `sent` alone, because a
 * capture is played back without `drive`.
 */
export interface Session {
  readonly receive: (bytes: Uint8Array, channel: string) => void;
  /** Sees what was written to the device. */
  readonly sent?: (bytes: Uint8Array) => void;
  /** Talks to a device that needs it. */
  readonly drive?: (connection: Connection) => Promise<void> | void;
  /** Called when the connection was lost. */
  readonly lost?: () => void;
}

/** Where a protocol puts its results. */
export interface Emitter<T> {
  readonly emit: (value: T) => void;
  readonly report: Reporter;
  /** The pipeline's time in seconds at which the bytes that are being read arrived. */
  readonly arrival: () => number;
}

/** A protocol's state during one subscription. It outlives a connection, as the device's clock does. */
export interface Reader {
  readonly session: () => Session;
  /** Emits what is held. It is called once all that came together has been read. */
  readonly flush?: () => void;
}

/** A device's language. */
export interface Protocol<T> extends Omit<Peer, 'source'> {
  /** Names it in capture files, for good. */
  readonly id: string;
  /** What to check when it is connected but gives no data. */
  readonly hint?: string;
  readonly start: (emitter: Emitter<T>) => Reader;
}

/** Something that happened on a connection, at a time of the pipeline. */
export type ConnectionEvent = { readonly time: number } & (
  | { readonly event: 'open' }
  /** `joined` says that it came together with the bytes before it. */
  | { readonly event: 'in'; readonly bytes: Uint8Array; readonly channel: string; readonly joined: boolean }
  | { readonly event: 'out'; readonly bytes: Uint8Array }
  | { readonly event: 'lost'; readonly reason: string }
);
