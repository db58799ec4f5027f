/** Every live source by name, for programs that keep a club's devices as plain JSON. */
import type { Observable } from 'rxjs';
import { InputError } from '../model/errors.js';
import { quote, quoteList } from '../model/quote.js';
import type { Sample } from '../model/samples.js';
import type { Setup } from '../model/setup.js';
import { bridgeSerial } from './bridge/bridge-serial.js';
import { dwm1001Mqtt } from './dwm1001/dwm1001-mqtt.js';
import { dwm1001ListenerSerial, dwm1001Serial } from './dwm1001/dwm1001-serial.js';
import { linkTrackSerial } from './linktrack/linktrack-serial.js';
import { fieldOf } from './live/json.js';
import { movellaDotBluetooth } from './movella/movella-dot-bluetooth.js';
import { movesenseBluetooth } from './movesense/movesense-bluetooth.js';
import { movesenseMqtt, movesenseWebSocket } from './movesense/movesense-sources.js';
import { pozyxMqtt } from './pozyx/pozyx-mqtt.js';
import { pozyxSerial } from './pozyx/pozyx-serial.js';
import { samplesMqtt, samplesWebSocket } from './samples/sample-sources.js';
import { ximu3Tcp, ximu3Udp } from './ximu3/ximu3-network.js';
import { ximu3Serial } from './ximu3/ximu3-serial.js';

/** The JSON type of each kind of field. */
const JSON_TYPES = {
  text: 'string',
  secret: 'string',
  athlete: 'string',
  sensor: 'string',
  axis: 'string',
  number: 'number',
  switch: 'boolean',
  tags: 'object',
  anchors: 'object',
  mounts: 'object',
} as const;

/** One option of a source, as a form would ask for it. */
export interface DeviceField {
  readonly name: string;
  readonly label: string;
  readonly required: boolean;
  readonly type: keyof typeof JSON_TYPES;
}

/** A source, as a form would offer it. */
export interface DeviceKind {
  readonly label: string;
  readonly fields: readonly DeviceField[];
}

const field = (name: string, type: DeviceField['type'], label: string): DeviceField => ({
  name,
  label,
  type,
  required: false,
});
const needed = (...parts: Parameters<typeof field>): DeviceField => ({ ...field(...parts), required: true });

const SERIAL = [needed('path', 'text', 'Port'), field('baudRate', 'number', 'Baud rate')];
const BROKER = [
  needed('url', 'text', "Broker's address"),
  field('username', 'text', 'User'),
  field('password', 'secret', 'Password'),
  field('topic', 'text', 'Topic'),
];
const LISTENING = [
  field('port', 'number', 'Port to listen on'),
  field('host', 'text', 'Address to listen on'),
];
const WEB_SOCKET = [
  field('url', 'text', "Server's address"),
  ...LISTENING,
  field('token', 'secret', 'Token'),
];
const ATHLETE = needed('athlete', 'athlete', 'Athlete');
const PLACE = [
  ATHLETE,
  needed('sensor', 'sensor', 'Place on the chair'),
  field('axis', 'axis', 'Only this axis'),
];
const TAGS = needed('tags', 'tags', "Athletes' tags");
const ANCHORS = field('anchors', 'anchors', "Anchors' radio ids");
const IMU = field('imu', 'switch', "Use the tag's own IMU");
const COMMAND = field('command', 'text', 'Shell command');
const GYROS = needed('gyros', 'mounts', 'Sensors by serial number');
const STAMPS = field('stamps', 'text', 'Times: mapped or kept');

const kind = (
  make: (options: never) => Observable<Sample>,
  label: string,
  ...fields: (DeviceField | DeviceField[])[]
) => ({
  make,
  label,
  fields: [...fields.flat(), field('latency', 'number', 'Latency in seconds')],
});

const KINDS = new Map(
  Object.entries({
    pozyxSerial: kind(
      pozyxSerial,
      'Pozyx on USB',
      SERIAL,
      TAGS,
      ANCHORS,
      IMU,
      field('timeout', 'number', 'Timeout in seconds'),
    ),
    linkTrackSerial: kind(linkTrackSerial, 'Nooploop LinkTrack on USB', SERIAL, TAGS, ANCHORS, IMU),
    dwm1001Serial: kind(dwm1001Serial, 'DWM1001 tag on USB', SERIAL, ATHLETE, ANCHORS, COMMAND),
    dwm1001ListenerSerial: kind(dwm1001ListenerSerial, 'DWM1001 listener on USB', SERIAL, TAGS, COMMAND),
    movesenseBluetooth: kind(
      movesenseBluetooth,
      'Movesense on Bluetooth',
      needed('serial', 'text', 'Serial number'),
      PLACE,
      field('rate', 'number', 'Rate in Hz'),
    ),
    movellaDotBluetooth: kind(
      movellaDotBluetooth,
      'Movella DOT on Bluetooth',
      needed('address', 'text', 'Address'),
      PLACE,
    ),
    ximu3Serial: kind(ximu3Serial, 'x-IMU3 on USB', SERIAL, PLACE),
    ximu3Tcp: kind(
      ximu3Tcp,
      'x-IMU3 on Wi-Fi (TCP)',
      needed('host', 'text', "Sensor's address"),
      field('port', 'number', 'Port'),
      PLACE,
    ),
    ximu3Udp: kind(
      ximu3Udp,
      'x-IMU3 on Wi-Fi (UDP)',
      LISTENING,
      field('device', 'text', "Sensor's address"),
      field('devicePort', 'number', "Sensor's port"),
      PLACE,
    ),
    bridgeSerial: kind(bridgeSerial, 'Home-made bridge on USB', SERIAL),
    pozyxMqtt: kind(pozyxMqtt, 'Pozyx gateway', BROKER, TAGS, IMU),
    dwm1001Mqtt: kind(dwm1001Mqtt, 'DWM1001 or LEAPS gateway', BROKER, TAGS),
    movesenseMqtt: kind(movesenseMqtt, 'Movesense through a broker', BROKER, GYROS),
    movesenseWebSocket: kind(movesenseWebSocket, 'Movesense through a phone', WEB_SOCKET, GYROS),
    samplesMqtt: kind(samplesMqtt, 'Samples through a broker', BROKER, STAMPS),
    samplesWebSocket: kind(samplesWebSocket, 'Samples over a WebSocket', WEB_SOCKET, STAMPS),
  }),
);

/** The sources by name, as plain data. */
export const DEVICE_KINDS: Readonly<Record<string, DeviceKind>> = Object.fromEntries(
  [...KINDS].map(([name, { label, fields }]) => [name, { label, fields }]),
);

function requireField({ name, type, required }: DeviceField, value: unknown, source: string): void {
  if (value === undefined && required) throw new InputError(`${source} needs the option ${name}.`);
  if (value === undefined || (typeof value === JSON_TYPES[type] && value !== null && !Array.isArray(value)))
    return;
  throw new InputError(`${source}: ${name} must be a JSON ${JSON_TYPES[type]}.`);
}

/**
 * The source that `{ "source": "ximu3Tcp", "host": ... }` describes. A description cannot name a file to write, so
 * it may come from a browser.
 */
export function deviceSource(
  description: unknown,
  { setup, capture }: { readonly setup: Setup; readonly capture?: string | undefined },
): Observable<Sample> {
  const source = fieldOf(description, 'source');
  const known = typeof source === 'string' && KINDS.get(source);
  if (!known) throw new InputError(`A device's source must be one of ${[...KINDS.keys()].join(', ')}.`);
  const names = known.fields.map(({ name }) => name);
  const stranger = Object.keys(description as object).find((key) => key !== 'source' && !names.includes(key));
  if (stranger !== undefined)
    throw new InputError(`${source} has no option ${quote(stranger)}. It has ${quoteList(names)}.`);
  for (const one of known.fields) requireField(one, fieldOf(description, one.name), source);
  // Each source checks its own options, since a config file is not type-checked either.
  return known.make({ ...(description as object), setup, capture } as never);
}
