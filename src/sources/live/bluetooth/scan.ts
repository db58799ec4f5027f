import { pause } from '../../../net/keep-connected.js';
import { Radio } from './radio.js';
import { identityOf } from './transport.js';

/** A Bluetooth LE device that was heard, or that the system remembers. */
export interface BluetoothInfo {
  readonly name: string;
  readonly address: string;
  /** In dBm. Undefined for a device that was not heard. */
  readonly signal: number | undefined;
}

/** The devices that a scan of some seconds finds. None is connected. A rejection says what to do. */
export async function scanBluetooth(seconds: number): Promise<BluetoothInfo[]> {
  const found = new Map<string, BluetoothInfo>();
  const [radio, waiting] = [new Radio(), new AbortController()];
  try {
    await radio.scan((device) =>
      found.set(device.id, { ...identityOf(device), signal: device.rssi || undefined }),
    );
    await Promise.race([pause(seconds, waiting.signal), radio.failed]);
    await radio.stopScan();
  } finally {
    waiting.abort();
    radio.close();
  }
  return [...found.values()].sort(
    (a, b) => a.name.localeCompare(b.name, 'en') || a.address.localeCompare(b.address, 'en'),
  );
}
