import type { Diagnostics } from '../runtime/diagnostics.js';
import type { DiagnosticSubject } from '../model/diagnostic.js';
import { InputError, codeOf, messageOf } from '../model/errors.js';

/** One try at a connection. */
export interface Attempt {
  /** Aborted when the connection must close. */
  readonly signal: AbortSignal;
  /** Says that the connection stands. */
  readonly opened: () => void;
}

/** Makes a connection and holds it. Settles when it has ended; a rejection gives the reason. */
export type Connect = (attempt: Attempt) => Promise<void>;

/** What is at the other end of a connection. */
export interface Peer extends Omit<DiagnosticSubject, 'code'> {
  /** Starts a sentence, such as "The Pozyx on /dev/ttyACM0". */
  readonly name: string;
}

/** Seconds before the first new try. Each failure doubles the wait. */
const FIRST_WAIT = 0.25;
/** Seconds: the longest that play goes untracked after a cable is put back. */
const LONGEST_WAIT = 4;

const REASONS = new Map([
  ['ECONNREFUSED', 'nothing listens there'],
  ['ECONNRESET', 'the connection was cut'],
  ['ENOTFOUND', 'there is no host of that name'],
  ['EHOSTUNREACH', 'the host cannot be reached'],
]);

/** Resolves after some seconds, or as soon as the signal is aborted. */
export function pause(seconds: number, signal: AbortSignal): Promise<void> {
  if (signal.aborted) return Promise.resolve();
  return new Promise((resolve) => {
    const timer = setTimeout(end, seconds * 1000);
    signal.addEventListener('abort', end);
    function end(): void {
      clearTimeout(timer);
      signal.removeEventListener('abort', end);
      resolve();
    }
  });
}

/** Runs one connection to its end, has it release everything, and returns the reason in plain words. */
async function tryOnce(connect: Connect, { signal, opened }: Attempt): Promise<string> {
  const attempt = new AbortController();
  const close = (): void => attempt.abort();
  signal.addEventListener('abort', close);
  try {
    await connect({ signal: attempt.signal, opened });
    return 'the connection was closed';
  } catch (error) {
    if (error instanceof InputError) throw error;
    return REASONS.get(codeOf(error) ?? '') ?? messageOf(error);
  } finally {
    signal.removeEventListener('abort', close);
    close();
  }
}

/**
 * Connects again and again, with back-off, until the signal is aborted. While there is no connection, the
 * trouble `disconnected` is raised. Only an `InputError` ends it early, as trying again cannot cure one.
 */
export async function keepConnected(
  connect: Connect,
  { peer, diagnostics, signal }: { peer: Peer; diagnostics: Diagnostics; signal: AbortSignal },
): Promise<void> {
  const { name, ...subject } = peer;
  const trouble = { ...subject, code: 'disconnected' };
  const wanted = (): boolean => !signal.aborted;
  for (let wait = FIRST_WAIT; wanted(); wait = Math.min(2 * wait, LONGEST_WAIT)) {
    let openedAt = Infinity;
    const reason = await tryOnce(connect, {
      signal,
      opened() {
        openedAt = performance.now();
        diagnostics.clear(trouble);
      },
    });
    if (!wanted()) return;
    // A connection that falls as soon as it stands must not reset the back-off.
    if (performance.now() - openedAt > wait * 1000) wait = FIRST_WAIT;
    diagnostics.raise({ ...trouble, message: `${name} is not connected: ${reason}. Trying again.` });
    await pause(wait, signal);
  }
}
