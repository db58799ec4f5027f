/** How a run shows itself on standard error. */
import type { Writable } from 'node:stream';
import { WriteStream } from 'node:tty';
import { codeOf } from '../model/errors.js';
import { Diagnostics } from './diagnostics.js';
import type { CountedDiagnostic } from '../model/diagnostic.js';
import { escapeTerminal } from '../format/text.js';

/** Takes a progress bar off the line, so that a message does not run into it. */
const clearLine = (): string => (process.stderr.isTTY ? '\r\x1b[K' : '');

/** Writes a line to standard error, with control characters spelled out. */
export function say(text: string): void {
  process.stderr.write(`${clearLine()}${escapeTerminal(text)}\n`);
}

function liveLine({ kind, count, message }: CountedDiagnostic): string | undefined {
  if (kind === 'note') return message;
  if (kind === 'raised') return `warning: ${message}`;
  if (kind === 'cleared') return `over: ${message}`;
  return count === 1 ? `warning: ${message}` : undefined;
}

/**
 * Diagnostics that print as they come. A `live` run tells of every trouble as it starts and ends, and of the
 * first of each warning and drop. A `batch` run prints only notes and warnings, and leaves the rest to its summary.
 */
export function printedDiagnostics(run: 'live' | 'batch'): Diagnostics {
  const diagnostics = new Diagnostics();
  diagnostics.listen((diagnostic) => {
    const wanted = run === 'live' || diagnostic.kind === 'note' || diagnostic.kind === 'warning';
    const line = wanted ? liveLine(diagnostic) : undefined;
    if (line !== undefined) say(line);
  });
  return diagnostics;
}

const ignore = (): void => undefined;

/** Keeps a stream's `error` event from ending the process. A failure still comes to the callback of `write`. */
export function muteErrorEvents(stream: Writable): void {
  if (!stream.listeners('error').includes(ignore)) stream.on('error', ignore);
}

/** Whether a write failed because the stream is a terminal that has been closed. */
export function isHangUp(stream: Writable, error: unknown): boolean {
  return stream instanceof WriteStream && codeOf(error) === 'EIO';
}

/** Runs a job with a signal that Ctrl-C, SIGTERM or closing the terminal aborts. A second Ctrl-C ends the process at once. */
export async function untilInterrupted<T>(job: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let interruptedAt = 0;
  function interrupt(): void {
    // npm passes the terminal's Ctrl-C on to its child, which so gets the one key press twice.
    if (controller.signal.aborted && performance.now() - interruptedAt > 500) process.exit(130);
    if (!controller.signal.aborted) interruptedAt = performance.now();
    controller.abort();
  }
  const hangUp = (): void => controller.abort();
  // Writing to a closed terminal fails before the signal comes, which must not end the process with unfinished files.
  for (const stream of [process.stdout, process.stderr]) muteErrorEvents(stream);
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt).on('SIGHUP', hangUp);
  try {
    return await job(controller.signal);
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt).off('SIGHUP', hangUp);
  }
}

/** A progress bar for fractions from 0 to 1. It shows only on a terminal, and goes away at 1. */
export function progressBar(label: string): (fraction: number) => void {
  const width = 30;
  let shown = -1;
  return (fraction) => {
    const percent = Math.floor(fraction * 100);
    if (!process.stderr.isTTY || percent === shown) return;
    shown = percent;
    const bar = '#'.repeat(Math.floor(fraction * width)).padEnd(width, '.');
    process.stderr.write(clearLine() + (fraction < 1 ? `${label} [${bar}] ${percent} %` : ''));
  };
}
