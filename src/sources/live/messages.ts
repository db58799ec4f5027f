/** Protocols of JSON messages, which come from a broker or over a WebSocket. */
import { bufferOf } from './bytes.js';
import { parseJson } from './json.js';
import type { Session } from './connection.js';
import type { Reporter } from './reporter.js';

/** Bytes in one message: several seconds of a whole team's samples. */
export const MAX_MESSAGE = 1_000_000;

/** Takes the parsed JSON of a message, and returns false if any of it was junk. */
export type ReadMessage = (json: unknown, channel: string) => boolean;

/** Makes the sessions that pass messages to a reader. A message is one JSON value, or one on each line. */
export function jsonSessions(report: Reporter, read: ReadMessage): () => Session {
  function receive(payload: Uint8Array, channel: string): void {
    const text = bufferOf(payload).toString('utf8').trim();
    const whole = parseJson(text);
    const parts = whole === undefined && /^[{[].*[}\]]\r?\n/.test(text) ? text.split(/[\r\n]+/) : undefined;
    const results = parts?.map((line) => read(parseJson(line), channel)) ?? [read(whole, channel)];
    const junk = results.indexOf(false);
    if (junk >= 0) report.junk(parts?.[junk] ?? text);
  }
  return () => ({ receive });
}
