import type { Observable } from 'rxjs';
import { InputError } from '../../model/errors.js';
import type { Sample } from '../../model/samples.js';
import { bluetoothTransport } from '../live/bluetooth/transport.js';
import { hex } from '../live/bytes.js';
import { sampleProtocol } from '../live/feed.js';
import { sensorNames } from '../live/inertial.js';
import type { Protocol } from '../live/connection.js';
import { liveSource } from '../live/live-source.js';
import { requirePlace, requireText, type LiveOptions, type SensorPlace } from '../live/options.js';
import { batchFeeder } from './batch-feeder.js';
import { GattParser, subscribeCommand } from './gatt-parser.js';

/** Options of `movesenseBluetooth`. */
export interface MovesenseBluetoothOptions extends LiveOptions, SensorPlace {
  /** The serial number on its back, such as `'200000000001'`. `wheeltrack ports` lists them. */
  readonly serial: string;
  /** Hz: 13, 26, 52, 104, 208 or 416. Default 52. */
  readonly rate?: number;
}

const RATES = [13, 26, 52, 104, 208, 416];
const uuid = (start: string): string => `${start}-7185-4d5d-b431-630e7050e8f0`;
const UUIDS = { service: uuid('34802252'), commands: uuid('34800001'), data: uuid('34800002') };

/** The serial number in the name that a sensor advertises. */
export const movesenseSerial = (name: string): string | undefined => /^Movesense\b.*?(\w+)$/i.exec(name)?.[1];

/** Subscribes to a sensor's six axes, and reads its notifications. */
export function movesenseGattProtocol(options: Omit<MovesenseBluetoothOptions, 'serial'>): Protocol<Sample> {
  const { rate = 52 } = options;
  requirePlace(options.setup, options);
  if (!RATES.includes(rate))
    throw new InputError(`rate must be one of ${RATES.join(', ')}, not ${JSON.stringify(rate)}.`);
  const device = { id: 'movesense-gatt', hint: 'Check its battery.', ...sensorNames(options, 'Movesense') };
  return sampleProtocol(options, device, (feed) => {
    const [{ report }, feedBatch] = [feed, batchFeeder(options, feed)];
    return () => {
      const parser = new GattParser();
      return {
        drive: ({ write }) => write(subscribeCommand(rate)),
        receive(bytes) {
          for (const message of parser.push(bytes, feed.arrival())) {
            if (message.kind === 'batch') feedBatch(message.batch);
            else if (message.kind === 'junk') report.junk(hex(bytes));
            else if (message.kind === 'lost')
              report.dropSent('lost-packet', 'only half of a batch. Bring it nearer, or lower its rate');
            else {
              const refused = `${report.name} refused to send at ${rate} Hz (status ${message.status}).`;
              report.warn({ code: 'device-error', message: `${refused} Take out its battery for a moment.` });
            }
          }
        },
      };
    };
  });
}

/**
 * Samples from one Movesense sensor, straight over Bluetooth LE. Use one source for each sensor.
 *
 * @example
 * movesenseBluetooth({ setup, serial: '200000000001', athlete: '4', sensor: 'frame' });
 */
export function movesenseBluetooth(options: MovesenseBluetoothOptions): Observable<Sample> {
  requireText('serial', options.serial, '200000000001');
  const serial = movesenseSerial(options.serial) ?? options.serial;
  const transport = bluetoothTransport({
    source: `Movesense ${serial}`,
    matches: ({ name }) => movesenseSerial(name) === serial,
    uuids: UUIDS,
    withoutService: 'it lacks the GATT SensorData service. Update its firmware to 2.3 or newer',
  });
  return liveSource(options, transport, movesenseGattProtocol(options));
}
