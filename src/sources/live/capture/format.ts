/** A capture file is JSON Lines. Each run adds a header, and then one line for each event. */
import { hex, latin1 } from '../bytes.js';
import { fieldOf, numberOf } from '../json.js';
import type { ConnectionEvent } from '../connection.js';

export const CAPTURE_FORMAT = 'wheeltrack-capture';
export const CAPTURE_VERSION = 1;

/** Bytes at the start of a file that show whether it is a capture. */
export const SIGNATURE_BYTES = 64;

/** Whether a file that starts like this is a capture. */
export const isCapture = (start: string): boolean =>
  new RegExp(String.raw`^\uFEFF?\{\s*"format"\s*:\s*"${CAPTURE_FORMAT}"`).test(start);

/** Plain text stays readable. */
function spelt(bytes: Uint8Array): { text: string } | { hex: string } {
  const text = latin1(bytes);
  return /^[ -~\t\r\n]*$/.test(text) ? { text } : { hex: hex(bytes) };
}

/** An event as its line spells it. */
export function toEventRecord(event: ConnectionEvent): object {
  const start = { time_s: event.time, event: event.event };
  switch (event.event) {
    case 'open':
      return start;
    case 'in':
      return {
        ...start,
        joined: event.joined || undefined,
        channel: event.channel || undefined,
        ...spelt(event.bytes),
      };
    case 'out':
      return { ...start, ...spelt(event.bytes) };
    case 'lost':
      return { ...start, reason: event.reason };
  }
}

function textOf(record: unknown, name: string): string | undefined {
  const value = fieldOf(record, name);
  return typeof value === 'string' ? value : undefined;
}

function bytesOf(record: unknown): Uint8Array | undefined {
  const [text, digits] = [textOf(record, 'text'), textOf(record, 'hex')];
  if (text !== undefined) return Buffer.from(text);
  const bytes = Buffer.from(digits ?? '', 'hex');
  return 2 * bytes.length === digits?.length ? bytes : undefined;
}

/** Reads the parsed JSON of a line. Undefined means that it is no event. */
export function parseEventRecord(record: unknown): ConnectionEvent | undefined {
  const [time, event] = [numberOf(fieldOf(record, 'time_s')), fieldOf(record, 'event')];
  if (time === undefined) return undefined;
  if (event === 'open') return { time, event };
  if (event === 'lost') return { time, event, reason: textOf(record, 'reason') ?? '' };
  const bytes = bytesOf(record);
  if (bytes && event === 'out') return { time, event, bytes };
  if (!bytes || event !== 'in') return undefined;
  return {
    time,
    event,
    bytes,
    channel: textOf(record, 'channel') ?? '',
    joined: fieldOf(record, 'joined') === true,
  };
}
