import { Observable } from 'rxjs';
import { InputError } from '../../model/errors.js';
import { keepConnected, type Connect, type Peer } from '../../net/keep-connected.js';
import { currentContext } from '../../runtime/run-context.js';
import type { Sample } from '../../model/samples.js';
import { Feed } from './feed.js';
import { requireSetup, type LiveOptions } from './options.js';
import { Reporter } from './reporter.js';

/** What a source talks to. */
export interface Device extends Peer {
  /** What to check when it is connected but gives no data. */
  readonly hint: string;
}

/** The subscriber's side of a connection. */
export interface Emitter<T> {
  readonly emit: (value: T) => void;
  readonly report: Reporter;
}

/** How a source reads, for one subscription. */
interface Reader {
  readonly connect: Connect;
  /** Emits what is still held, just before the source completes. */
  readonly flush?: () => void;
}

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

/**
 * A source that holds a connection and makes it anew when it is lost. It completes when the run is stopped;
 * then, and on unsubscription, the connection is closed.
 */
export function connectedSource<T>(
  { hint, ...peer }: Device,
  start: (emitter: Emitter<T>) => Reader,
): Observable<T> {
  return new Observable<T>((subscriber) => {
    const { diagnostics, onStop } = currentContext();
    const report = new Reporter(peer, diagnostics);
    const closing = new AbortController();
    let silence: ReturnType<typeof watchSilence> | undefined;

    function emit(value: T): void {
      silence?.heard();
      subscriber.next(value);
    }

    const reader = start({ emit, report });
    const connect: Connect = ({ signal, opened }) => {
      signal.addEventListener('abort', () => {
        silence?.stop();
        silence = undefined;
        if (!subscriber.closed) report.clearAll();
      });
      return reader.connect({
        signal,
        opened() {
          if (signal.aborted) return;
          silence = watchSilence(report, hint);
          opened();
        },
      });
    };

    subscriber.add(() => closing.abort());
    subscriber.add(
      onStop(() => {
        reader.flush?.();
        subscriber.complete();
      }),
    );
    keepConnected(connect, { peer, diagnostics, signal: closing.signal }).catch((error: unknown) =>
      subscriber.error(error),
    );
  });
}

/** A connected source of samples. `start` runs once per subscription, so device clocks outlive a connection. */
export function liveSource(
  options: LiveOptions,
  device: Device,
  start: (feed: Feed) => Connect,
): Observable<Sample> {
  const { setup, latency = 0 } = options;
  requireSetup(setup);
  if (!Number.isFinite(latency)) throw new InputError(`latency must be a number of seconds, not ${latency}.`);
  return connectedSource<Sample>(device, (emitter) => {
    const feed = new Feed(options, emitter);
    return { connect: start(feed), flush: () => feed.flush() };
  });
}
