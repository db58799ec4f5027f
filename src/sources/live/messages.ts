/** Sources that are sent JSON messages, by a broker or over a WebSocket. */
import type { Observable } from 'rxjs';
import type { Connect } from '../../net/keep-connected.js';
import type { Sample } from '../../model/samples.js';
import type { Feed } from './feed.js';
import { parseJson } from './json.js';
import { liveSource, type Device } from './live-source.js';
import type { LiveOptions } from './options.js';
import type { Reporter } from './reporter.js';

/** Bytes in one message: several seconds of a whole team's samples. */
export const MAX_MESSAGE = 1_000_000;

/**
 * Takes the parsed JSON of a message, and returns false if any of it was junk. The channel tells senders apart:
 * it is the MQTT topic, or the path of a WebSocket followed by # and the number of the connection.
 */
export type ReadMessage = (json: unknown, channel: string) => boolean;

/** A way for messages to come in. */
export interface Transport {
  /** The address, fit to be printed. */
  readonly source: string;
  /** What to check when nothing comes. */
  readonly hint: string;
  /** @internal Left out of the published types, which must not need Node's. */
  readonly connect: (receive: (payload: Buffer, channel: string) => void, report: Reporter) => Connect;
}

/** Describes what is at the other end of a transport. */
export function deviceAt({ source, hint }: Transport, name: string): Device {
  return { name: `${name} at ${source}`, source, hint };
}

/** Connects a transport to a reader. A message is one JSON value, or one on each line. */
export function readJson(transport: Transport, report: Reporter, read: ReadMessage): Connect {
  return transport.connect((payload, channel) => {
    if (payload.length > MAX_MESSAGE) {
      report.dropSent('too-long', `a message of more than ${MAX_MESSAGE} bytes`);
      return;
    }
    const text = payload.toString('utf8').trim();
    const whole = parseJson(text);
    const parts = whole === undefined && /^[{[].*[}\]]\r?\n/.test(text) ? text.split(/[\r\n]+/) : undefined;
    const results = parts?.map((line) => read(parseJson(line), channel)) ?? [read(whole, channel)];
    const junk = results.indexOf(false);
    if (junk >= 0) report.junk(parts?.[junk] ?? text);
  }, report);
}

/** A live source of JSON messages. `start` makes the reader, once per subscription. */
export function messageSource(
  options: LiveOptions,
  { transport, name }: { transport: Transport; name: string },
  start: (feed: Feed) => ReadMessage,
): Observable<Sample> {
  return liveSource(options, deviceAt(transport, name), (feed) =>
    readJson(transport, feed.report, start(feed)),
  );
}
