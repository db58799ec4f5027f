import { formatTable } from '../format/text.js';
import { describePort, findSensors, type Findings, type FoundSensor } from '../sources/live/find-devices.js';
import { listPorts, type PortInfo } from '../sources/live/list-ports.js';

export { SCAN_SECONDS } from '../sources/live/find-devices.js';

/** Options of `describePorts`. */
export interface PortsOptions {
  readonly format: 'table' | 'json';
  /** Seconds to look for Bluetooth sensors. Zero skips that. */
  readonly scanSeconds: number;
}

function portRecord(port: PortInfo) {
  const { path, stablePath, manufacturer, product, serialNumber, vendorId, productId = '' } = port;
  const { probably, description } = describePort(port);
  return {
    path,
    probably,
    source: description?.source ?? null,
    manufacturer: manufacturer ?? null,
    product: product ?? null,
    serial_number: serialNumber ?? null,
    usb_id: vendorId === undefined ? null : `${vendorId}:${productId}`.toLowerCase(),
    stable_path: stablePath ?? null,
  };
}

function portTable(ports: readonly PortInfo[]): string {
  if (ports.length === 0) return 'No serial ports. Plug in a device, with a cable that carries data.\n';
  const header = ['Port', 'Probably', 'Source', 'Says it is', 'Lasting path'];
  const rows = ports
    .map(portRecord)
    .map(({ path, probably, source, manufacturer, product, usb_id, stable_path }) => [
      path,
      probably ?? 'unknown',
      source ?? '-',
      [manufacturer, product, usb_id].filter((part) => part !== null).join(', ') || '-',
      stable_path ?? '-',
    ]);
  return formatTable([header, ...rows], header.length);
}

const sensorRecord = ({ id, name, probably, description, signal }: FoundSensor) => ({
  address: id,
  name,
  probably,
  source: description?.source ?? null,
  serial_number: description?.serial ?? null,
  signal_dbm: signal,
});

function sensorTable({ devices, bluetoothProblem }: Findings<FoundSensor>): string {
  if (bluetoothProblem !== null) return `${bluetoothProblem}\n`;
  if (devices.length === 0)
    return 'No Bluetooth sensors. Wake them, and close any app that is connected to them.\n';
  const header = ['Bluetooth sensor', 'Source', 'Address', 'Signal'];
  const rows = devices
    .map(sensorRecord)
    .map(({ name, source, address, signal_dbm }) => [
      name,
      source ?? '-',
      address,
      signal_dbm === null ? 'not heard' : `${signal_dbm} dBm`,
    ]);
  return formatTable([header, ...rows], header.length);
}

/** Ports and sensors as tables or as JSON, each with a guess at its device and the source that reads it. */
export function formatPorts(
  ports: readonly PortInfo[],
  { format }: Pick<PortsOptions, 'format'>,
  sensors?: Findings<FoundSensor>,
): string {
  if (format === 'table') return portTable(ports) + (sensors ? `\n${sensorTable(sensors)}` : '');
  const bluetooth = {
    bluetooth: sensors?.devices.map(sensorRecord) ?? [],
    bluetooth_problem: sensors?.bluetoothProblem ?? null,
  };
  return `${JSON.stringify({ ports: ports.map(portRecord), ...bluetooth }, null, 2)}\n`;
}

/** The serial ports, and the Bluetooth sensors in reach. No port is opened, since that alone restarts an Arduino. */
export async function describePorts(options: PortsOptions): Promise<string> {
  const { scanSeconds } = options;
  const [ports, sensors] = await Promise.all([
    listPorts(),
    scanSeconds > 0 ? findSensors(scanSeconds) : undefined,
  ]);
  return formatPorts(ports, options, sensors);
}
