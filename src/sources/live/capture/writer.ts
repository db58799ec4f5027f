import { appendFileSync, closeSync, fstatSync, mkdirSync, openSync, readSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError, messageOf } from '../../../model/errors.js';
import type { Setup } from '../../../model/setup.js';
import type { ConnectionEvent, Transport } from '../connection.js';
import type { Reporter } from '../reporter.js';
import { CAPTURE_FORMAT, CAPTURE_VERSION, SIGNATURE_BYTES, isCapture, toEventRecord } from './format.js';
import { redactor } from './redact.js';

/** An open capture file. */
export interface Capture {
  readonly write: (event: ConnectionEvent) => void;
  readonly close: () => void;
}

/** What is captured. */
interface Captured {
  /** The protocol's id. */
  readonly id: string;
  /** The source's options. */
  readonly options: object & { readonly setup?: Setup };
  readonly transport: Transport;
  readonly report: Reporter;
}

/** The options that protocols read. No other is saved, so no secret can be. */
const SAVED_OPTIONS = [
  'latency',
  'athlete',
  'sensor',
  'axis',
  'channels',
  'gyros',
  'rate',
  'tags',
  'anchors',
  'imu',
  'command',
  'stamps',
];

/** The files that are being written. */
const open = new Set<string>();

function headerOf({ id, options, transport }: Captured): object {
  const saved = Object.entries(options).filter(([name]) => SAVED_OPTIONS.includes(name));
  // The file is meant to be sent to others, so athletes have no names in it.
  const setup = options.setup && {
    anchors: options.setup.anchors,
    athletes: options.setup.athletes.map(({ id, tag, chair }) => ({ id, tag, chair })),
  };
  const start = { format: CAPTURE_FORMAT, version: CAPTURE_VERSION, protocol: id, source: transport.source };
  return { ...start, options: { ...Object.fromEntries(saved), setup } };
}

function textAt(file: number, position: number, length: number): string {
  const bytes = Buffer.alloc(length);
  return bytes.toString('utf8', 0, readSync(file, bytes, 0, length, position));
}

/** Opens a new file or an earlier capture, and adds the header. */
function startRun(path: string, header: object): number {
  let file: number | undefined;
  try {
    mkdirSync(dirname(path), { recursive: true });
    file = openSync(path, 'a+');
    const { size } = fstatSync(file);
    if (size > 0 && !isCapture(textAt(file, 0, SIGNATURE_BYTES))) throw new Error('it holds something else');
    // A run that was killed may have left half a line.
    const lineEnd = size > 0 && textAt(file, size - 1, 1) !== '\n' ? '\n' : '';
    appendFileSync(file, `${lineEnd}${JSON.stringify(header)}\n`);
    return file;
  } catch (cause) {
    if (file !== undefined) closeSync(file);
    throw new InputError(`Cannot capture to this file: ${messageOf(cause)}. Give another.`, {
      file: path,
      cause,
    });
  }
}

/**
 * Starts a run in a capture file. Each event is written at once, so a crash loses nothing and no buffer grows.
 * If writing fails, the capture ends with a warning and the source goes on.
 */
export function openCapture(path: string, captured: Captured): Capture {
  const key = resolve(path);
  if (open.has(key))
    throw new InputError('Two sources capture to this file. Give each its own.', { file: path });
  let file: number | undefined = startRun(path, headerOf(captured));
  open.add(key);
  const redacted = redactor(captured.transport.secrets ?? []);

  function close(): void {
    if (file === undefined) return;
    closeSync(file);
    file = undefined;
    open.delete(key);
  }

  function write(event: ConnectionEvent): void {
    if (file === undefined) return;
    try {
      appendFileSync(file, `${JSON.stringify(toEventRecord(redacted(event)))}\n`);
    } catch (error) {
      close();
      const message = `The capture ${path} ends here: ${messageOf(error)}. Tracking goes on.`;
      captured.report.warn({ code: 'capture-failed', message });
    }
  }

  return { write, close };
}
