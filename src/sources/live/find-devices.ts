import { messageOf } from '../../model/errors.js';
import { movesenseSerial } from '../movesense/movesense-bluetooth.js';
import { scanBluetooth, type BluetoothInfo } from './bluetooth/scan.js';
import { listPorts, type PortInfo } from './list-ports.js';

/** A serial port or a Bluetooth sensor, as plain data. */
export interface FoundDevice {
  readonly link: 'serial' | 'bluetooth';
  /** The port's lasting path, or the sensor's address. */
  readonly id: string;
  /** What it says that it is. */
  readonly name: string;
  readonly probably: string | null;
  /** The start of a description for `deviceSource`: the source that probably reads it, and what finds it. */
  readonly description: (Readonly<Record<string, string>> & { readonly source: string }) | null;
}

/** What a search found. */
export interface Findings<Device = FoundDevice> {
  readonly devices: readonly Device[];
  /** Why Bluetooth could not be searched, and what to do. */
  readonly bluetoothProblem: string | null;
}

/** Seconds: enough for a sensor that advertises once a second. */
export const SCAN_SECONDS = 3;

/** What a port's names and vendor id suggest, the surest sign first. */
const SIGNS: readonly { name?: RegExp; vendors?: readonly string[]; device: string; source: string }[] = [
  { name: /pozyx/i, device: 'Pozyx', source: 'pozyxSerial' },
  { name: /x-imu3|x-io/i, device: 'x-IMU3', source: 'ximu3Serial' },
  { name: /nooploop|linktrack/i, device: 'LinkTrack', source: 'linkTrackSerial' },
  { name: /arduino/i, vendors: ['2341', '2a03'], device: 'Arduino', source: 'bridgeSerial' },
  { name: /segger|j-link/i, vendors: ['1366'], device: 'DWM1001 board (a J-Link)', source: 'dwm1001Serial' },
  { vendors: ['0483'], device: 'Pozyx, or another STM32 board', source: 'pozyxSerial' },
  {
    vendors: ['0403', '10c4', '1a86'],
    device: 'bridge or LinkTrack (a USB-serial chip)',
    source: 'bridgeSerial',
  },
];

/** A port with a guess at its device. */
export function describePort({
  path,
  stablePath,
  manufacturer,
  product,
  vendorId = '',
}: PortInfo): FoundDevice {
  const [id, name] = [stablePath ?? path, [manufacturer, product].join(' ').trim()];
  const sign = SIGNS.find(
    (s) => s.name?.test(`${name} ${id}`) === true || s.vendors?.includes(vendorId.toLowerCase()),
  );
  return {
    link: 'serial',
    id,
    name,
    probably: sign?.device ?? null,
    description: sign ? { source: sign.source, path: id } : null,
  };
}

/** A sensor that was found on Bluetooth. */
export interface FoundSensor extends FoundDevice {
  /** In dBm. Null for a sensor that the system only remembers. */
  readonly signal: number | null;
}

/** Other devices, such as bystanders' phones and watches, are left out. */
function describeSensor({ name, address, signal }: BluetoothInfo): FoundSensor[] {
  const [found, serial] = [
    { link: 'bluetooth', id: address, name, signal: signal ?? null } as const,
    movesenseSerial(name),
  ];
  if (serial !== undefined)
    return [{ ...found, probably: 'Movesense', description: { source: 'movesenseBluetooth', serial } }];
  if (!/^(Xsens|Movella) DOT/i.test(name)) return [];
  return [{ ...found, probably: 'Movella DOT', description: { source: 'movellaDotBluetooth', address } }];
}

/** The Bluetooth sensors in reach. Zero seconds skip the scan. A missing radio or package is no error. */
export async function findSensors(seconds: number): Promise<Findings<FoundSensor>> {
  try {
    return {
      devices: seconds > 0 ? (await scanBluetooth(seconds)).flatMap(describeSensor) : [],
      bluetoothProblem: null,
    };
  } catch (error) {
    return { devices: [], bluetoothProblem: `Cannot look for Bluetooth sensors: ${messageOf(error)}.` };
  }
}

/** The serial ports and the Bluetooth sensors in reach. Nothing is opened or connected. */
export async function findDevices({
  scanSeconds = SCAN_SECONDS,
}: { readonly scanSeconds?: number } = {}): Promise<Findings> {
  const [ports, sensors] = await Promise.all([listPorts(), findSensors(scanSeconds)]);
  return { ...sensors, devices: [...ports.map(describePort), ...sensors.devices] };
}
