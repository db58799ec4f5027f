import type { Observable } from 'rxjs';
import type { SerialPort } from 'serialport';
import { InputError } from '../../model/errors.js';
import { pause, type Attempt } from '../../net/keep-connected.js';
import type { Sample } from '../../model/samples.js';
import type { Feed } from './feed.js';
import { FrameSplitter, MAX_FRAME, type Framing } from './frame-splitter.js';
import { liveSource, type Device } from './live-source.js';
import { requireText, type LiveOptions } from './options.js';
import type { Reporter } from './reporter.js';

/** Options of every serial source. */
export interface SerialOptions extends LiveOptions {
  /** Such as `/dev/ttyACM0` or `COM3`. `wheeltrack ports` lists them. */
  readonly path: string;
  /** Bits per second. Default 115200. */
  readonly baudRate?: number;
}

/** An open port, as a driver sees it. */
export interface SerialLink {
  readonly write: (text: string) => void;
  /** Aborted when the port closes. */
  readonly signal: AbortSignal;
}

/** Speaks one device's protocol for as long as its port is open. */
export interface SerialDriver {
  /** Takes the frames that came together, and the start of the next one. */
  readonly read: (frames: readonly string[], rest: string) => void;
  /** Talks to a device that needs it, until the link's signal is aborted. */
  readonly drive?: () => Promise<void>;
}

/** A kind of serial device. Its `name` gets the port added. */
interface SerialDevice extends Omit<Device, 'source'> {
  readonly framing: Framing;
}

/** What to do with a port once it is open. */
interface PortUse {
  readonly framing: Framing;
  readonly report: Reporter;
  readonly start: (link: SerialLink) => SerialDriver;
}

/** Seconds between checks that an idle port still exists. */
const PROBE_INTERVAL = 1;
const UNPLUGGED = 'it was unplugged';

const OPEN_FAILURES: readonly [RegExp, string][] = [
  [
    /no such file|file not found/i,
    'there is no such port. Plug it in, or find its path with "wheeltrack ports"',
  ],
  [/permission denied/i, 'you may not use the port. On Linux, join the group dialout'],
  [/cannot lock|busy|access denied/i, 'another program or source is using the port'],
];

function explained(cause: Error): Error {
  const reason = OPEN_FAILURES.find(([sign]) => sign.test(cause.message))?.[1];
  return reason === undefined ? cause : new Error(reason, { cause });
}

async function openPort(path: string, baudRate: number): Promise<SerialPort> {
  const { SerialPort } = await import('serialport');
  return new Promise((resolve, reject) => {
    const port: SerialPort = new SerialPort({ path, baudRate }, (error) => {
      if (error) reject(explained(error));
      else resolve(port);
    });
  });
}

/**
 * Rejects when an idle port no longer takes requests. If a device goes away during a read, serialport sees an
 * empty read and repeats it for ever, without any event.
 */
async function probe(port: SerialPort, idle: () => boolean, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    await pause(PROBE_INTERVAL, signal);
    if (!port.isOpen || !idle()) continue;
    await port.port?.drain().catch((cause: unknown) => Promise.reject(new Error(UNPLUGGED, { cause })));
  }
}

function holdPort(
  port: SerialPort,
  { signal, opened }: Attempt,
  { framing, report, start }: PortUse,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const splitter = new FrameSplitter(framing, () =>
      report.dropSent('too-long', `more than ${MAX_FRAME} bytes without a line end. Is the baud rate right?`),
    );
    const unplugged = (): void => {
      if (splitter.rest !== '' && !signal.aborted) report.junk(splitter.rest);
      reject(new Error(UNPLUGGED));
    };
    const close = (): void => port.close(() => resolve());
    port.on('error', () => reject(new Error(UNPLUGGED))).once('close', unplugged);
    if (signal.aborted) {
      close();
      return;
    }
    signal.addEventListener('abort', close);

    function write(text: string): void {
      // A device that has stopped reading must not make requests pile up.
      if (!signal.aborted && port.writableLength < MAX_FRAME) port.write(text);
    }

    const driver = start({ write, signal });
    let heardAt = -Infinity;
    port.on('data', (bytes: Buffer) => {
      heardAt = performance.now();
      if (!signal.aborted) driver.read(splitter.push(bytes), splitter.rest);
    });
    opened();
    probe(port, () => performance.now() - heardAt > PROBE_INTERVAL * 1000, signal).catch(reject);
    driver.drive?.().catch(reject);
  });
}

/** A live source on a serial port. `start` makes a driver each time that the port opens. */
export function serialSource(
  options: SerialOptions,
  { framing, name, ...device }: SerialDevice,
  start: (feed: Feed, link: SerialLink) => SerialDriver,
): Observable<Sample> {
  const { path, baudRate = 115_200 } = options;
  requireText('path', path, '/dev/ttyACM0');
  if (!Number.isInteger(baudRate) || baudRate <= 0) {
    throw new InputError(`baudRate must be a whole number such as 115200, not ${baudRate}.`);
  }
  const onPort = { ...device, name: `${name} on ${path}`, source: path };
  return liveSource(options, onPort, (feed) => async (attempt) => {
    const port = await openPort(path, baudRate);
    await holdPort(port, attempt, { framing, report: feed.report, start: (link) => start(feed, link) });
  });
}
