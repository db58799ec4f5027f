import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { merge } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { movellaDotBluetooth, movesenseBluetooth } from 'wheeltrack';
import { describePorts } from '../../../src/commands/ports.js';
import { deviceSource } from '../../../src/sources/devices.js';
import { findDevices } from '../../../src/sources/live/find-devices.js';
import { ROOT, runCli, startCli } from '../../support/cli.js';
import { DotEmulator, MovesenseEmulator } from '../../support/devices/bluetooth-sensors.js';
import { BLUETOOTH, startBlueZ, startBus } from '../../support/devices/bluez.js';
import {
  SETUP,
  capturePath,
  every,
  expectSamePlayback,
  rises,
  sixAxes,
  until,
  watch,
} from '../../support/devices/watch.js';
import { tempFolder } from '../../support/files.js';
import { describeWith } from '../../support/needs.js';

const [SERIAL, ADDRESS] = ['200000000001', 'D4:22:CD:00:00:01'];
const reading = (i) => [1.5, -2, i, 0.25, -0.5, 9.75];
const batch = (from, size = 8) => Array.from({ length: size }, (_, i) => reading(from + i));
const place = { setup: SETUP, athlete: '4', sensor: 'frame' };
const movesense = (options) => movesenseBluetooth({ ...place, serial: SERIAL, ...options });
const dot = (options) => movellaDotBluetooth({ ...place, address: ADDRESS.toLowerCase(), ...options });
const numbers = (run) => run.values.map(({ gz }) => Math.round((gz * 180) / Math.PI));
const reasonOf = async (run) => (await until(() => run.trouble('disconnected'))).message;

describeWith(BLUETOOTH, 'movesenseBluetooth', () => {
  it('joins split batches, leaves out those that lost a half, and times them through a wrap', async () => {
    const sensor = new MovesenseEmulator(SERIAL);
    await startBlueZ([sensor]);
    const capture = capturePath();
    let [now, heard] = [100, 0];
    const run = watch(movesense({ rate: 104, capture, now: () => now }));
    expect((await until(() => sensor.subscription)).path).toBe('/Meas/IMU6/104');
    // The second half of one batch is lost, then a first half, and then both of these one after the other.
    const lost = { 4: 1, 6: 0, 8: 1, 9: 0 };
    for (let i = 0; i < 12; i++) {
      now = 100 + 0.08 * i;
      sensor.send(2 ** 32 - 400 + 80 * i, batch(8 * i), (_, part) => part !== lost[i]);
      heard += i in lost ? 1 : 2;
      await until(() => readFileSync(capture, 'utf8').match(/"in"/g)?.length === heard);
    }
    await expectSamePlayback(run, capture);
    const kept = [0, 1, 2, 3, 5, 7, 10, 11].flatMap((i) => batch(8 * i).map((values) => values[2]));
    expect(numbers(run)).toEqual(kept);
    expect(run.values[3]).toMatchObject({ athlete: '4', sensor: 'frame', ...sixAxes(reading(3)) });
    expect(run.values.map(({ time }) => time)).toEqual(kept.map((i) => expect.closeTo(99.93 + 0.01 * i, 4)));
    expect(['lost-packet', 'junk', 'clock-jump'].map(run.count)).toEqual([3, 0, 0]);
  });

  it.each([
    [[0x01, 0xfb], 'status 507'],
    [[0x94, 0x01], 'status 404'],
  ])('shows the refusal %j', async (answer, text) => {
    await startBlueZ([Object.assign(new MovesenseEmulator(SERIAL), { answer })]);
    const run = watch(movesense());
    expect((await until(() => run.report('device-error'))).message).toContain(text);
  });

  it('names the firmware of a sensor that lacks the service', async () => {
    const sensor = new MovesenseEmulator(SERIAL);
    sensor.uuids = { ...sensor.uuids, service: '0000180d-0000-1000-8000-00805f9b34fb' };
    await startBlueZ([sensor]);
    expect(await reasonOf(watch(movesense()))).toContain('Update its firmware');
  });
});

describeWith(BLUETOOTH, 'movellaDotBluetooth', () => {
  it('gives six axes through a wrap, and stops and releases the sensor at the end', async () => {
    const sensor = new DotEmulator(ADDRESS);
    const bluez = await startBlueZ([new DotEmulator('D4:22:CD:00:00:02'), sensor]);
    const capture = capturePath();
    let now;
    const run = watch(dot({ capture, now: () => now ?? 0 }));
    await until(() => sensor.measuring);
    expect(bluez.isScanning()).toBe(false);
    sensor.notify(Buffer.alloc(20));
    for (let i = 0; i < 6; i++) {
      now = 50 + i / 60;
      await Promise.all([run.more(1), sensor.send(2 ** 32 - 40_000 + (i * 1e6) / 60, reading(i))]);
    }
    await expectSamePlayback(run, capture);
    expect(run.values).toMatchObject(
      [0, 1, 2, 3, 4, 5].map((i) => ({ time: expect.closeTo(50 + i / 60, 4), ...sixAxes(reading(i)) })),
    );
    expect(['junk', 'clock-jump'].map(run.count)).toEqual([1, 0]);
    await until(() => !bluez.isConnected(sensor));
    expect(sensor.commands).toEqual(['010114', '010014']);
  });
});

describeWith(BLUETOOTH, 'Bluetooth sensors', () => {
  it('run side by side, and come back after leaving, and after the adapter was off', async () => {
    const [frame, left, right] = [
      new MovesenseEmulator(SERIAL),
      new MovesenseEmulator('200000000002'),
      new DotEmulator(ADDRESS),
    ];
    left.answer = [200, 0];
    const bluez = await startBlueZ([frame, left, right]);
    bluez.leave(right);
    let ms = 0;
    every(40, () => {
      frame.send((ms += 40), batch(1, 4));
      left.send(ms + 1e6, batch(1, 4));
      right.send(ms * 1000, reading(90));
    });
    const run = watch(
      merge(
        movesense(),
        movesense({ serial: '200000000002', sensor: 'left' }),
        dot({ sensor: 'right', axis: '-z' }),
      ),
    );
    const hear = (...names) => Promise.all(names.map((name) => run.more(4, ({ sensor }) => sensor === name)));
    await hear('frame', 'left');
    bluez.arrive(right);
    await hear('right');
    expect(run.values.find(({ sensor }) => sensor === 'right')).toMatchObject({
      kind: 'gyro',
      rate: -Math.PI / 2,
    });

    bluez.leave(left);
    expect(await until(() => run.trouble('disconnected'))).toMatchObject({ athlete: '4', sensor: 'left' });
    await hear('frame', 'right');
    bluez.arrive(left);
    await hear('left');

    bluez.power(false);
    await until(() => run.trouble('disconnected')?.message.includes('Bluetooth is switched off'));
    bluez.power(true);
    await hear('frame', 'left', 'right');
    expect(run.trouble('disconnected')).toBeUndefined();
    expect(rises(run.values.filter(({ sensor }) => sensor === 'left'))).toBe(true);
    expect(['junk', 'device-error'].map(run.count)).toEqual([0, 0]);
  });

  it('say what to do without BlueZ, and without a bus', async () => {
    const address = await startBus();
    expect(await reasonOf(watch(movesense()))).toContain('no Bluetooth LE adapter');
    vi.stubEnv('DBUS_SYSTEM_BUS_ADDRESS', `${address}-none`);
    expect(await reasonOf(watch(movesense()))).toContain('Install BlueZ');
    expect((await findDevices()).bluetoothProblem).toContain('Install BlueZ');
  });

  it('are listed without bystanders, in a form that makes their source', async () => {
    const phone = { name: "A visitor's phone", address: '11:11:11:11:11:11' };
    const sensors = [new MovesenseEmulator(SERIAL), new DotEmulator(ADDRESS)];
    const bluez = await startBlueZ([phone, ...sensors]);
    const table = await describePorts({ format: 'table', scanSeconds: 0.05 });
    expect(table).toMatch(/^Movesense 200000000001 +movesenseBluetooth +0C:8C:DC:00:00:01 +-60 dBm$/m);
    expect(table).not.toContain('phone');
    expect(JSON.parse(await describePorts({ format: 'json', scanSeconds: 0.05 })).bluetooth).toMatchObject([
      { source: 'movesenseBluetooth', serial_number: SERIAL },
      { source: 'movellaDotBluetooth', address: ADDRESS },
    ]);
    const found = (await findDevices({ scanSeconds: 0.05 })).devices.filter(
      ({ link }) => link === 'bluetooth',
    );
    expect([bluez.isScanning(), ...sensors.map(bluez.isConnected)]).toEqual([false, false, false]);
    for (const { description } of found)
      watch(deviceSource({ ...description, athlete: '4', sensor: 'frame' }, { setup: SETUP }));
    await until(() => sensors[0].subscription && sensors[1].measuring);
  });

  it('are released by Ctrl-C, after which the process exits', async () => {
    const sensor = new MovesenseEmulator(SERIAL);
    const bluez = await startBlueZ([sensor]);
    const config = `import { definePipeline, movesenseBluetooth, recorderSink } from 'wheeltrack';
      const options = ${JSON.stringify({ ...place, serial: SERIAL })};
      const sinks = [recorderSink({ folder: 'run', setup: options.setup })];
      export default definePipeline(() => ({ source: movesenseBluetooth(options), sinks }));`;
    const cli = startCli(['run', 'config.ts'], { cwd: tempFolder({ 'config.ts': config }) });
    await until(() => sensor.subscription);
    cli.child.kill('SIGINT');
    expect((await cli.exited).code).toBe(0);
    expect(bluez.isConnected(sensor)).toBe(false);
  });
});

describe('the package without its optional dependencies', () => {
  it('lists the serial ports, and says what to install', async () => {
    const copy = tempFolder();
    for (const part of ['dist', 'package.json'])
      cpSync(join(ROOT, part), join(copy, part), { recursive: true });
    mkdirSync(join(copy, 'node_modules'));
    for (const name of Object.keys(
      JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).dependencies,
    )) {
      symlinkSync(realpathSync(join(ROOT, 'node_modules', name)), join(copy, 'node_modules', name));
    }
    const env = { DBUS_SYSTEM_BUS_ADDRESS: `unix:path=${join(copy, 'no-bus')}` };
    const { code, stdout } = await runCli(['ports', '--json'], { bin: join(copy, 'dist/cli/main.js'), env });
    expect([code, JSON.parse(stdout).bluetooth_problem]).toEqual([
      0,
      expect.stringContaining('npm install @stoprocent/noble'),
    ]);
  });
});
