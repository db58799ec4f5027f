import { chmodSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { formatPorts } from '../../src/commands/ports.js';
import { readKernelPorts } from '../../src/sources/live/list-ports.js';
import { runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';

describe('readKernelPorts', () => {
  it("names USB ports from the kernel's files, and leaves out consoles and empty slots", () => {
    const usb = 'sys/devices/usb1/1-2';
    const root = tempFolder({
      [`${usb}/idVendor`]: '0483\n',
      [`${usb}/idProduct`]: '5740\n',
      [`${usb}/product`]: 'Pozyx Virtual ComPort\n',
      [`${usb}/1-2:1.0/uevent`]: '',
      'sys/class/tty/tty1/dev': '',
      'sys/class/tty/ttyS0/type': '4\n',
      'sys/class/tty/ttyS0/device/uevent': '',
      'sys/class/tty/ttyS1/type': '0\n',
      'sys/class/tty/ttyS1/device/uevent': '',
      'dev/ttyACM0': '',
    });
    const links = {
      'sys/class/tty/ttyACM0/device': `${usb}/1-2:1.0`,
      'dev/serial/by-id/usb-Pozyx': 'dev/ttyACM0',
    };
    for (const [link, target] of Object.entries(links)) {
      mkdirSync(dirname(join(root, link)), { recursive: true });
      symlinkSync(join(root, target), join(root, link));
    }
    const names = { product: 'Pozyx Virtual ComPort', stablePath: '/dev/serial/by-id/usb-Pozyx' };
    expect(readKernelPorts(root)).toEqual([
      { path: '/dev/ttyACM0', vendorId: '0483', productId: '5740', ...names },
      { path: '/dev/ttyS0' },
    ]);
  });
});

describe('formatPorts', () => {
  it.each([
    [{ manufacturer: 'Pozyx Labs', vendorId: '0483' }, 'Pozyx', 'pozyxSerial'],
    [{ vendorId: '0483' }, 'Pozyx, or another STM32 board', 'pozyxSerial'],
    [{ product: 'x-IMU3', vendorId: '0403' }, 'x-IMU3', 'ximu3Serial'],
    [{ vendorId: '1366' }, 'DWM1001 board (a J-Link)', 'dwm1001Serial'],
    [{ vendorId: '2A03' }, 'Arduino', 'bridgeSerial'],
    [{}, null, null],
  ])('takes %j for %s', (port, probably, source) => {
    const { ports } = JSON.parse(formatPorts([{ path: 'COM3', ...port }], { format: 'json' }));
    expect(ports).toMatchObject([{ path: 'COM3', probably, source }]);
  });

  it("spells out control characters in a device's name, and says when there is no port", () => {
    expect(formatPorts([{ path: 'COM3', product: 'a\x1b[2J' }], { format: 'table' })).toContain(
      'a\\u001b[2J',
    );
    expect(formatPorts([], { format: 'table' })).toContain('No serial ports');
  });
});

/** Programs come from one folder, and the system bus is a socket that does not exist. */
const envOf = (PATH) => ({ PATH, DBUS_SYSTEM_BUS_ADDRESS: `unix:path=${join(PATH, 'no-bus')}` });

describe('wheeltrack ports', () => {
  it('works without udevadm and without Bluetooth', async () => {
    const { code, stdout, stderr } = await runCli(['ports', '--json'], { env: envOf(tempFolder()) });
    expect([code, stderr]).toEqual([0, '']);
    expect(JSON.parse(stdout).ports).toBeInstanceOf(Array);
    expect(JSON.parse(stdout)).toMatchObject({
      bluetooth: [],
      bluetooth_problem: expect.stringContaining('Cannot look'),
    });
  });

  it.runIf(process.platform === 'linux')('lists what only udevadm knows', async () => {
    const facts = ['DEVNAME=/dev/ttyACM91', 'ID_VENDOR_ID=0483', 'ID_VENDOR_ENC=Pozyx Labs'].map(
      (fact) => `E: ${fact}`,
    );
    const PATH = tempFolder({
      udevadm: `#!/bin/sh\necho "${['P: /usb', 'N: ttyACM91', ...facts].join('\n')}"\n`,
    });
    chmodSync(join(PATH, 'udevadm'), 0o755);
    expect((await runCli(['ports'], { env: envOf(PATH) })).stdout).toMatch(
      /^\/dev\/ttyACM91 +Pozyx +pozyxSerial/m,
    );
  });
});
