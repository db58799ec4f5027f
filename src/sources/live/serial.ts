import type { SerialPort } from 'serialport';
import { InputError } from '../../model/errors.js';
import { pause } from '../../net/keep-connected.js';
import type { Endpoint, Transport } from './connection.js';
import { requireText, type LiveOptions } from './options.js';

/** Options of every serial source. */
export interface SerialOptions extends LiveOptions {
  /** Such as `/dev/ttyACM0` or `COM3`. `wheeltrack ports` lists them. */
  readonly path: string;
  /** Bits per second. Default 115200, or 921600 for a LinkTrack. */
  readonly baudRate?: number;
}

/** Bytes that may wait to be written. A device that has stopped reading must not make requests pile up. */
const MAX_UNSENT = 4096;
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

function holdPort(port: SerialPort, { signal, opened, receive }: Endpoint): Promise<void> {
  return new Promise((resolve, reject) => {
    const unplugged = (): void => reject(new Error(UNPLUGGED));
    const close = (): void => port.close(() => resolve());
    port.on('error', unplugged).once('close', unplugged);
    if (signal.aborted) {
      close();
      return;
    }
    signal.addEventListener('abort', close);
    let heardAt = -Infinity;
    port.on('data', (bytes: Buffer) => {
      heardAt = performance.now();
      receive(bytes);
    });
    opened((bytes) => {
      if (!signal.aborted && port.writableLength < MAX_UNSENT) port.write(Buffer.from(bytes));
    });
    probe(port, () => performance.now() - heardAt > PROBE_INTERVAL * 1000, signal).catch(reject);
  });
}

/** A serial port. */
export function serialTransport({
  path,
  baudRate = 115_200,
}: Pick<SerialOptions, 'path' | 'baudRate'>): Transport {
  requireText('path', path, '/dev/ttyACM0');
  if (!Number.isInteger(baudRate) || baudRate <= 0) {
    throw new InputError(`baudRate must be a whole number such as 115200, not ${baudRate}.`);
  }
  return {
    source: path,
    preposition: 'on',
    connect: async (endpoint) => holdPort(await openPort(path, baudRate), endpoint),
  };
}
