import type { Observable } from 'rxjs';
import { InputError } from '../../model/errors.js';
import { quote } from '../../model/quote.js';
import type { Sample } from '../../model/samples.js';
import { bluetoothTransport } from '../live/bluetooth/transport.js';
import { hex } from '../live/bytes.js';
import { sampleProtocol } from '../live/feed.js';
import { inertialSample, sensorNames } from '../live/inertial.js';
import type { Connection, Protocol } from '../live/connection.js';
import { liveSource } from '../live/live-source.js';
import { requirePlace, requireText, type LiveOptions, type SensorPlace } from '../live/options.js';
import { DOT_WRAP, parseDotPayload } from './parse-payload.js';

/** Options of `movellaDotBluetooth`. */
export interface MovellaDotBluetoothOptions extends LiveOptions, SensorPlace {
  /** As `wheeltrack ports` lists it, such as `'D4:22:CD:00:00:01'`. */
  readonly address: string;
}

const uuid = (part: string): string => `1517${part}-4947-11e9-8646-d663bd873d93`;
const UUIDS = { service: uuid('2000'), commands: uuid('2001'), data: uuid('2003') };
/** "Rate quantities with magnetometer". */
const MODE = 20;
const [START, STOP] = [Uint8Array.of(1, 1, MODE), Uint8Array.of(1, 0, MODE)];

const digitsOf = (address: string): string => address.replace(/[:-]/g, '').toLowerCase();

function measure({ write, signal }: Connection): void {
  write(START);
  signal.addEventListener('abort', () => write(STOP));
}

/** Starts a DOT's measurement, and reads its notifications. */
export function movellaDotProtocol(options: Omit<MovellaDotBluetoothOptions, 'address'>): Protocol<Sample> {
  requirePlace(options.setup, options);
  const hint = 'Check that it is not recording to its own memory.';
  return sampleProtocol(
    options,
    { id: 'movella-dot', hint, ...sensorNames(options, 'Movella DOT') },
    (feed) => () => ({
      drive: measure,
      receive(bytes) {
        const reading = parseDotPayload(bytes);
        if (reading) feed.stamped(inertialSample(options, reading), { wrap: DOT_WRAP });
        else feed.report.junk(hex(bytes));
      },
    }),
  );
}

/**
 * Samples from one Movella (Xsens) DOT, over Bluetooth LE. Use one source for each sensor.
 *
 * @example
 * movellaDotBluetooth({ setup, address: 'D4:22:CD:00:00:01', athlete: '4', sensor: 'right' });
 */
export function movellaDotBluetooth(options: MovellaDotBluetoothOptions): Observable<Sample> {
  const { address } = options;
  requireText('address', address, 'D4:22:CD:00:00:01');
  // macOS gives an id of 32 digits in place of an address.
  if (!/^([\da-f]{12}|[\da-f]{32})$/.test(digitsOf(address))) {
    throw new InputError(`${quote(address)} is not a Bluetooth address. "wheeltrack ports" lists them.`);
  }
  const transport = bluetoothTransport({
    source: address,
    matches: (found) => digitsOf(found.address) === digitsOf(address),
    uuids: UUIDS,
    withoutService: 'it is not a Movella DOT. Check the address',
  });
  return liveSource(options, transport, movellaDotProtocol(options));
}
