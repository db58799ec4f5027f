import { Observable } from 'rxjs';
import { messageOf } from '../../model/errors.js';
import { keepConnected, type Attempt, type Peer } from '../../net/keep-connected.js';
import { currentContext } from '../../runtime/run-context.js';
import { openCapture } from './capture/writer.js';
import { Decoder } from './decoder.js';
import type { Connection, ConnectionEvent, Protocol, Transport, Write } from './connection.js';
import { requireText, type ConnectionOptions } from './options.js';
import { Reporter } from './reporter.js';

/** Unix seconds that never step, whatever happens to the machine's clock. */
const monotonicNow = (): number => (performance.timeOrigin + performance.now()) / 1000;

/** Seconds without data after which a connected device is in trouble. Starting one takes up to three. */
const SILENCE = 5;

/** Raises a trouble whenever `heard` has not been called for a while. */
function watchSilence(report: Reporter, hint: string): { heard: () => void; stop: () => void } {
  let clear: (() => void) | undefined;
  const message = `${report.name} gives no data. ${hint}`;
  const timer = setTimeout(() => (clear = report.raise({ code: 'no-data', message })), SILENCE * 1000);
  return {
    heard() {
      clear?.();
      clear = undefined;
      timer.refresh();
    },
    stop: () => clearTimeout(timer),
  };
}

/** Whom a source's diagnostics are about. */
export function peerOf<T>(
  { name, athlete, sensor }: Protocol<T>,
  { source, preposition }: { readonly source: string; readonly preposition: string },
): Peer {
  return {
    name: `${name} ${preposition} ${source}`,
    source,
    ...(athlete !== undefined && { athlete, sensor }),
  };
}

/**
 * A source that speaks a protocol over a transport, and connects again when the connection is lost. It completes
 * when the run is stopped; then, and on unsubscription, the connection is closed.
 */
export function liveSource<T>(
  options: ConnectionOptions,
  transport: Transport,
  protocol: Protocol<T>,
): Observable<T> {
  const { now = monotonicNow, capture: path } = options;
  if (path !== undefined) requireText('capture', path, 'uwb.capture.jsonl');
  const peer = peerOf(protocol, transport);
  const hint = [protocol.hint, transport.hint].join(' ').trim();

  return new Observable<T>((subscriber) => {
    const { diagnostics, onStop } = currentContext();
    const report = new Reporter(peer, diagnostics);
    const capture =
      path === undefined ? undefined : openCapture(path, { id: protocol.id, options, transport, report });
    const closing = new AbortController();
    let silence: ReturnType<typeof watchSilence> | undefined;
    let joined = false;

    function emit(value: T): void {
      silence?.heard();
      subscriber.next(value);
    }

    const decoder = new Decoder(protocol, { emit, report });

    function happen(event: ConnectionEvent): void {
      capture?.write(event);
      decoder.take(event);
    }

    /** Bytes came together if they are read in one turn of the event loop. */
    function receive(bytes: Uint8Array, channel = ''): void {
      happen({ event: 'in', time: now(), bytes, channel, joined });
      if (joined) return;
      joined = true;
      setImmediate(() => {
        joined = false;
        decoder.flush();
      });
    }

    const writerOf =
      (write: Write | undefined): Connection['write'] =>
      (data) => {
        const bytes = typeof data === 'string' ? Buffer.from(data, 'latin1') : data;
        if (!write) return;
        happen({ event: 'out', time: now(), bytes });
        write(bytes);
      };

    function hold({ signal, opened }: Attempt): Promise<void> {
      signal.addEventListener('abort', () => {
        silence?.stop();
        silence = undefined;
        if (!subscriber.closed) report.clearAll();
      });
      return new Promise((resolve, reject) => {
        const start = (write?: Write): void => {
          if (signal.aborted) return;
          silence = watchSilence(report, hint);
          opened();
          happen({ event: 'open', time: now() });
          decoder.drive({ signal, write: writerOf(write) }).catch(reject);
        };
        const take: typeof receive = (bytes, channel) =>
          signal.aborted ? undefined : receive(bytes, channel);
        transport.connect({ signal, report, opened: start, receive: take }).then(resolve, reject);
      });
    }

    async function connect(attempt: Attempt): Promise<void> {
      let reason = 'the connection was closed';
      try {
        await hold(attempt);
      } catch (error) {
        reason = messageOf(error);
        throw error;
      } finally {
        if (!subscriber.closed) happen({ event: 'lost', time: now(), reason });
      }
    }

    subscriber.add(() => {
      closing.abort();
      capture?.close();
    });
    subscriber.add(
      onStop(() => {
        decoder.flush();
        subscriber.complete();
      }),
    );
    keepConnected(connect, { peer, diagnostics, signal: closing.signal }).catch((error: unknown) =>
      subscriber.error(error),
    );
  });
}
