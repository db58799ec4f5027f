import { messageOf } from '../../../model/errors.js';
import { CONNECT_TIMEOUT } from '../../../net/broker.js';
import type { Endpoint, Transport } from '../connection.js';
import type { Characteristic, Peripheral } from './noble.js';
import { Radio, within } from './radio.js';

/** A sensor that takes commands on one GATT characteristic and sends its data on another. */
export interface GattDevice {
  /** Its name or address, fit to be printed. */
  readonly source: string;
  readonly matches: (found: { readonly name: string; readonly address: string }) => boolean;
  readonly uuids: { readonly service: string; readonly commands: string; readonly data: string };
  /** Why a sensor may lack that service, and what to do. */
  readonly withoutService: string;
}

/** Seconds that a sensor gets to take its last command, and to disconnect. */
const FAREWELL = 1;
const NOT_FOUND =
  'it was not found. Wake it, bring it near, and close any app that is connected to it. ' +
  '"wheeltrack ports" lists the sensors in reach';

const bare = (uuid: string): string => uuid.replaceAll('-', '');

/** A device's name, and its address or, on macOS, the id that stands for it. */
export function identityOf({ id, address, advertisement }: Peripheral): { name: string; address: string } {
  return { name: advertisement.localName ?? '', address: address.includes(':') ? address.toUpperCase() : id };
}

async function find(radio: Radio, { matches }: GattDevice): Promise<Peripheral> {
  let found: (peripheral: Peripheral) => void = () => undefined;
  const finding = new Promise<Peripheral>((resolve) => (found = resolve));
  await radio.scan((peripheral) => {
    if (matches(identityOf(peripheral))) found(peripheral);
  });
  const peripheral = await radio.step(CONNECT_TIMEOUT, NOT_FOUND, finding);
  await radio.stopScan();
  return peripheral;
}

async function characteristicsOf(
  peripheral: Peripheral,
  { uuids, withoutService }: GattDevice,
): Promise<{ commands: Characteristic; data: Characteristic }> {
  const { characteristics } = await peripheral
    .discoverSomeServicesAndCharacteristicsAsync([bare(uuids.service)], [])
    .catch((cause: unknown) => Promise.reject(new Error(withoutService, { cause })));
  const [commands, data] = [uuids.commands, uuids.data].map((wanted) =>
    characteristics.find(({ uuid }) => uuid === bare(wanted)),
  );
  if (commands && data) return { commands, data };
  throw new Error(withoutService);
}

/** Passes bytes both ways until the radio fails. */
async function converse(
  radio: Radio,
  peripheral: Peripheral,
  device: GattDevice,
  endpoint: Endpoint,
): Promise<void> {
  const step = <T>(promise: Promise<T>): Promise<T> =>
    radio.step(CONNECT_TIMEOUT, 'it does not answer', promise);
  await radio.step(CONNECT_TIMEOUT, NOT_FOUND, peripheral.connectAsync());
  peripheral.once('disconnect', () => radio.fail('it went out of reach, or was switched off'));
  const { commands, data } = await step(characteristicsOf(peripheral, device));
  const silence = setTimeout(
    () => radio.fail(`it was silent for ${CONNECT_TIMEOUT} s`),
    CONNECT_TIMEOUT * 1000,
  );
  let written: Promise<unknown> = Promise.resolve();
  try {
    data.on('data', (bytes) => {
      silence.refresh();
      endpoint.receive(bytes);
    });
    await step(data.subscribeAsync());
    endpoint.opened((bytes) => {
      written = written
        .then(() => commands.writeAsync(Buffer.from(bytes), false))
        .catch((error: unknown) => radio.fail(`it refused a command (${messageOf(error)})`));
    });
    await radio.failed;
  } finally {
    clearTimeout(silence);
    await within(FAREWELL, '', written).catch(() => undefined);
  }
}

/** The system would keep the sensor connected after this process, and no other app could use it. */
async function release(peripheral: Peripheral): Promise<void> {
  if (peripheral.state === 'connecting') peripheral.cancelConnect();
  if (peripheral.state === 'disconnected' || peripheral.state === 'error') return;
  await within(FAREWELL, '', peripheral.disconnectAsync()).catch(() => undefined);
}

/** One sensor on Bluetooth LE. */
export function bluetoothTransport(device: GattDevice): Transport {
  return {
    source: device.source,
    preposition: 'at',
    async connect(endpoint) {
      const radio = new Radio();
      endpoint.signal.addEventListener('abort', () => radio.fail('the connection was closed'));
      try {
        const peripheral = await find(radio, device);
        await converse(radio, peripheral, device, endpoint).finally(() => release(peripheral));
      } finally {
        radio.close();
      }
    },
  };
}
