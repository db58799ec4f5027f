import { existsSync, readFileSync, readdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf } from '../../model/errors.js';

/** What the system knows of a serial port. The ids are four hex digits. */
export interface PortInfo {
  readonly path: string;
  readonly manufacturer?: string | undefined;
  readonly product?: string | undefined;
  readonly serialNumber?: string | undefined;
  readonly vendorId?: string | undefined;
  readonly productId?: string | undefined;
  /** On Linux, a path that stays with the device in whichever socket and order it is plugged. */
  readonly stablePath?: string | undefined;
}

const BY_ID = '/dev/serial/by-id';

/** Devices lack some of these files, and some kernels let only root read others. */
function readText(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8').trim();
  } catch {
    return undefined;
  }
}

/** The folder of the USB device that a port's own folder lies in. */
function usbDeviceOf(folder: string): string | undefined {
  if (existsSync(join(folder, 'idVendor'))) return folder;
  return dirname(folder) === folder ? undefined : usbDeviceOf(dirname(folder));
}

/** Linux's ports, from the kernel's own files under `root`. */
export function readKernelPorts(root = '/'): PortInfo[] {
  const ttys = join(root, 'sys/class/tty');
  const links = existsSync(join(root, BY_ID))
    ? readdirSync(join(root, BY_ID)).map((id) => join(BY_ID, id))
    : [];
  const leadsTo = (link: string, path: string): boolean =>
    existsSync(join(root, link)) && realpathSync(join(root, link)).endsWith(path);
  return readdirSync(ttys).flatMap((name) => {
    const device = join(ttys, name, 'device');
    // Consoles have no device, and type 0 is a slot for a UART that is not there.
    if (!existsSync(device) || readText(join(ttys, name, 'type')) === '0') return [];
    const usb = usbDeviceOf(realpathSync(device));
    const files = ['manufacturer', 'product', 'serial', 'idVendor', 'idProduct'];
    const [manufacturer, product, serialNumber, vendorId, productId] = usb
      ? files.map((file) => readText(join(usb, file)))
      : [];
    const path = `/dev/${name}`;
    const stablePath = links.find((link) => leadsTo(link, path));
    return { path, manufacturer, product, serialNumber, vendorId, productId, stablePath };
  });
}

/** The serial ports of this machine. None is opened. */
export async function listPorts(): Promise<PortInfo[]> {
  const { SerialPort } = await import('serialport');
  const linux = process.platform === 'linux';
  // On Linux, serialport needs udevadm, which small systems and containers lack, and it omits the product's name.
  const known = linux && existsSync('/sys/class/tty') ? readKernelPorts() : [];
  const listed = await SerialPort.list().catch((cause: unknown) => {
    if (linux) return [];
    throw new Error(`Cannot list the serial ports: ${messageOf(cause)}`, { cause });
  });
  const others = listed
    .filter(({ path, vendorId }) => !known.some((port) => port.path === path) && (!linux || vendorId))
    .map(({ path, manufacturer, serialNumber, vendorId, productId, pnpId }) => {
      const stablePath = linux && pnpId ? join(BY_ID, pnpId) : undefined;
      return { path, manufacturer, serialNumber, vendorId, productId, stablePath };
    });
  return [...known, ...others].sort((a, b) => a.path.localeCompare(b.path, 'en', { numeric: true }));
}
