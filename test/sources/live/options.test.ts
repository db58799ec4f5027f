import { describe, expect, it } from 'vitest';
import * as wheeltrack from 'wheeltrack';
import { DEVICE_KINDS, deviceSource } from '../../../src/sources/devices.js';
import { RADIOS, SETUP } from '../../support/devices/watch.js';

const [path, url] = ['/nowhere/tty', 'mqtt://127.0.0.1:1'];
const mount = { athlete: '4', sensor: 'left', axis: 'z' };
const GOOD = {
  pozyxSerial: { path, anchors: RADIOS, tags: { '4': 0x6e11 } },
  dwm1001Serial: { path, anchors: RADIOS, athlete: '4' },
  dwm1001ListenerSerial: { path, tags: { '4': '5A6B' } },
  ximu3Serial: { path, ...mount },
  ximu3Tcp: { host: '127.0.0.1', ...mount },
  ximu3Udp: mount,
  movesenseBluetooth: { serial: '2001', ...mount },
  movellaDotBluetooth: { address: 'D4:22:CD:00:00:01', ...mount },
  linkTrackSerial: { path, tags: { '4': 'T0' }, anchors: { A1: 0, A2: 'A1' } },
  bridgeSerial: { path },
  pozyxMqtt: { url, tags: { '4': 10_001_009 } },
  dwm1001Mqtt: { url, tags: { '4': '0x5a6b' } },
  movesenseMqtt: { url, gyros: { '2001': mount } },
  movesenseWebSocket: { port: 0, gyros: { '2001': mount } },
  samplesMqtt: { url },
  samplesWebSocket: { url: 'ws://127.0.0.1:1' },
};

function refusal(make) {
  try {
    make();
  } catch (error) {
    expect(error).toBeInstanceOf(wheeltrack.InputError);
    return error.message;
  }
  return expect.unreachable('The options were accepted.');
}

const make = (name, changes) => () => wheeltrack[name]({ setup: SETUP, ...GOOD[name], ...changes });

describe("a live source's options", () => {
  it.each(Object.keys(GOOD))('%s takes good ones, and refuses them without a setup', (name) => {
    expect(make(name)).not.toThrow();
    expect(refusal(make(name, { setup: undefined }))).toContain('needs the option setup');
  });

  it.each([
    ['ximu3Serial', { athlete: '5' }, 'no athlete "5". Add it, or use one that it has: "4", "7", "9"'],
    ['ximu3Serial', { athlete: 4 }, 'no athlete 4.'],
    ['ximu3Serial', { athlete: '9' }, 'Athlete "9" has a wheel gyro but no chair'],
    ['ximu3Serial', { sensor: 'wheel' }, 'sensor must be one of frame, left, right, not "wheel"'],
    ['ximu3Serial', { axis: 'up' }, 'axis must be one of'],
    ['ximu3Serial', { channels: { 256: mount } }, '"256" is not a channel number'],
    ['ximu3Serial', { channels: { 65: mount } }, 'two sensors are the left gyro'],
    ['ximu3Tcp', { host: '127.0.0.1:7000' }, 'without a scheme or port'],
    ['ximu3Tcp', { port: 0 }, 'port must be a whole number from 1'],
    ['ximu3Udp', { device: 'sensor' }, 'device must be an IP address'],
    ['ximu3Udp', { device: '192.0.2.1' }, "Add host: '0.0.0.0'"],
    ['movesenseBluetooth', { serial: 2001 }, 'serial must be text'],
    ['movesenseBluetooth', { rate: 100 }, 'rate must be one of 13, 26, 52, 104'],
    ['movellaDotBluetooth', { address: 'Xsens DOT' }, 'is not a Bluetooth address'],
    ['linkTrackSerial', { anchors: undefined }, 'LinkTrack anchors count from A0'],
    ['linkTrackSerial', { tags: { '4': 255 } }, 'Which LinkTrack is "4"?'],
    ['linkTrackSerial', { tags: { '4': 1, '7': 'T1' } }, 'both have the id 1'],
    ['pozyxSerial', { imu: 'frame' }, 'imu must be true or false'],
    ['bridgeSerial', { capture: true }, 'capture must be text'],
    ['bridgeSerial', { path: '' }, 'path must be text'],
    ['bridgeSerial', { baudRate: 0 }, 'baudRate must be a whole number'],
    ['bridgeSerial', { latency: NaN }, 'latency must be a number'],
    ['pozyxSerial', { tags: {} }, "tags must give an athlete's tag"],
    ['pozyxSerial', { tags: { '4': 0x16e11 } }, '93713 is not the 16-bit radio id of "4"'],
    ['pozyxSerial', { tags: { '4': 0x6e11, '7': '6E11' } }, '"4" and "7" both have the radio 0x6E11'],
    ['pozyxSerial', { tags: { '4': 'local', '7': 'local' } }, "only one tag can be 'local'"],
    ['pozyxSerial', { tags: { '4': 0x6a01 } }, '0x6A01 is both a tag and an anchor'],
    ['pozyxSerial', { anchors: undefined }, 'Which radio is the anchor "A1"?'],
    ['pozyxSerial', { anchors: { B1: 0x6a01 } }, 'no anchor "B1"'],
    ['pozyxSerial', { timeout: 0 }, 'timeout must be a number above zero'],
    ['pozyxMqtt', { tags: { '4': '6E11F' } }, 'Give a number such as 0x6e11 or 28177'],
    ['dwm1001Serial', { command: 'lep' }, 'command must be one of lec, les'],
    ['movesenseMqtt', { gyros: [mount] }, 'by its serial number'],
    ['movesenseMqtt', { gyros: { a: mount, b: mount } }, 'two sensors are the left gyro of athlete "4"'],
    ['samplesMqtt', { topic: 'a/#/b' }, 'Cannot subscribe to the topic "a/#/b"'],
    ['samplesMqtt', { stamps: 'raw' }, 'stamps must be one of'],
    ['samplesWebSocket', { port: 0 }, 'Give either url'],
    ['samplesWebSocket', { url: undefined }, 'Give either url'],
    ['movesenseWebSocket', { token: '' }, 'token is empty'],
  ])('%s refuses %j', (name, changes, message) => {
    expect(refusal(make(name, changes))).toContain(message);
  });

  it.each([
    '127.0.0.1',
    'http://u:secret@localhost',
    'mqtt://u:secret#@localhost',
    'mqtt://u:1/secret@localhost',
  ])('refuses the broker %s without showing it', (bad) => {
    for (const refused of [make('samplesMqtt', { url: bad }), () => wheeltrack.mqttSink({ url: bad })]) {
      expect(refusal(refused)).toMatch(/^url (?!.*secret)/);
    }
  });
});

describe('deviceSource', () => {
  const describedBy = (description) => () => deviceSource(description, { setup: SETUP });

  it('knows every source, and takes its options as JSON', () => {
    expect(Object.keys(DEVICE_KINDS).sort()).toEqual(Object.keys(GOOD).sort());
    for (const [source, options] of Object.entries(GOOD))
      expect(describedBy({ source, ...options })).not.toThrow();
  });

  it.each([
    [null, 'source must be one of pozyxSerial'],
    [{ source: 'constructor' }, 'source must be one of'],
    [{ source: 'bridgeSerial' }, 'bridgeSerial needs the option path'],
    [{ source: 'bridgeSerial', path, capture: 'raw.jsonl' }, 'has no option "capture"'],
    [{ source: 'bridgeSerial', path, baudRate: '9600' }, 'baudRate must be a JSON number'],
    [{ source: 'pozyxMqtt', url, tags: null }, 'tags must be a JSON object'],
    [{ source: 'movesenseMqtt', url, gyros: { a: null } }, 'no athlete undefined'],
  ])('refuses %j', (description, message) => expect(refusal(describedBy(description))).toContain(message));
});
