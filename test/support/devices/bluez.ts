/** BlueZ as its D-Bus API describes it, on a bus of the test's own. The machine's bus is never touched. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { tempFolder } from '../files.js';
import { findProgram } from '../needs.js';

const require = createRequire(import.meta.url);

function isMissing(name) {
  try {
    return !require.resolve(name);
  } catch {
    return true;
  }
}

/** What `describeWith` must be given: the bus's program, and the optional packages that are missing. */
export const BLUETOOTH = ['dbus-daemon', ...['@stoprocent/noble', 'dbus-next'].filter(isMissing)];

const ADAPTER = '/org/bluez/hci0';
const [PROPERTIES, MANAGER] = ['Properties', 'ObjectManager'].map((name) => `org.freedesktop.DBus.${name}`);

const args = (types, direction = '') => types.map((type) => `<arg type="${type}" ${direction}/>`).join('');
const method = (name, given = [], result = []) =>
  `<method name="${name}">${args(given, 'direction="in"')}${args(result, 'direction="out"')}</method>`;
const signal = (name, types) => `<signal name="${name}">${args(types)}</signal>`;
const INTERFACES = {
  [PROPERTIES]: signal('PropertiesChanged', ['s', 'a{sv}', 'as']),
  [MANAGER]:
    method('GetManagedObjects', [], ['a{oa{sa{sv}}}']) +
    signal('InterfacesAdded', ['o', 'a{sa{sv}}']) +
    signal('InterfacesRemoved', ['o', 'as']),
  'org.bluez.Adapter1':
    method('SetDiscoveryFilter', ['a{sv}']) + method('StartDiscovery') + method('StopDiscovery'),
  'org.bluez.Device1': method('Connect') + method('Disconnect'),
  'org.bluez.GattService1': '',
  'org.bluez.GattCharacteristic1':
    method('WriteValue', ['ay', 'a{sv}']) + method('StartNotify') + method('StopNotify'),
};

/** Starts a bus with nothing on it, and makes it this test's system bus. */
export async function startBus() {
  const folder = tempFolder();
  const [address, config] = [`unix:path=${join(folder, 'bus')}`, join(folder, 'bus.conf')];
  const policy = '<allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>';
  writeFileSync(
    config,
    `<busconfig><listen>${address}</listen><policy context="default">${policy}</policy></busconfig>`,
  );
  const daemon = spawn(
    findProgram('dbus-daemon'),
    ['--nofork', '--print-address', `--config-file=${config}`],
    {
      stdio: ['ignore', 'pipe', 'ignore'],
    },
  );
  vi.stubEnv('DBUS_SYSTEM_BUS_ADDRESS', address);
  onTestFinished(() => {
    daemon.kill('SIGKILL');
    vi.unstubAllEnvs();
  });
  await once(daemon.stdout, 'data');
  return address;
}

/**
 * Starts BlueZ with one adapter. A sensor has a `name`, an `address`, the `uuids` of its service and two
 * characteristics, `command(bytes)` and `disconnected()`. It is given `notify(bytes)`.
 */
export async function startBlueZ(sensors = []) {
  const { Message, Variant, sessionBus } = require('dbus-next');
  const bus = sessionBus({ busAddress: await startBus() }).on('error', () => undefined);
  // Sources may still be saying goodbye when the test has ended.
  let running = true;
  const send = (message) => running && bus.send(message);
  onTestFinished(() => {
    running = false;
    bus.disconnect();
  });
  const objects = new Map([['/', { name: MANAGER, properties: {} }]]);
  const [scanners, inReach] = [new Set(), new Set(sensors)];

  const typeOf = (key, value) =>
    ({ RSSI: 'n', Value: 'ay', Flags: 'as' })[key] ?? (typeof value === 'boolean' ? 'b' : 's');
  const variants = (properties) =>
    Object.fromEntries(
      Object.entries(properties).map(([key, value]) => [key, new Variant(typeOf(key, value), value)]),
    );
  const emit = (...parts) => send(Message.newSignal(...parts));

  function add(path, kind, properties, methods) {
    const name = `org.bluez.${kind}1`;
    objects.set(path, { name, properties, methods });
    emit('/', MANAGER, 'InterfacesAdded', 'oa{sa{sv}}', [path, { [name]: variants(properties) }]);
  }

  function change(path, changes) {
    const { name, properties } = objects.get(path);
    Object.assign(properties, changes);
    emit(path, PROPERTIES, 'PropertiesChanged', 'sa{sv}as', [name, variants(changes), []]);
  }

  const pathOf = ({ address }) => `${ADAPTER}/dev_${address.replaceAll(':', '_')}`;
  const isConnected = (sensor) => objects.get(pathOf(sensor))?.properties.Connected === true;

  function connect(sensor) {
    if (!inReach.has(sensor)) throw new Error('le-connection-abort-by-local');
    const [path, { service, commands, data }] = [pathOf(sensor), sensor.uuids];
    const dataPath = `${path}/service0010/char0013`;
    const StartNotify = () => (sensor.notify = (Value) => change(dataPath, { Value }));
    change(path, { Connected: true });
    add(`${path}/service0010`, 'GattService', { UUID: service, Primary: true });
    add(
      `${path}/service0010/char0011`,
      'GattCharacteristic',
      { UUID: commands, Flags: ['write'] },
      { WriteValue: (bytes) => sensor.command(bytes) },
    );
    add(dataPath, 'GattCharacteristic', { UUID: data, Flags: ['notify'] }, { StartNotify });
    change(path, { ServicesResolved: true });
  }

  function disconnect(sensor) {
    if (!isConnected(sensor)) return;
    sensor.notify = undefined;
    sensor.disconnected();
    change(pathOf(sensor), { ServicesResolved: false });
    for (const [path, { name }] of objects) {
      if (!path.startsWith(`${pathOf(sensor)}/`)) continue;
      objects.delete(path);
      emit('/', MANAGER, 'InterfacesRemoved', 'oas', [path, [name]]);
    }
    change(pathOf(sensor), { Connected: false });
  }

  /** Sensors show up during a scan, and do not advertise their service. */
  function advertise() {
    for (const sensor of inReach) {
      if (scanners.size === 0 || objects.has(pathOf(sensor))) continue;
      const properties = { Address: sensor.address, Name: sensor.name, RSSI: -60, Connected: false };
      add(pathOf(sensor), 'Device', properties, {
        Connect: () => connect(sensor),
        Disconnect: () => disconnect(sensor),
      });
    }
  }

  function answer({ path, member, body, sender }) {
    const { name, methods } = objects.get(path);
    if (member === 'Introspect') {
      const parts = [PROPERTIES, name].map(
        (one) => `<interface name="${one}">${INTERFACES[one]}</interface>`,
      );
      return ['s', [`<node>${parts.join('')}</node>`]];
    }
    if (member === 'GetManagedObjects') {
      const all = [...objects]
        .slice(1)
        .map(([at, object]) => [at, { [object.name]: variants(object.properties) }]);
      return ['a{oa{sa{sv}}}', [Object.fromEntries(all)]];
    }
    methods[member](...body, sender);
    return [];
  }

  bus.addMethodHandler((message) => {
    try {
      send(Message.newMethodReturn(message, ...answer(message)));
    } catch (error) {
      send(Message.newError(message, 'org.bluez.Error.Failed', error.message));
    }
    return true;
  });
  await bus.requestName('org.bluez');
  add(
    ADAPTER,
    'Adapter',
    { Address: '00:00:00:00:00:01', Powered: true },
    {
      SetDiscoveryFilter() {},
      StartDiscovery: (client) => scanners.add(client) && advertise(),
      StopDiscovery: (client) => scanners.delete(client),
    },
  );

  return {
    isConnected,
    isScanning: () => scanners.size > 0,
    power(Powered) {
      if (!Powered) sensors.forEach(disconnect);
      change(ADAPTER, { Powered });
    },
    leave(sensor) {
      inReach.delete(sensor);
      disconnect(sensor);
    },
    arrive: (sensor) => inReach.add(sensor) && advertise(),
  };
}
