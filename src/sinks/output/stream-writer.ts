import { constants, createWriteStream, fstatSync, openSync, writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { escapeCommands } from '../../format/text.js';
import { codeOf } from '../../model/errors.js';
import type { SinkContext, SinkWriter } from '../../runtime/sink.js';
import { isHangUp, muteErrorEvents } from '../../runtime/terminal.js';
import { countLines } from './count-lines.js';
import { writeError, writing } from './write-error.js';

/** Bytes waiting for the reader at which the valve is held: enough to keep a pipe full between batches. */
const HOLD_AT = 256 * 1024;

/** Bytes waiting past which text from sources that cannot wait is dropped: half an hour of a match as CSV. */
const DROP_AT = 32 * 1024 * 1024;

/** Milliseconds between looks for a named pipe's reader. */
const READER_POLL = 50;

/** Writes to a stream no faster than it is read. `release` lets go of the stream. */
function streamWriter(
  name: string,
  stream: Writable,
  { valve, diagnostics, fail }: SinkContext,
  release: () => void,
): SinkWriter<string> {
  let reopenValve: (() => void) | undefined;
  let written = Promise.resolve();
  let failure: Error | undefined;
  let hungUp = false;
  let droppedLines = 0;

  function reopen(): void {
    reopenValve?.();
    reopenValve = undefined;
  }

  function drop(text: string): void {
    const lines = countLines(text);
    droppedLines += lines;
    const message = `The reader of ${name} is too far behind, so lines are left out.`;
    diagnostics.drop({ code: 'slow-output', source: name, message }, lines);
  }

  muteErrorEvents(stream);

  return {
    write(text) {
      if (stream.writableLength > DROP_AT && !valve.obeyed) {
        drop(text);
        return;
      }
      written = new Promise((resolve) => {
        stream.write(Buffer.from(text), (error) => {
          // A closed terminal has lost nothing, and its signal ends the run in good order.
          hungUp ||= isHangUp(stream, error);
          if (error && !failure && !hungUp) fail((failure = writeError(name, error)));
          if (stream.writableLength < HOLD_AT) reopen();
          resolve();
        });
      });
      if (stream.writableLength >= HOLD_AT) reopenValve ??= valve.hold();
    },
    async close() {
      await written;
      release();
      if (failure) throw failure;
      if (droppedLines > 0) throw new Error(`${name} lacks ${droppedLines} lines: its reader was too slow.`);
    },
    abort() {
      reopen();
      release();
    },
  };
}

function ignore(): void {
  return undefined;
}

/** Also for a pipe, which often ends in a terminal, as with `| head`. */
function forTerminal(writer: SinkWriter<string>): SinkWriter<string> {
  return { ...writer, write: (text) => writer.write(escapeCommands(text)) };
}

/** Writes to standard output or standard error, and leaves it open. */
export function standardWriter(name: string, fd: 1 | 2, context: SinkContext): SinkWriter<string> {
  if (!fstatSync(fd).isFile()) {
    return forTerminal(streamWriter(name, fd === 1 ? process.stdout : process.stderr, context, ignore));
  }
  // Redirected to a file, Node's own stream takes a write that a full disk cut short for a whole one.
  return { write: (text) => writing(name, () => writeFileSync(fd, text)), close: ignore, abort: ignore };
}

/** Writes to a device, or to a file that the shell opened. */
export function deviceWriter(name: string, context: SinkContext): SinkWriter<string> {
  const fd = writing(name, () => openSync(name, 'a'));
  const stream = createWriteStream(name, { fd });
  const writer = streamWriter(name, stream, context, () => stream.destroy());
  return isatty(fd) ? forTerminal(writer) : writer;
}

/** Undefined while the pipe has no reader. A blocking open would keep the process from ever exiting. */
function tryToOpenPipe(name: string): number | undefined {
  try {
    return openSync(name, constants.O_WRONLY | constants.O_NONBLOCK);
  } catch (error) {
    if (codeOf(error) === 'ENXIO') return undefined;
    throw writeError(name, error);
  }
}

async function waitForReader(name: string, { diagnostics, onStop }: SinkContext): Promise<number> {
  diagnostics.note({ code: 'no-reader', source: name, message: `Waiting for a program to read ${name}.` });
  const stop = new AbortController();
  const stopListening = onStop(() => stop.abort());
  try {
    while (!stop.signal.aborted) {
      await sleep(READER_POLL);
      const fd = tryToOpenPipe(name);
      if (fd !== undefined) return fd;
    }
    throw new Error(`Stopped before any program read ${name}.`);
  } finally {
    stopListening();
  }
}

/** Writes to a named pipe, once it has a reader. */
export async function pipeWriter(name: string, context: SinkContext): Promise<SinkWriter<string>> {
  const fd = tryToOpenPipe(name) ?? (await waitForReader(name, context));
  const stream = new Socket({ fd, readable: false });
  return streamWriter(name, stream, context, () => stream.destroy());
}
