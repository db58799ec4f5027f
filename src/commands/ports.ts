import { formatTable } from '../format/text.js';
import { listPorts, type PortInfo } from '../sources/live/list-ports.js';

/** What a port's names and vendor id suggest, the surest sign first. */
const SIGNS: readonly { name?: RegExp; vendors?: readonly string[]; device: string; source: string }[] = [
  { name: /pozyx/i, device: 'Pozyx', source: 'pozyxSerial' },
  { name: /x-imu3|x-io/i, device: 'x-IMU3', source: 'ximu3Serial' },
  { name: /arduino/i, vendors: ['2341', '2a03'], device: 'Arduino', source: 'bridgeSerial' },
  { name: /segger|j-link/i, vendors: ['1366'], device: 'DWM1001 board (a J-Link)', source: 'dwm1001Serial' },
  { vendors: ['0483'], device: 'Pozyx, or another STM32 board', source: 'pozyxSerial' },
  { vendors: ['0403', '10c4', '1a86'], device: 'bridge (a USB-serial chip)', source: 'bridgeSerial' },
];

/** Options of `describePorts`. */
export interface PortsOptions {
  readonly format: 'table' | 'json';
}

function recordOf({ path, stablePath, manufacturer, product, serialNumber, vendorId, productId }: PortInfo) {
  const names = [manufacturer, product, stablePath].join(' ');
  const vendor = vendorId?.toLowerCase();
  const sign = SIGNS.find(
    ({ name, vendors }) => name?.test(names) === true || vendors?.includes(vendor ?? ''),
  );
  return {
    path,
    probably: sign?.device ?? null,
    source: sign?.source ?? null,
    manufacturer: manufacturer ?? null,
    product: product ?? null,
    serial_number: serialNumber ?? null,
    usb_id: vendor === undefined ? null : `${vendor}:${productId?.toLowerCase() ?? ''}`,
    stable_path: stablePath ?? null,
  };
}

/** Ports as a table or as JSON, each with a guess at its device and the source that reads it. */
export function formatPorts(ports: readonly PortInfo[], { format }: PortsOptions): string {
  const records = ports.map(recordOf);
  if (format === 'json') return `${JSON.stringify({ ports: records }, null, 2)}\n`;
  if (records.length === 0) return 'No serial ports. Plug in a device, with a cable that carries data.\n';
  const header = ['Port', 'Probably', 'Source', 'Says it is', 'Lasting path'];
  const rows = records.map(({ path, probably, source, manufacturer, product, usb_id, stable_path }) => [
    path,
    probably ?? 'unknown',
    source ?? '-',
    [manufacturer, product, usb_id].filter((part) => part !== null).join(', ') || '-',
    stable_path ?? '-',
  ]);
  return formatTable([header, ...rows], header.length);
}

/** This machine's serial ports. None is opened, since that alone restarts an Arduino. */
export async function describePorts(options: PortsOptions): Promise<string> {
  return formatPorts(await listPorts(), options);
}
